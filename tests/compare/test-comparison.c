#include <math.h>

#include "core/compare/matching.h"
#include "core/compare/report.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define N_SAMPLES 12000

/* Two tunes, far apart in pitch, whose notes fade and fall at different times. */
static char **
write_sources (void)
{
  char **paths = g_new0 (char *, 3);

  for (gsize source = 0; source < 2; source++)
    {
      const gsize note_samples = source == 0 ? 3000 : 2400;
      g_autoptr (TierceMatrix) sound = tierce_matrix_new (N_SAMPLES, 1);

      for (gsize i = 0; i < N_SAMPLES; i++)
        {
          const double hz =
              (source == 0 ? 200.0 : 1500.0) * (i / note_samples % 2 == 0 ? 1.0 : 1.5);
          const double part = (double) (i % note_samples) / (double) note_samples;

          sound->values[i] =
              (float) (0.3 * sin (G_PI * sqrt (part)) * sin (2.0 * G_PI * hz * (double) i / RATE));
        }

      g_autoptr (TierceRecording) recording = fixture_recording (sound, RATE);

      paths[source] = fixture_write_wav (source == 0 ? "low.wav" : "high.wav", recording);
    }
  return paths;
}

static TierceComparison *
prepare (guint entrants)
{
  g_auto (GStrv) paths = write_sources ();
  TierceCompareSettings settings = tierce_compare_settings_default ();

  settings.entrants = entrants;
  settings.ranks.values[0] = 6;
  settings.n_iterations = 20;
  return tierce_comparison_new ((const char *const *) paths, &settings);
}

static gboolean
assert_stems_come_again (const TierceComparison *comparison, const TierceMaterial *material,
                         const TierceMatrix *stems, gpointer n_calls, GError **error)
{
  const TierceResult *result = comparison->results->pdata[comparison->results->len - 1];
  const TierceResult bare = { result->attempt };
  g_autoptr (TierceMatrix) kept =
      tierce_comparison_make_stems (comparison, result, material, NULL, NULL);
  g_autoptr (TierceMatrix) anew =
      tierce_comparison_make_stems (comparison, &bare, material, NULL, NULL);

  assert_matrices_equal (kept, stems);
  assert_matrices_equal (anew, stems);
  g_assert_cmpuint (++*(guint *) n_calls, ==, comparison->results->len);
  return TRUE;
}

static void
test_stems_can_be_made_again (void)
{
  g_autoptr (TierceComparison) comparison = prepare (TIERCE_ALL_ENTRANTS);
  guint n_calls = 0;

  comparison->settings.seed = 5;
  g_assert_true (
      tierce_comparison_run (comparison, assert_stems_come_again, &n_calls, NULL, NULL, NULL));
  g_assert_cmpuint (n_calls, ==, TIERCE_N_ENTRANTS);
}

static void
test_cancelling_keeps_whole_results (void)
{
  guint n_before = 0;

  for (int tenths = 0; tenths < 10; tenths += 3)
    {
      g_autoptr (TierceComparison) comparison = prepare (TIERCE_ALL_FACTORISATIONS);
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      Watch watch = { cancellable, 0.1 * tenths };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);
      g_autoptr (GError) error = NULL;

      g_assert_false (tierce_comparison_run (comparison, NULL, NULL, NULL, &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
      g_assert_cmpuint (comparison->results->len, >=, n_before + (tenths > 0));
      n_before = comparison->results->len;
      for (guint i = 0; i < n_before; i++)
        g_assert_cmpuint (((TierceResult *) comparison->results->pdata[i])->n_runs, ==, 1);
    }
}

/* With a spread, a failure, and scores that are missing. */
static void
test_comparison_is_read_back (void)
{
  static const TierceFormat format = { "test", 1, "" };
  g_autoptr (TierceComparison) comparison =
      prepare (1u << TIERCE_FACTORISATION_ID | 1u << TIERCE_ENTRANT_MIX);
  g_autoptr (TierceContainer) container = tierce_container_new (&format);
  JsonObject *manifest = tierce_container_get_manifest (container);

  comparison->settings.ranks = (TierceSweep){ 3, { 6, 1, 500 } };
  comparison->settings.n_seeds = 2;
  comparison->settings.noise = TIERCE_NOISE_WHITE;
  g_assert_true (tierce_comparison_run (comparison, NULL, NULL, NULL, NULL, NULL));
  g_assert_nonnull (((TierceResult *) comparison->results->pdata[2])->failure);
  tierce_comparison_write (comparison, manifest);

  g_autoptr (TierceComparison) read =
      tierce_comparison_read (container, manifest, (const char *const *) comparison->paths);
  g_autoptr (GBytes) before = tierce_comparison_encode_json (comparison);
  g_autoptr (GBytes) after = tierce_comparison_encode_json (read);

  g_assert_true (tierce_container_check (container, NULL));
  g_assert_true (tierce_compare_settings_equal (&read->settings, &comparison->settings));
  g_assert_true (g_bytes_equal (before, after));
}

static void
test_results_without_a_score_sort_last (void)
{
  static const double means_db[] = { 1.0, NAN, 3.0 };
  g_autoptr (TierceComparison) comparison = prepare (0);

  for (guint i = 0; i < G_N_ELEMENTS (means_db); i++)
    tierce_comparison_add (comparison, (TierceAttempt){ i, 1 })
        ->scores_db[TIERCE_METRIC_SDR][TIERCE_MEAN] = means_db[i];
  for (int reversed = 0; reversed < 2; reversed++)
    {
      g_autoptr (GPtrArray) sorted =
          tierce_comparison_sort (comparison, TIERCE_METRIC_SDR, TIERCE_MEAN, reversed);

      g_assert_true (sorted->pdata[0] == comparison->results->pdata[reversed ? 0 : 2]);
      g_assert_true (sorted->pdata[2] == comparison->results->pdata[1]);
    }
}

/* The first stem suits the first source best, but the second source needs it more. */
static void
test_stems_are_matched_as_a_whole (void)
{
  float of_sources[] = { 1.0f, 0.0f, 0.0f, 0.8f, 0.6f, 0.0f };
  float of_stems[] = { 0.85f, 0.5f, 0.0f, 0.0f, 0.0f, 1.0f, 0.5f, -0.5f, 0.0f };
  float expected[] = { 0.5f, -0.5f, 0.0f, 0.85f, 0.5f, 0.0f };
  g_autoptr (TierceMatrix) matched = tierce_match_stems (
      &(TierceMatrix){ 2, 3, of_sources }, 2, &(TierceMatrix){ 3, 3, of_stems }, NULL, NULL);

  assert_matrices_equal (matched, &(TierceMatrix){ 2, 3, expected });
}

static void
test_sweeps (void)
{
  static const char *const bad[] = { "", "0", "65", "4-2", "2-", "-2", "1-17", "two", "1.5" };
  TierceSweep sweep = { 0 };

  g_assert_true (tierce_sweep_parse (&sweep, "8, Auto;2-4 3", 64, TRUE, NULL));
  g_assert_false (tierce_sweep_parse (&sweep, "auto", 64, FALSE, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (tierce_sweep_parse (&sweep, bad[i], 64, TRUE, NULL));

  g_autofree char *text = tierce_sweep_format (&sweep);

  g_assert_cmpstr (text, ==, "8,auto,2,3,4");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (stems_can_be_made_again);
  ADD_TEST (cancelling_keeps_whole_results);
  ADD_TEST (comparison_is_read_back);
  ADD_TEST (results_without_a_score_sort_last);
  ADD_TEST (stems_are_matched_as_a_whole);
  ADD_TEST (sweeps);
  return g_test_run ();
}
