#include "core/bells/tuning.h"
#include "tests/support/fixtures.h"
#include "tests/support/tunes.h"

#define STEP_SECONDS 0.4

/* "Frère Jacques", without its repeats. */
static const double jacques[] = { 72, 74, 76, 72, 76, 77, 79, 79, 81, 79, 77, 76, 72, 67, 72 };

static TierceScore *
make_jacques (void)
{
  return tune_from_keys (jacques, G_N_ELEMENTS (jacques), STEP_SECONDS);
}

static void
add_note (TierceScore *score, double key, double seconds)
{
  tierce_score_add_note (score, (gint64) (seconds * score->rate),
                         tierce_score_add_bell (score, tierce_key_to_hz (key))->id);
  tierce_score_sort (score);
}

/* The score is 0 if there is no match. */
static TierceMatch
find (const TierceScore *score, const char *text)
{
  g_autoptr (GArray) tones = tierce_score_dup_tones (score);
  g_autoptr (GArray) melody = tierce_melody_new ((const TierceTone *) tones->data, tones->len);
  TierceQuery query;
  TierceMatch match;

  g_assert_true (tierce_query_parse (&query, text, NULL));
  return tierce_melody_match (melody, &query, &match) ? match : (TierceMatch){ 0 };
}

static void
assert_span (TierceMatch match, int first_note, int last_note)
{
  g_assert_cmpfloat_with_epsilon (match.start_seconds, 1.0 + first_note * STEP_SECONDS, 1e-3);
  g_assert_cmpfloat_with_epsilon (match.end_seconds, 1.0 + last_note * STEP_SECONDS, 1e-3);
}

static void
test_parsing (void)
{
  static const guint8 keys[] = { 67, 66, 70, 71, 61, 63, 59, 69 };
  static const char *const refused[][2] = {
    { "C D H", "“H” is not a note" }, { "CDEC", "“CDEC” is not a note" }, { "C D E44", "“E44”" },
    { "C D \xff", "is not a note" },  { "C D", "from 3 to 64" },          { "", "from 3 to 64" },
    { "C D 0Hz", "note 3" },          { "C D nanHz", "“nanHz”" },
  };
  g_autoptr (GString) endless = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  TierceQuery query;

  g_assert_true (tierce_query_parse (&query, " g4 f#4,Bb4 | b4\tC♯4 E♭4 cb4 440Hz", NULL));
  g_assert_cmpmem (query.keys, query.n_keys, keys, sizeof keys);
  g_assert_true (query.has_octaves);
  g_assert_true (tierce_query_parse (&query, "C4 bb E4", NULL));
  g_assert_false (query.has_octaves);
  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++)
    {
      g_assert_false (tierce_query_parse (&query, refused[i][0], &error));
      assert_error_says (&error, refused[i][1]);
    }
  for (int i = 0; i <= TIERCE_MAX_QUERY_NOTES; i++)
    g_string_append (endless, "C ");
  g_assert_false (tierce_query_parse (&query, endless->str, &error));
  assert_error_says (&error, "from 3 to 64");
}

static void
test_any_key_and_tempo (void)
{
  static const char *const queries[] = { "G A G F E C G C", "d3 e3 d3 c3 b2 g2 d2 g2",
                                         "C#8 D#8 C#8 B7 A#7 F#7 C#7 F#7" };
  g_autoptr (TierceScore) score = make_jacques ();
  g_autoptr (TierceScore) fast = tune_from_keys (jacques, G_N_ELEMENTS (jacques), 0.08);
  g_autoptr (TierceScore) silent = tierce_score_new (1000);

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_assert_cmpfloat (find (score, queries[i]).score, ==, 1.0);
      g_assert_cmpfloat (find (fast, queries[i]).score, ==, 1.0);
      assert_span (find (score, queries[i]), 7, 14);
    }
  g_assert_cmpfloat (find (score, "C C# C C# G F# G F#").score, ==, 0.0);
  g_assert_cmpfloat (find (silent, "C D E").score, ==, 0.0);
}

/* One slip costs one note at most. */
static void
test_slips (void)
{
  static const char *const queries[] = { "D E C E F# G G A", "D E C F G G A", "D E C E Bb F G G A",
                                         "D4 E4 C5 E4 F4 G4 G4 A4" };
  g_autoptr (TierceScore) score = make_jacques ();

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      const TierceMatch match = find (score, queries[i]);

      g_assert_cmpfloat (match.score, >, 0.85);
      g_assert_cmpfloat (match.score, <, 1.0);
      assert_span (match, 1, 8);
    }
}

/* Rounded to A440, these bells would fall on either side. */
static void
test_tuning_between_keys (void)
{
  g_autoptr (TierceScore) score = make_jacques ();

  for (guint i = 0; i < score->bells->len; i++)
    tierce_score_bell (score, i)->pitch_hz *= tierce_key_to_hz (i % 2 == 0 ? 69.38 : 69.62) / 440.0;
  g_assert_cmpfloat (find (score, "C D E C E F G G A").score, ==, 1.0);
  g_assert_cmpfloat (find (score, "452Hz 510Hz 569Hz 452Hz 569Hz 606Hz").score, ==, 1.0);
}

static void
test_ornaments_and_chords (void)
{
  g_autoptr (TierceScore) score = make_jacques ();
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (guint));

  add_note (score, 76, 1.0 + STEP_SECONDS - 0.14);
  add_note (score, 77, 1.0 + STEP_SECONDS - 0.07);
  add_note (score, 60, 1.0 + 2 * STEP_SECONDS + 0.01);
  add_note (score, 67, 1.0 + 2 * STEP_SECONDS + 0.02);
  g_assert_cmpfloat (find (score, "C D E C E F").score, ==, 1.0);
  assert_span (find (score, "C D E C E F"), 0, 5);
  assert_span (find (score, "C E F D E C E F"), 0, 5);

  for (guint i = 9; i-- > 0;)
    g_array_append_val (ids, tierce_score_note (score, i)->id);

  g_autofree char *text = tierce_melody_spell (score, ids);
  g_autofree char *nothing = tierce_melody_spell (score, g_array_set_size (ids, 0));

  g_assert_cmpstr (text, ==, "C5 D5 E5 C5 E5");
  g_assert_cmpstr (nothing, ==, "");

  /* A bass note between two of the tune's. */
  add_note (score, 55, 1.0 + 3.5 * STEP_SECONDS);
  g_assert_cmpfloat (find (score, "C D E C E F").score, >, 0.95);
}

/* The quick form of the benchmark. */
static void
test_among_many (void)
{
  const TuneTrial trial = { .n_notes = 8, .slip = SLIP_NEAR, .has_octaves = TRUE };
  g_autofree char *path = fixture_path ("tunes");
  g_autoptr (Tunes) tunes = tunes_new (path, 200, 2);

  g_assert_cmpfloat (tunes_try (tunes, &trial, 60).first_five, >=, 0.95);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (parsing);
  ADD_TEST (any_key_and_tempo);
  ADD_TEST (slips);
  ADD_TEST (tuning_between_keys);
  ADD_TEST (ornaments_and_chords);
  ADD_TEST (among_many);
  return g_test_run ();
}
