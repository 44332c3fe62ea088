#include <math.h>

#include "core/base/parallel.h"
#include "core/explore/export.h"
#include "core/explore/grouping-private.h"
#include "core/explore/sound.h"
#include "core/explore/suggest.h"
#include "core/separate/paint.h"
#include "tests/support/fixtures.h"

#define RATE 6000

static const TierceFormat format = { "test", 1, "" };

static Duet *duet;
static TierceDecomposition *decomposition;
static TierceGrouping *found;

static TierceDecomposition *
decompose (const TierceRecording *recording, guint rank)
{
  TierceDecompositionSettings settings = tierce_decomposition_settings_default ();

  settings.rank = rank;
  settings.max_iterations = 50;
  return tierce_decompose (recording, &settings, NULL, NULL);
}

/* The parts of each component sum to 1, and a group with no members has none. */
static void
assert_sound (const TierceGrouping *grouping)
{
  const TierceMatrix *parts = tierce_grouping_get_parts (grouping);

  for (gsize k = 0; k < parts->n_columns; k++)
    {
      float sum = 0.0f;

      for (guint group = 0; group < parts->n_rows; group++)
        if (tierce_grouping_count_members (grouping, group) > 0)
          sum += tierce_matrix_row (parts, group)[k];
      g_assert_cmpfloat_with_epsilon (sum, 1.0, 1e-5);
    }
}

static void
test_the_tunes_come_apart (void)
{
  g_autoptr (TierceMatrix) stems = tierce_decomposition_render (
      decomposition, tierce_grouping_get_parts (found), duet->together);

  assert_sound (found);
  /* An equal split gives 3 dB. The low tune comes first. */
  for (gsize source = 0; source < 2; source++)
    g_assert_cmpfloat (
        fixture_snr_db (tierce_matrix_row (duet->sources[source], (gsize) duet->together.start),
                        tierce_matrix_row (stems, source), stems->n_columns),
        >, 12.0);
}

static void
test_suggestions_lead_to_a_separation (void)
{
  const char *const names[] = { "Low", "High", "None" };
  g_autoptr (TierceGrouping) grouping = tierce_grouping_copy (found);

  tierce_grouping_add_group (grouping);

  g_autoptr (TierceMarks) marks = tierce_suggest_marks (decomposition, grouping, names, NULL, NULL);
  g_autoptr (TierceSpans) gaps =
      tierce_marks_dup_gaps (marks, tierce_recording_get_span (duet->mix));
  const TierceSeparationRequest request = {
    duet->mix, marks, tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE)
  };
  g_autoptr (TierceSeparation) separation = tierce_separate (&request, NULL, NULL);

  g_assert_cmpuint (tierce_marks_get_n_sources (marks), ==, 2);
  g_assert_cmpstr (tierce_marks_get (marks, 1)->name, ==, "High");
  g_assert_cmpuint (tierce_spans_get_count (gaps), ==, 0);
  for (gint64 third = 0; third < 3; third++)
    g_assert_cmpuint (tierce_marks_get_playing (
                          marks, (TierceSpan){ (3 * third + 1) * RATE, (3 * third + 2) * RATE }),
                      ==, third + 1);
  g_assert_cmpint (tierce_marks_find_paint (marks, (gint64) (7.7 * RATE), 110.0), ==, 0);
  g_assert_cmpfloat (duet_score_db (duet, separation), >, 10.0);
}

static TierceGrouping *
make_doubtful (void)
{
  float votes[] = {
    0.6f, 0.3f, 0.3f, 0.1f, /**/ 0.3f, 0.4f, 0.4f, 0.6f, /**/ 0.1f, 0.3f, 0.3f, 0.3f
  };

  return tierce_grouping_new_from_votes (&(TierceMatrix){ 3, 4, votes });
}

static void
assert_groups (const TierceGrouping *grouping, const char *digits)
{
  for (guint k = 0; digits[k] != '\0'; k++)
    g_assert_cmpint (tierce_grouping_get_group (grouping, k), ==, digits[k] - '0');
  assert_sound (grouping);
}

static void
test_edits_lose_no_sound (void)
{
  g_autoptr (TierceGrouping) grouping = make_doubtful ();
  g_autoptr (TierceGrouping) merged = tierce_grouping_copy (grouping);

  assert_groups (grouping, "0211");
  g_assert_true (tierce_grouping_equal (grouping, merged));

  /* Groups 0 and 2 together have more of the third component than its own has. */
  tierce_grouping_merge (merged, 0, 2);
  assert_groups (merged, "1100");
  g_assert_false (tierce_grouping_equal (grouping, merged));

  tierce_grouping_move (grouping, 0, 1);
  assert_groups (grouping, "1211");
  g_assert_cmpfloat (tierce_matrix_row (tierce_grouping_get_parts (grouping), 1)[0], ==, 1.0f);
  tierce_grouping_add_group (grouping);
  tierce_grouping_move (grouping, 2, 3);
  assert_groups (grouping, "1231");
}

static TierceGrouping *
write_and_read (const TierceGrouping *grouping, guint n_components)
{
  g_autoptr (TierceContainer) written = tierce_container_new (&format);
  g_autofree char *path = fixture_path ("kept.zip");

  tierce_grouping_write (grouping, written, tierce_container_get_manifest (written));
  g_assert_true (tierce_write_file (path, tierce_container_encode (written), NULL, NULL));

  g_autoptr (TierceContainer) loaded = tierce_container_load (path, &format, NULL);

  return tierce_grouping_read (loaded, tierce_container_get_manifest (loaded), n_components);
}

static void
test_a_grouping_is_kept (void)
{
  g_autoptr (TierceGrouping) grouping = make_doubtful ();
  g_autoptr (TierceGrouping) kept = write_and_read (grouping, 4);

  g_assert_true (tierce_grouping_equal (grouping, kept));
  g_assert_null (write_and_read (grouping, 5));
  tierce_grouping_get_parts (grouping)->values[0] = 2.0f;
  g_assert_null (write_and_read (grouping, 4));
}

static void
test_odd_recordings_fill_every_group (void)
{
  for (int i = 0; i < 3; i++)
    {
      /* One sample; channels that cancel; and many channels. */
      g_autoptr (TierceMatrix) sound = tierce_matrix_new (i == 0 ? 1 : 1000, i == 2 ? 6 : 1 + i);

      for (gsize at = 0; at < tierce_matrix_get_size (sound); at++)
        sound->values[at] = cosf ((float) (gsize) (at / 2)) * (at % 2 == 0 ? 0.5f : -0.5f);

      g_autoptr (TierceRecording) recording = fixture_recording (sound, TIERCE_MIN_RATE);
      g_autoptr (TierceDecomposition) odd = decompose (recording, 5);
      g_autoptr (TierceGrouping) grouping = tierce_grouping_find (odd, 5, NULL, NULL);
      g_autoptr (TierceMarks) marks = tierce_suggest_marks (odd, grouping, NULL, NULL, NULL);

      assert_sound (grouping);
      g_assert_cmpuint (tierce_marks_get_n_sources (marks), ==, 5);
    }
}

static void
test_a_seed_repeats_on_any_threads (void)
{
  tierce_parallel_set_n_threads (1);

  g_autoptr (TierceGrouping) again = tierce_grouping_find (decomposition, 2, NULL, NULL);

  tierce_parallel_set_n_threads (0);
  g_assert_true (tierce_grouping_equal (found, again));
}

static void
test_failures (void)
{
  g_autofree char *folder = fixture_path ("stems");
  g_autoptr (GError) error = NULL;

  g_assert_null (tierce_grouping_find (decomposition, TIERCE_MAX_GROUPS, NULL, &error));
  assert_error_says (&error, "higher rank");
  for (int i = 0; i < 4; i++)
    {
      g_autoptr (TierceOutput) output = tierce_output_new (FALSE);
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      Watch watch = { cancellable, i == 1 ? 0.95 : 0.0 };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);

      if (i < 2)
        g_assert_null (tierce_grouping_find (decomposition, 2, &progress, &error));
      else if (i == 2)
        g_assert_false (tierce_export_components (decomposition, NULL, output, folder,
                                                  TIERCE_AUDIO_FORMAT_WAV_16, NULL, &progress,
                                                  &error));
      else
        g_assert_false (tierce_export_factors (decomposition, found, output, folder,
                                               TIERCE_FACTOR_FORMAT_CSV, &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
      g_clear_error (&error);
    }
  g_assert_false (g_file_test (folder, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (the_tunes_come_apart);
  ADD_TEST (suggestions_lead_to_a_separation);
  ADD_TEST (edits_lose_no_sound);
  ADD_TEST (a_grouping_is_kept);
  ADD_TEST (odd_recordings_fill_every_group);
  ADD_TEST (a_seed_repeats_on_any_threads);
  ADD_TEST (failures);
  duet = duet_new (RATE, 2);
  decomposition = decompose (duet->mix, 14);
  found = tierce_grouping_find (decomposition, 2, NULL, NULL);

  const int status = g_test_run ();

  tierce_grouping_free (found);
  tierce_decomposition_unref (decomposition);
  duet_free (duet);
  return status;
}
