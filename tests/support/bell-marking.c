#include "tests/support/bell-marking.h"

#include <math.h>

#define TOLERANCE_CENTS 50.0
#define TOLERANCE_SECONDS 0.05

typedef gboolean (*AgreeFunc) (const TierceScore *truth, guint true_index, const TierceScore *found,
                               guint index);

static gboolean
pitches_agree (const TierceBell *a, const TierceBell *b)
{
  return fabs (1200.0 * log2 (a->pitch_hz / b->pitch_hz)) <= TOLERANCE_CENTS;
}

static gboolean
bells_agree (const TierceScore *truth, guint true_index, const TierceScore *found, guint index)
{
  return pitches_agree (tierce_score_bell (truth, true_index), tierce_score_bell (found, index));
}

static gboolean
notes_agree (const TierceScore *truth, guint true_index, const TierceScore *found, guint index)
{
  const TierceNote *a = tierce_score_note (truth, true_index);
  const TierceNote *b = tierce_score_note (found, index);

  return fabs ((double) (a->onset - b->onset)) <= TOLERANCE_SECONDS * truth->rate
         && pitches_agree (tierce_score_find_bell (truth, a->bell_id),
                           tierce_score_find_bell (found, b->bell_id));
}

/* Both lists are sorted, so each true entry may take the first free one that agrees. */
static Accuracy
mark (const TierceScore *truth, guint n_true, const TierceScore *found, guint n_found,
      AgreeFunc agree)
{
  g_autofree gboolean *taken = g_new0 (gboolean, n_found);
  double n_right = 0.0;

  for (guint i = 0; i < n_true; i++)
    for (guint j = 0; j < n_found; j++)
      if (!taken[j] && agree (truth, i, found, j))
        {
          taken[j] = TRUE;
          n_right++;
          break;
        }
  return (Accuracy){ n_right / MAX (n_found, 1), n_right / MAX (n_true, 1) };
}

Accuracy
mark_bells (const TierceScore *truth, const TierceScore *found)
{
  return mark (truth, truth->bells->len, found, found->bells->len, bells_agree);
}

Accuracy
mark_notes (const TierceScore *truth, const TierceScore *found)
{
  return mark (truth, truth->notes->len, found, found->notes->len, notes_agree);
}
