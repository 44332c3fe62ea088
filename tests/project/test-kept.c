/* Files that earlier versions wrote. They never change. tests/cli opens the other kept files. */
#include "core/project/draft.h"
#include "core/separate/paint.h"
#include "core/separate/stems.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

static void
assert_one_span (const TierceSpans *spans, gint64 start, gint64 end)
{
  g_assert_cmpuint (tierce_spans_get_count (spans), ==, 1);
  g_assert_true (tierce_span_equal (tierce_spans_get (spans, 0), (TierceSpan){ start, end }));
}

static void
assert_one_patch (const TierceRegion *region, TiercePatch patch)
{
  g_assert_cmpuint (tierce_region_get_count (region), ==, 1);
  g_assert_true (tierce_patch_equal (*tierce_region_get_patches (region), patch));
}

static void
assert_sources (const TierceDocument *document)
{
  const TierceSource *low = tierce_marks_get (document->marks, 0);
  const TierceSource *high = tierce_marks_get (document->marks, 1);

  g_assert_cmpstr (high->name, ==, "High");
  assert_one_span (high->spans, 2000, 6000);
  assert_one_patch (high->paint, (TiercePatch){ { 2400, 3600 }, 700, 900 });
  assert_one_patch (low->bands, (TiercePatch){ { 0, 4000 }, 100, 400 });
  g_assert_true (tierce_hints_equal (low->hints, (TierceHints){ TIERCE_SOURCE_PITCHED, 48, 60 }));
  g_assert_cmphex (document->strips[1].colour, ==, 0x123456);
  g_assert_cmpfloat (document->strips[1].gain_db, ==, -6.0);
  g_assert_true (document->strips[1].solo);
  g_assert_false (tierce_document_is_outdated (document));
}

/* In the first half second, only the low tone sounds. */
static void
assert_stems (const TierceDocument *document)
{
  const TierceStemSet stems = tierce_document_get_stems (document, document->separation);
  const TierceSpan span = { 0, 1900 };
  g_autoptr (TierceMatrix) sound = tierce_stem_set_render (&stems, span);
  g_autofree float *mix = tierce_recording_dup (document->recording, span);
  float *drums = tierce_matrix_row (sound, 0);

  g_assert_cmpint (document->drum_settings.method, ==, TIERCE_DRUM_METHOD_PAPER);
  g_assert_cmpint (document->separated, ==, TIERCE_SEPARATED_PITCHED);
  g_assert_cmpfloat (document->balance, ==, 0.25);
  g_assert_cmpuint (tierce_stem_set_get_count (&stems), ==, 3);
  for (gsize i = 0; i < sound->n_columns; i++)
    drums[i] += tierce_matrix_row (sound, 1)[i];
  g_assert_cmpfloat (fixture_snr_db (mix, drums, sound->n_columns), >, 20.0);
}

static void
assert_notes (const TierceScore *score)
{
  g_assert_cmpuint (tierce_score_get_n_rows (score), ==, 2);
  g_assert_cmpstr (tierce_score_get_row (score, 0)->name, ==, "Tenor");
  g_assert_cmpuint (tierce_score_find_bell (score, 3)->merged_into, ==, 2);
  g_assert_cmpuint (score->notes->len, ==, 4);
  g_assert_cmpint (tierce_score_note (score, 3)->onset, ==, 4500);
  g_assert_true (tierce_score_note (score, 3)->is_confirmed);
  g_assert_cmpint (g_array_index (score->rejected, TierceNote, 0).onset, ==, 4000);
  g_assert_cmpfloat (score->metre.beats_per_minute, ==, 96.0);
}

static void
assert_stops (const TierceRegistration *stops)
{
  TierceLamps lamps;

  assert_one_span (tierce_registration_get_spans (stops, 0, TIERCE_SPANS_SOUNDING), 0, 4000);
  assert_one_span (tierce_registration_get_spans (stops, 1, TIERCE_SPANS_UNSURE), 2000, 4000);
  assert_one_span (tierce_registration_get_spans (stops, 1, TIERCE_SPANS_CORRECTED), 4400, 5600);
  tierce_registration_get_lamps (stops, 1000, &lamps);
  g_assert_true (lamps.held[0][60]);
}

static void
assert_exploration (const TierceExploration *exploration)
{
  g_assert_cmpuint (tierce_decomposition_get_rank (exploration->decomposition), ==, 3);
  g_assert_cmpint (tierce_exploration_find_group (exploration, "Treble"), ==, 1);
  for (guint i = 0; i < 3; i++)
    g_assert_cmpuint (tierce_grouping_get_group (exploration->grouping, i), ==,
                      tierce_decomposition_get_traits (exploration->decomposition, i)->pitch_hz
                          > 500.0);
}

static void
assert_study (const TierceStudy *study)
{
  const TierceResult *result = study->comparison->results->pdata[0];

  g_assert_cmpuint (study->n_sources, ==, 2);
  g_assert_false (tierce_study_source_is_gone (&study->sources[1]));
  g_assert_false (tierce_study_is_outdated (study));
  g_assert_cmpuint (study->comparison->results->len, ==, 2);
  g_assert_cmpfloat_with_epsilon (result->scores_db[TIERCE_METRIC_SNR][TIERCE_MEAN], 27.167, 1e-3);
}

static void
test_a_project_with_everything (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_kept ("full-2.tierce", &view);
  const TierceDocument *document = tierce_project_get_document (project);

  g_assert_cmpint (view.page, ==, TIERCE_PAGE_EXPLORE);
  g_assert_cmpint (view.playhead, ==, 1234);
  assert_sources (document);
  assert_stems (document);
  assert_notes (document->score);
  assert_stops (document->registration);
  assert_exploration (&document->exploration);
  assert_study (document->study);
}

static void
test_a_transcription_of_version_1 (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_kept ("chime-1.tierce", &view);
  const TierceScore *score = tierce_project_get_document (project)->score;

  g_assert_cmpuint (tierce_score_get_n_rows (score), ==, 5);
  g_assert_cmpstr (tierce_score_get_row (score, 0)->name, ==, "Tenor");
  g_assert_nonnull (tierce_score_get_row (score, 0)->spectrum);
  g_assert_cmpuint (score->notes->len, ==, 7);
  g_assert_true (tierce_score_note (score, 4)->is_confirmed);
  g_assert_false (score->is_outdated);
}

/* Two noises at opposite sides, of which the first is at 1 and 0.3 in the channels. */
static void
test_stems_with_places (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_kept ("sides-2.tierce", &view);
  g_autoptr (TierceMatrix) stems = tierce_stems_render (
      tierce_project_get_document (project)->separation, (TierceSpan){ 4500, 5500 });
  float left[1000];
  float right[1000];

  for (gsize i = 0; i < G_N_ELEMENTS (left); i++)
    {
      left[i] = 0.3f * stems->values[2 * i];
      right[i] = stems->values[2 * i + 1];
    }
  g_assert_cmpfloat (fixture_snr_db (left, right, G_N_ELEMENTS (left)), >, 10.0);
}

static void
abandon_draft (const char *name)
{
  g_autofree char *kept = kept_path (name);
  g_autofree char *uuid = g_uuid_string_random ();
  g_autofree char *copy = g_build_filename (g_get_user_state_dir (), "tierce/drafts", uuid, NULL);
  g_autoptr (GDir) folder = g_dir_open (kept, 0, NULL);

  g_assert_no_errno (g_mkdir_with_parents (copy, 0700));
  for (const char *file; (file = g_dir_read_name (folder)) != NULL;)
    {
      g_autoptr (GFile) from = g_file_new_build_filename (kept, file, NULL);
      g_autoptr (GFile) to = g_file_new_build_filename (copy, file, NULL);

      g_assert_true (g_file_copy (from, to, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL));
    }
}

static void
test_a_draft_with_a_loose_matrix (void)
{
  abandon_draft ("tune-2.draft");

  g_autofree char *recording = kept_path ("tune.flac");
  g_autoptr (GPtrArray) drafts = tierce_drafts_claim (NULL);
  TierceView view;
  gsize n_activations = 0;

  g_assert_cmpuint (drafts->len, ==, 1);

  g_autoptr (TierceDocument) document =
      tierce_draft_read (drafts->pdata[0], recording, &view, NULL, NULL, NULL);

  g_assert_cmpstr (tierce_draft_get_origin (drafts->pdata[0])->project_path, ==,
                   "/music/tune.tierce");
  g_assert_cmpstr (tierce_marks_get (document->marks, 0)->name, ==, "Unsaved");
  tierce_registration_get_activations (document->registration, view.visible, &n_activations);
  g_assert_cmpuint (n_activations, ==, 14);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_project_with_everything);
  ADD_TEST (stems_with_places);
  ADD_TEST (a_transcription_of_version_1);
  ADD_TEST (a_draft_with_a_loose_matrix);
  return g_test_run ();
}
