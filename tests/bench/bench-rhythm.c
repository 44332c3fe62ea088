/* How often written music has a tune's true rhythm, metre and bar lines. */
#include <stdio.h>

#include "core/bells/notes-file.h"
#include "core/bells/rhythm.h"
#include "tests/support/playing.h"

#define N_PLAYINGS 20

typedef struct
{
  guint rhythm; /* Every length is in proportion to the true one. */
  guint metre;  /* The pulse and the time signature are right too. */
  guint bars;   /* So is every note's place in its bar. */
} Tally;

static void
judge (const KnownTune *tune, const Playing *playing, gboolean is_given, Tally *tally)
{
  g_autoptr (GArray) truth = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (TierceScore) score = known_tune_play (tune, playing, truth);

  if (is_given)
    score->metre =
        (TierceMetre){ tune->metre.beats_per_minute * playing->speed, tune->metre.beats_per_bar };

  const TierceMetre metre = tierce_score_get_metre (score);
  g_autoptr (GArray) chords = tierce_score_quantise (score, metre);
  const gint64 *ticks = (const gint64 *) truth->data;
  const gint64 first = tierce_chord_at (chords, 0)->tick;
  const gint64 span = tierce_chord_at (chords, chords->len - 1)->tick - first;
  const gint64 true_span = ticks[truth->len - 1] - ticks[0];

  if (chords->len != truth->len)
    return;
  for (guint i = 0; i < chords->len; i++)
    if ((tierce_chord_at (chords, i)->tick - first) * true_span != (ticks[i] - ticks[0]) * span)
      return;
  tally->rhythm++;
  if (span != true_span || metre.beats_per_bar != tune->metre.beats_per_bar)
    return;
  tally->metre++;
  tally->bars += first == ticks[0];
}

int
main (void)
{
  printf ("Of %d playings:                 estimated           given\n", N_PLAYINGS);
  printf ("%-30s rhythm metre  bars   rhythm  bars\n", "");
  for (const KnownTune *tune = known_tunes; tune->name != NULL; tune++)
    {
      Tally estimated = { 0 };
      Tally given = { 0 };

      for (guint i = 0; i < N_PLAYINGS; i++)
        {
          const Playing playing = { 0.85 + 0.3 * i / (N_PLAYINGS - 1), 0.05 * (i % 4), 0.02, i };

          judge (tune, &playing, FALSE, &estimated);
          judge (tune, &playing, TRUE, &given);
        }
      printf ("%s%*s %6u %5u %5u %8u %5u\n", tune->name, 30 - (int) g_utf8_strlen (tune->name, -1),
              "", estimated.rhythm, estimated.metre, estimated.bars, given.rhythm, given.bars);
    }
  return 0;
}
