#include "core/bells/partials.h"

#include <math.h>

#define SAME_HZ_SHARE 0.005
#define SAME_PITCH_SHARE 0.015
#define LOWEST_OF_PITCH 0.2 /* Under a hum note, even if the bell is named by its nominal. */
#define LEAST_SHARERS 4

static gboolean
has_partial (const TierceBell *bell, double hz)
{
  for (guint i = 0; i < bell->n_partials; i++)
    if (fabs (bell->partials[i].hz - hz) <= SAME_HZ_SHARE * hz)
      return TRUE;
  return FALSE;
}

static gboolean
is_common (const TierceScore *score, double hz)
{
  guint n_sharers = 0;

  for (guint i = 0; i < score->bells->len; i++)
    n_sharers += has_partial (tierce_score_bell (score, i), hz);
  return n_sharers >= LEAST_SHARERS && 3 * n_sharers > 2 * score->bells->len;
}

guint
tierce_score_get_own_partials (const TierceScore *score, const TierceBell *bell, TiercePartial *own)
{
  guint count = 0;

  for (guint i = 0; i < bell->n_partials; i++)
    {
      const double hz = bell->partials[i].hz;

      if (fabs (hz - bell->pitch_hz) <= SAME_PITCH_SHARE * hz
          || (hz >= LOWEST_OF_PITCH * bell->pitch_hz && !is_common (score, hz)))
        own[count++] = bell->partials[i];
    }
  return count;
}
