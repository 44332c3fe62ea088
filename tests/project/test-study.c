#include <glib/gstdio.h>
#include <math.h>

#include "core/project/project-file.h"
#include "core/project/study-audition.h"
#include "core/project/study-edits.h"
#include "core/project/study-jobs.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 8000
#define N_FRAMES 4000
#define N_ROWS 3

/* A tone that swells and fades @n_swells times. */
static TierceRecording *
make_tone (double hz, int n_swells)
{
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (N_FRAMES, 1);

  for (int i = 0; i < N_FRAMES; i++)
    sound->values[i] = (float) (0.3 * sin (2.0 * G_PI * hz * i / RATE)
                                * pow (sin (G_PI * n_swells * i / N_FRAMES), 2.0));
  return fixture_recording (sound, RATE);
}

static char *
write_tone (const char *name, double hz, int n_swells)
{
  g_autoptr (TierceRecording) tone = make_tone (hz, n_swells);

  return fixture_write_wav (name, tone);
}

static void
move (const char *name, const char *new_name)
{
  g_autofree char *path = fixture_path (name);
  g_autofree char *new_path = fixture_path (new_name);

  g_assert_no_errno (g_rename (path, new_path));
}

static const TierceStudy *
get_study (TierceProject *project)
{
  return tierce_project_get_document (project)->study;
}

static void
add (TierceProject *project, const char *name)
{
  g_autofree char *path = fixture_path (name);

  succeed (tierce_project_start_adding_sources (project, (const char *[]){ path, NULL }));
}

static void
assert_fails (TierceJob *job, const char *saying)
{
  g_autoptr (TierceJob) kept = g_object_ref (job);

  tierce_jobs_wait ();
  g_assert_nonnull (tierce_job_get_error (kept));

  GError *error = g_error_copy (tierce_job_get_error (kept));

  assert_error_says (&error, saying);
}

static void
choose_quick_methods (TierceProject *project)
{
  TierceCompareSettings settings = get_study (project)->settings;

  settings.entrants =
      1 << TIERCE_FACTORISATION_NMF_KL | 1 << TIERCE_ENTRANT_IDEAL | 1 << TIERCE_ENTRANT_MIX;
  settings.ranks.values[0] = 2;
  settings.n_iterations = 30;
  tierce_edit_set_compare_settings (project, &settings);
}

/* work/song.wav, with the sources work/parts/high.wav and low.wav. */
static TierceProject *
make_project (TierceView *view)
{
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 2, (gsize) 2 * N_FRAMES);
  g_autofree char *path = fixture_write_wav ("work/song.wav", noise);
  TierceProject *project = open_file (path, view);

  g_free (write_tone ("work/parts/high.wav", 1500.0, 2));
  g_free (write_tone ("work/parts/low.wav", 300.0, 1));
  add (project, "work/parts");
  choose_quick_methods (project);
  return project;
}

static TierceProject *
reopen (const char *name, TierceView *view)
{
  g_autofree char *path = fixture_path (name);

  return open_file (path, view);
}

/* Compares, and saves as work/song.tierce. */
static TierceProject *
make_saved_project (TierceView *view)
{
  TierceProject *project = make_project (view);

  succeed (tierce_project_start_comparing (project));
  g_bytes_unref (save (project, view, "work/song.tierce"));
  return project;
}

static TierceJob *
start_audition (TierceProject *project, guint row, guint source, const TierceAudition *earlier)
{
  return tierce_start_audition (
      TIERCE_QUEUE_CORE, tierce_project_get_document (project)->recording, get_study (project),
      get_study (project)->comparison->results->pdata[row], source, earlier);
}

static TierceAudition *
audition (TierceProject *project, guint row, guint source, const TierceAudition *earlier)
{
  g_autoptr (TierceJob) job = g_object_ref (start_audition (project, row, source, earlier));

  succeed (job);
  return tierce_finish_audition (job);
}

static double
measure_db (const TierceRecording *truth, const TierceRecording *sound)
{
  g_autofree float *true_samples = tierce_recording_dup (truth, tierce_recording_get_span (truth));
  g_autofree float *samples = tierce_recording_dup (sound, tierce_recording_get_span (truth));

  return fixture_snr_db (true_samples, samples, (gsize) tierce_recording_get_n_frames (truth));
}

/* What is heard has the score that the table gives it. */
static void
assert_scored (TierceProject *project, guint row, guint source, const TierceAudition *heard)
{
  const TierceResult *result = get_study (project)->comparison->results->pdata[row];

  g_assert_cmpfloat_with_epsilon (
      measure_db (tierce_audition_get_sound (heard, TIERCE_AUDITION_TRUTH),
                  tierce_audition_get_sound (heard, TIERCE_AUDITION_STEM)),
      result->scores_db[TIERCE_METRIC_SNR][source], 0.3);
}

static void
test_a_mix_brings_its_sources_and_is_saved_as_before (void)
{
  TierceView view;
  g_autofree char *path = write_tone ("mix.wav", 440.0, 1);

  g_free (write_tone ("sources/a.wav", 300.0, 1));
  g_free (write_tone ("sources/b.wav", 900.0, 1));

  g_autoptr (TierceProject) project = open_file (path, &view);
  g_autoptr (TierceContainer) container =
      tierce_project_file_pack (tierce_project_get_document (project), &view, path);

  g_assert_cmpuint (get_study (project)->n_sources, ==, 2);
  g_assert_false (json_object_has_member (tierce_container_get_manifest (container), "compare"));

  tierce_edit_remove_compared_source (project, 0);
  g_bytes_unref (save (project, &view, "mix.tierce"));

  g_autoptr (TierceProject) again = reopen ("mix.tierce", &view);

  g_assert_cmpuint (get_study (again)->n_sources, ==, 1);
  g_assert_true (g_str_has_suffix (get_study (again)->sources[0].path, "/sources/b.wav"));
}

static void
test_files_that_cannot_serve_are_left_out (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = make_project (&view);
  const guint n_steps = tierce_project_get_n_steps (project);
  g_autofree char *text = fixture_write ("text.wav", "no sound", -1);
  g_autofree char *silent = write_tone ("silent.wav", 0.0, 1);
  g_autofree char *copy = write_tone ("copy.wav", 300.0, 1);
  g_autofree char *good = write_tone ("good.wav", 700.0, 3);

  add (project, "work/parts/low.wav");
  assert_fails (tierce_project_start_adding_sources (project, (const char *[]){ silent, NULL }),
                "silent,");
  g_assert_cmpuint (tierce_project_get_n_steps (project), ==, n_steps);

  g_autoptr (TierceJob) job = g_object_ref (tierce_project_start_adding_sources (
      project, (const char *[]){ text, silent, copy, good, NULL }));

  succeed (job);
  g_assert_cmpuint (tierce_job_get_warnings (job)->len, ==, 3);
  g_assert_cmpuint (get_study (project)->n_sources, ==, 3);

  g_autoptr (TierceStudy) study = tierce_study_copy (get_study (project));
  GError *error = NULL;

  for (char name[] = "/a"; tierce_study_add_source (study, name, NULL, &error);)
    name[1]++;
  assert_error_says (&error, "at most");
  g_assert_cmpuint (study->n_sources, ==, TIERCE_MAX_COMPARED);
}

static void
test_edits_outdate_the_results_and_undo (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = make_saved_project (&view);
  TierceCompareSettings settings = get_study (project)->settings;

  g_assert_cmpuint (get_study (project)->comparison->results->len, ==, N_ROWS);
  g_assert_false (tierce_study_is_outdated (get_study (project))
                  || get_study (project)->is_partial);
  for (settings.n_seeds = 2; settings.n_seeds < 5; settings.n_seeds++)
    tierce_edit_set_compare_settings (project, &settings);
  g_assert_true (tierce_study_is_outdated (get_study (project)));
  tierce_project_undo (project);
  g_assert_false (tierce_project_is_modified (project));

  tierce_edit_remove_compared_source (project, 0);
  g_assert_true (tierce_study_is_outdated (get_study (project)));

  g_autoptr (TierceAudition) removed = audition (project, 0, 0, NULL);

  assert_scored (project, 0, 0, removed);
  add (project, "work/parts/high.wav");
  g_assert_false (tierce_study_is_outdated (get_study (project)));

  tierce_edit_clear_comparison (project);
  g_assert_null (get_study (project)->comparison);
  tierce_project_undo (project);
  g_assert_nonnull (get_study (project)->comparison);
}

static void
test_cancelling_keeps_the_rows_that_have_finished (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = make_saved_project (&view);
  TierceCompareSettings settings = get_study (project)->settings;

  /* The first row is quick, and the others leave ample time to cancel. */
  settings.n_iterations = 300;
  settings.entrants = 1 << TIERCE_FACTORISATION_CNMF_KL;
  settings.lengths = (TierceSweep){ 2, { 1, TIERCE_MAX_PATTERN_LENGTH / 4 } };
  settings.ranks = (TierceSweep){ 8, { 1, 16, 17, 18, 19, 20, 21, 22 } };
  tierce_edit_set_compare_settings (project, &settings);

  TierceJob *job = tierce_project_start_comparing (project);

  g_signal_connect (job, "preview", G_CALLBACK (tierce_job_cancel), NULL);
  tierce_jobs_wait ();
  g_assert_true (get_study (project)->is_partial);
  g_assert_false (tierce_study_is_outdated (get_study (project)));
  g_assert_cmpuint (get_study (project)->comparison->results->len, >=, 1);
  g_assert_cmpuint (get_study (project)->comparison->results->len, <, 16);

  /* A run that has no rows costs nothing. */
  const TierceStudy *before = get_study (project);

  move ("work/parts", "gone");
  assert_fails (tierce_project_start_comparing (project), "high.wav");
  g_assert_true (get_study (project) == before);
  add (project, "gone/high.wav");
  g_assert_cmpuint (get_study (project)->n_sources, ==, 2);
  g_assert_true (g_str_has_suffix (get_study (project)->sources[1].path, "/gone/low.wav"));
}

static void
test_a_project_moves_with_its_sources (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = make_saved_project (&view);

  view.study = (TierceStudyView){ TIERCE_METRIC_SIR, 2, TRUE };
  g_bytes_unref (save (project, &view, "work/song.tierce"));
  move ("work", "moved");

  TierceView read;
  g_autoptr (TierceProject) again = reopen ("moved/song.tierce", &read);
  g_autoptr (GBytes) table = tierce_study_encode (get_study (project), &view.study, "a.csv", NULL);
  g_autoptr (GBytes) same = tierce_study_encode (get_study (again), &read.study, "a.csv", NULL);

  g_assert_cmpmem (&read.study, sizeof read.study, &view.study, sizeof view.study);
  g_assert_true (g_bytes_equal (table, same));
  g_assert_false (tierce_study_is_outdated (get_study (again)));

  g_autoptr (TierceRecording) low = make_tone (300.0, 1);
  g_autoptr (TierceAudition) first = audition (again, 0, 0, NULL);
  g_autoptr (TierceAudition) other_source = audition (again, 0, 1, first);
  g_autoptr (TierceAudition) other_row = audition (again, N_ROWS - 1, 1, other_source);

  assert_scored (again, 0, 0, first);
  assert_scored (again, 0, 1, other_source);
  assert_scored (again, N_ROWS - 1, 1, other_row);
  g_assert_cmpfloat (measure_db (low, tierce_audition_get_sound (other_row, TIERCE_AUDITION_TRUTH)),
                     >, 60.0);
}

static void
test_missing_sources_keep_their_results_and_are_found_again (void)
{
  TierceView view;

  g_object_unref (make_saved_project (&view));
  move ("work/parts", "elsewhere");
  move ("elsewhere/high.wav", "elsewhere/renamed.wav");

  g_autoptr (TierceProject) again = reopen ("work/song.tierce", &view);

  g_assert_true (get_study (again)->sources[0].is_missing
                 && get_study (again)->sources[1].is_missing);
  g_assert_false (tierce_study_is_outdated (get_study (again)));
  assert_fails (start_audition (again, 0, 0, NULL), "high.wav");

  add (again, "elsewhere/renamed.wav");
  g_bytes_unref (save (again, &view, "work/song.tierce"));

  g_autoptr (TierceProject) found = reopen ("work/song.tierce", &view);
  g_autoptr (TierceAudition) heard = audition (found, 0, 0, NULL);

  g_assert_cmpuint (get_study (found)->n_sources, ==, 2);
  g_assert_false (tierce_study_is_outdated (get_study (found)));
  assert_scored (found, 0, 0, heard);
}

static void
test_a_changed_source_outdates_the_results (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = make_saved_project (&view);

  g_free (write_tone ("work/parts/low.wav", 350.0, 1));
  assert_fails (start_audition (project, 0, 0, NULL), "low.wav: This source has changed");

  g_autoptr (TierceProject) again = reopen ("work/song.tierce", &view);

  g_assert_true (tierce_study_is_outdated (get_study (again)));
  g_assert_false (tierce_study_source_has_changed (get_study (again), 0));
  g_assert_true (tierce_study_source_has_changed (get_study (again), 1));
  succeed (tierce_project_start_comparing (project));
  g_assert_false (tierce_study_is_outdated (get_study (project)));
}

static void
test_an_export_never_replaces_a_source (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = make_saved_project (&view);
  g_autofree char *chart = fixture_path ("chart.pdf");
  g_autofree char *unknown = fixture_path ("chart.doc");
  g_autofree char *source = write_tone ("odd.csv", 700.0, 3);
  g_autofree char *contents = NULL;

  succeed (tierce_project_start_exporting_comparison (project, &view.study, chart));
  g_assert_true (g_file_get_contents (chart, &contents, NULL, NULL));
  g_assert_true (g_str_has_prefix (contents, "%PDF"));
  assert_fails (tierce_project_start_exporting_comparison (project, &view.study, unknown), ".json");
  add (project, "odd.csv");
  assert_fails (tierce_project_start_exporting_comparison (project, &view.study, source),
                "odd.csv");
}

static void
test_sources_alone_make_a_project_whose_mix_can_be_lost (void)
{
  g_autofree char *high = write_tone ("high.wav", 1500.0, 2);
  g_autofree char *low = write_tone ("low.wav", 300.0, 1);
  g_autoptr (TierceJob) job =
      g_object_ref (tierce_start_opening_sources ((const char *[]){ high, low, NULL }));
  TierceView view;

  succeed (job);

  g_autoptr (TierceProject) project = tierce_finish_opening (job, &view);
  const TierceDocument *document = tierce_project_get_document (project);

  g_assert_cmpint (view.page, ==, TIERCE_PAGE_COMPARE);
  g_assert_true (g_str_has_suffix (document->recording_path, "/high + low.wav"));
  g_bytes_unref (save (project, &view, "duet.tierce"));
  g_assert_no_errno (g_remove (document->recording_path));

  g_autofree char *saved = fixture_path ("duet.tierce");

  move ("low.wav", "aside.wav");
  assert_fails (tierce_start_opening (saved, NULL), "the mix of its source files");
  move ("aside.wav", "low.wav");

  g_autoptr (TierceProject) again = reopen ("duet.tierce", &view);

  g_assert_cmpstr (tierce_project_get_document (again)->recording_hash, ==,
                   document->recording_hash);
  g_assert_cmpuint (get_study (again)->n_sources, ==, 2);
  assert_fails (tierce_start_opening_sources ((const char *[]){ low, NULL }), "at least two");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_mix_brings_its_sources_and_is_saved_as_before);
  ADD_TEST (files_that_cannot_serve_are_left_out);
  ADD_TEST (edits_outdate_the_results_and_undo);
  ADD_TEST (cancelling_keeps_the_rows_that_have_finished);
  ADD_TEST (a_project_moves_with_its_sources);
  ADD_TEST (missing_sources_keep_their_results_and_are_found_again);
  ADD_TEST (a_changed_source_outdates_the_results);
  ADD_TEST (an_export_never_replaces_a_source);
  ADD_TEST (sources_alone_make_a_project_whose_mix_can_be_lost);
  return g_test_run ();
}
