#include <math.h>

#include "core/bells/bars.h"
#include "core/bells/notes-file.h"
#include "core/bells/spelling.h"
#include "tests/support/fixtures.h"
#include "tests/support/playing.h"

#define RATE 48000

static TierceScore *
strike_at (const double *seconds, guint count, TierceMetre metre)
{
  TierceScore *score = tierce_score_new (RATE);
  const guint bell_id = tierce_score_add_bell (score, 440.0)->id;

  for (guint i = 0; i < count; i++)
    tierce_score_add_note (score, llround (seconds[i] * RATE), bell_id);
  score->metre = metre;
  return score;
}

static void
test_intervals_survive_a_quarter_tone (void)
{
  static const double played[] = { 60.46, 62.55, 64.44, 65.58, 67.47 };
  static const int steps[] = { 0, 2, 4, 5, 7 };
  g_autoptr (TierceScore) score = tierce_score_new (RATE);
  int keys[G_N_ELEMENTS (played)];

  for (guint i = 0; i < G_N_ELEMENTS (played); i++)
    tierce_score_add_bell (score, tierce_key_to_hz (played[i]));
  tierce_score_get_keys (score, keys);
  for (guint i = 0; i < G_N_ELEMENTS (played); i++)
    g_assert_cmpint (keys[i] - keys[0], ==, steps[i]);
}

static void
test_a_slowing_clock_keeps_its_rhythm (void)
{
  const Playing playing = { .speed = 1.0, .slowing = 0.25, .jitter_seconds = 0.008 };

  for (const KnownTune *tune = known_tunes; tune->name != NULL; tune++)
    {
      g_autoptr (GArray) truth = g_array_new (FALSE, FALSE, sizeof (gint64));
      g_autoptr (TierceScore) score = known_tune_play (tune, &playing, truth);
      g_autoptr (GArray) chords = tierce_score_quantise (score, tune->metre);

      g_test_message ("%s", tune->name);
      g_assert_cmpuint (chords->len, ==, truth->len);
      for (guint i = 0; i < chords->len; i++)
        g_assert_cmpint (tierce_chord_at (chords, i)->tick, ==, g_array_index (truth, gint64, i));
    }
}

static void
test_metre_is_estimated (void)
{
  static const char *const names[] = { "Auld Lang Syne", "Amazing Grace", "Pop Goes the Weasel",
                                       NULL };
  const Playing playing = { .speed = 1.0, .jitter_seconds = 0.01 };

  for (const KnownTune *tune = known_tunes; tune->name != NULL; tune++)
    if (g_strv_contains (names, tune->name))
      {
        g_autoptr (GArray) truth = g_array_new (FALSE, FALSE, sizeof (gint64));
        g_autoptr (TierceScore) score = known_tune_play (tune, &playing, truth);
        const TierceMetre metre = tierce_score_get_metre (score);

        g_assert_cmpuint (metre.beats_per_bar, ==, tune->metre.beats_per_bar);
        g_assert_cmpfloat_with_epsilon (metre.beats_per_minute, tune->metre.beats_per_minute, 1.5);

        score->metre = (TierceMetre){ 0.0, 5 };
        g_assert_cmpuint (tierce_score_get_metre (score).beats_per_bar, ==, 5);
        score->metre = (TierceMetre){ 77.5, 0 };
        g_assert_cmpfloat (tierce_score_get_metre (score).beats_per_minute, ==, 77.5);
      }
}

static void
test_ornaments_chords_and_triplets (void)
{
  /* A grace note before the second pulse, a mordent on the third, a chord, and a triplet. */
  static const double seconds[] = { 0, 0.52, 0.6, 1.2, 1.27, 1.34, 1.8, 1.81, 2.4, 2.6, 2.8, 3.0 };
  static const int ticks[] = { 0, 12, 12, 24, 24, 24, 36, 48, 52, 56, 60 };
  g_autoptr (TierceScore) score =
      strike_at (seconds, G_N_ELEMENTS (seconds), (TierceMetre){ 100, 1 });
  g_autoptr (GArray) chords = tierce_score_quantise (score, score->metre);

  g_assert_cmpuint (chords->len, ==, G_N_ELEMENTS (ticks));
  for (guint i = 0; i < chords->len; i++)
    {
      g_assert_cmpint (tierce_chord_at (chords, i)->tick, ==, ticks[i]);
      g_assert_cmpint (tierce_chord_at (chords, i)->is_grace, ==, i == 1 || i == 3 || i == 4);
    }
  g_assert_cmpuint (tierce_chord_at (chords, 6)->n_notes, ==, 2);
}

static void
test_a_long_pause_is_not_counted (void)
{
  static const double seconds[] = { 0, 0.5, 1, 1.5, 3600, 3600.5, 3601, 3601.5 };
  g_autoptr (TierceScore) score =
      strike_at (seconds, G_N_ELEMENTS (seconds), (TierceMetre){ 120, 4 });
  g_autoptr (GArray) chords = tierce_score_quantise (score, score->metre);

  g_assert_cmpint (tierce_chord_at (chords, 4)->tick, ==, (gint64) 4 * TIERCE_TICKS_PER_PULSE);
}

/* Whatever is struck, every bar is full and every chord is written once. */
static void
test_bars_add_up (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint round = 0; round < 10 * TIERCE_MAX_BEATS_PER_BAR; round++)
    {
      const TierceMetre metre = { g_rand_double_range (random, TIERCE_MIN_TEMPO, TIERCE_MAX_TEMPO),
                                  round % TIERCE_MAX_BEATS_PER_BAR + 1 };
      double seconds[60] = { 0 };

      for (guint i = 1; i < G_N_ELEMENTS (seconds); i++)
        seconds[i] = seconds[i - 1] + exp (g_rand_double_range (random, -4.0, round % 5 - 2.0));

      g_autoptr (TierceScore) score = strike_at (seconds, G_N_ELEMENTS (seconds), metre);
      g_autoptr (GArray) chords = tierce_score_quantise (score, metre);
      g_autoptr (GPtrArray) placed = g_ptr_array_new ();
      TierceLine line = tierce_line_start (placed, metre);
      guint n_written = 0;

      for (guint i = 0; i < chords->len; i++)
        if (!tierce_chord_at (chords, i)->is_grace)
          g_ptr_array_add (placed, tierce_chord_at (chords, i));
      for (gint64 start = 0; line.next < placed->len; start += line.bar)
        {
          g_autoptr (GArray) symbols = tierce_line_take_bar (&line, start);
          int filled = 0;

          for (guint i = 0; i < symbols->len; i++)
            {
              const TierceSymbol *symbol = &g_array_index (symbols, TierceSymbol, i);

              g_assert_cmpint (symbol->start, ==, filled);
              filled += symbol->length;
              n_written += symbol->chord != NULL && !symbol->is_tied_back;
            }
          g_assert_cmpint (filled, ==, line.bar);
        }
      g_assert_cmpuint (n_written, ==, placed->len);
    }
}

static TierceSignature
choose_for (const int *keys, guint count, int shift)
{
  guint counts[TIERCE_N_KEYS] = { 0 };

  for (guint i = 0; i < count; i++)
    counts[keys[i] + shift] += 4;
  return tierce_signature_choose (counts, keys[count - 1] + shift);
}

static void
test_every_major_scale_needs_no_accidental (void)
{
  static const int scale[] = { 62, 64, 65, 67, 69, 71, 72, 60 };

  for (int shift = 0; shift < 12; shift++)
    {
      const TierceSignature signature = choose_for (scale, G_N_ELEMENTS (scale), shift);

      g_assert_false (signature.is_minor);
      g_assert_cmpint ((signature.fifths - 7 * shift) % 12, ==, 0);
      for (guint i = 0; i < G_N_ELEMENTS (scale); i++)
        {
          const TierceSpelling spelling = tierce_signature_spell (&signature, scale[i] + shift);

          g_assert_cmpint (spelling.alter, ==,
                           tierce_signature_get_alter (&signature, spelling.degree));
        }
    }
}

static void
test_a_leading_note_is_a_sharp (void)
{
  static const int g_minor[] = { 69, 70, 72, 74, 75, 74, 70, 66, 67 };
  const TierceSignature signature = choose_for (g_minor, G_N_ELEMENTS (g_minor), 0);

  g_assert_true (signature.is_minor);
  g_assert_cmpint (signature.fifths, ==, -2);
  g_assert_cmpint (tierce_signature_spell (&signature, 66).alter, ==, 1);
  g_assert_cmpint (tierce_signature_spell (&signature, 66).degree, ==, 31);
}

static void
test_the_clef_suits_the_bells (void)
{
  static const int narrow[] = { 64, 67, 72, 76, 79, 72 };
  static const int wide[] = { 36, 43, 48, 64, 72, 79 };

  g_assert_cmpint (choose_for (narrow, 6, 0).clefs[0].octaves, ==, 0);
  g_assert_cmpint (choose_for (narrow, 6, 24).clefs[0].octaves, ==, 2);
  g_assert_true (choose_for (narrow, 6, -24).clefs[0].is_bass);
  g_assert_cmpuint (choose_for (narrow, 6, 0).n_staves, ==, 1);
  g_assert_cmpuint (choose_for (wide, 6, 0).n_staves, ==, 2);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (intervals_survive_a_quarter_tone);
  ADD_TEST (a_slowing_clock_keeps_its_rhythm);
  ADD_TEST (metre_is_estimated);
  ADD_TEST (ornaments_chords_and_triplets);
  ADD_TEST (a_long_pause_is_not_counted);
  ADD_TEST (bars_add_up);
  ADD_TEST (every_major_scale_needs_no_accidental);
  ADD_TEST (a_leading_note_is_a_sharp);
  ADD_TEST (the_clef_suits_the_bells);
  return g_test_run ();
}
