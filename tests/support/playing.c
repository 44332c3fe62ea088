#include "tests/support/playing.h"

#include <math.h>

#include "core/bells/rhythm.h"
#include "core/bells/tuning.h"

#define RATE 48000
#define TONIC 72

const KnownTune known_tunes[] = {
  { "Frère Jacques",
    { 116, 4 },
    0,
    "0:12 2 4 0 0 2 4 0 4 5 7:24 4:12 5 7:24 7:6 9 7 5 4:12 0 7:6 9 7 5 4:12 0 0 -5 0:24 0:12 -5 "
    "0:24" },
  { "Auld Lang Syne",
    { 96, 4 },
    36,
    "-5:12 0:18 0:6 0:12 4 2:18 0:6 2:12 4 0:18 0:6 4:12 7 9:36 9:12 7:18 4:6 4:12 0 2:18 0:6 2:12 "
    "4 0:18 -3:6 -3:12 -5 0:36" },
  { "Amazing Grace",
    { 92, 3 },
    24,
    "-5:12 0:24 4:6 0 4:24 2:12 0:24 -3:12 -5:24 -5:12 0:24 4:6 0 4:24 2:12 7:60 4:12 7:18 4:6 7 4 "
    "0:24 -5:12 -3:18 0:6 0 -3 -5:24 -5:12 0:24 4:6 0 4:24 2:12 0:24" },
  { "Clementine",
    { 100, 3 },
    24,
    "0:9 0:3 0:12 -5 4:9 4:3 4:12 0 0:9 4:3 7:18 7:6 5 4 2:24 2:9 4:3 5:12 5 4:9 2:3 4:12 0 0:9 "
    "4:3 2:18 -5:6 -1 2 0:24" },
  { "Pop Goes the Weasel",
    { 150, 6 },
    0,
    "0:8 0:4 2:8 2:4 4 7 4 0:8 -5:4 0:8 0:4 2:8 2:4 4:12 0:8 -5:4 0:8 0:4 2:8 2:4 4 7 4 0:12 9 2:8 "
    "5:4 4:12 0" },
  { "The Irish Washerwoman",
    { 165, 6 },
    20,
    "7:4 4 0 0 -5 0 0 4 0 4 7 5 4 5 2 2 -3 2 2 5 2 5 9 7 5 4 0 0 -5 0 0 4 0 4 7 5 4 5 4 5 2 7 5 4 "
    "0 0 0:8" },
  { "Yankee Doodle",
    { 104, 4 },
    0,
    "0:6 0 2 4 0 4 2 -5 0 0 2 4 0:12 -1 0:6 0 2 4 5 4 2 0 -1 -5 -3 -1 0:12 0 -3:9 -1:3 -3:6 -5 -3 "
    "-1 0:12 -5:9 -3:3 -5:6 -7 -8:12 -5" },
  { "Deck the Hall",
    { 140, 4 },
    0,
    "7:18 5:6 4:12 2 0 2 4 0 2:6 4 5 2 4:18 2:6 0:12 -1 0:24 7:18 5:6 4:12 2 0 2 4 0 2:6 4 5 2 "
    "4:18 2:6 0:12 -1 0:24" },
  { "We Wish You a Merry Christmas",
    { 144, 3 },
    24,
    "-5:12 0 0:6 2 0 -1 -3:12 -3 -3 2 2:6 4 2 0 -1:12 -5 -5 4 4:6 5 4 2 0:12 -3 -5:6 -5 -3:12 2 -1 "
    "0:24" },
  { "Westminster Quarters",
    { 70, 3 },
    0,
    "0:12 4 2 -5:36 0:12 2 4 0:36 4:12 0 2 -5:36 -5:12 2 4 0:36" },
  { 0 },
};

static guint
find_bell (TierceScore *score, guint *bell_ids, gint64 key)
{
  if (bell_ids[key] == 0)
    bell_ids[key] = tierce_score_add_bell (score, tierce_key_to_hz ((double) key))->id;
  return bell_ids[key];
}

TierceScore *
known_tune_play (const KnownTune *self, const Playing *playing, GArray *ticks)
{
  g_auto (GStrv) words = g_strsplit (self->notes, " ", -1);
  g_autoptr (GRand) random = g_rand_new_with_seed (playing->seed);
  const guint count = g_strv_length (words);
  const double crotchets_per_pulse = tierce_metre_is_compound (self->metre) ? 1.5 : 1.0;
  const double tick_seconds = 60.0 * crotchets_per_pulse / TIERCE_TICKS_PER_PULSE
                              / self->metre.beats_per_minute / playing->speed;
  TierceScore *score = tierce_score_new (RATE);
  guint bell_ids[TIERCE_N_KEYS] = { 0 };
  gint64 tick = self->first_tick;
  gint64 length = 0;
  double seconds = 1.0;

  for (guint i = 0; i < count; i++)
    {
      char *end = NULL;
      const gint64 key = TONIC + g_ascii_strtoll (words[i], &end, 10);
      const double error =
          sqrt (3.0) * playing->jitter_seconds * g_rand_double_range (random, -1.0, 1.0);

      if (*end == ':')
        length = g_ascii_strtoll (end + 1, NULL, 10);
      tierce_score_add_note (score, llround ((seconds + error) * RATE),
                             find_bell (score, bell_ids, key));
      g_array_append_val (ticks, tick);
      tick += length;
      seconds +=
          (double) length * tick_seconds * (1.0 + playing->slowing * ((double) i / count - 0.5));
    }
  tierce_score_sort (score);
  return score;
}
