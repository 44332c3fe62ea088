#include <glib/gstdio.h>

#include "core/project/edits.h"
#include "core/project/project-file.h"
#include "core/separate/stems.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 4000

/* The name of its recording is not UTF-8. */
static TierceProject *
open_duet (TierceView *view)
{
  g_autoptr (Duet) duet = duet_new (RATE, 1);
  g_autofree char *path = fixture_write_wav ("du\xe9t 100%.wav", duet->mix);
  TierceProject *project = open_file (path, view);

  g_assert_true (tierce_edit_import_marks (project, duet->marks, NULL));
  return project;
}

static void
test_the_view_and_the_stems_reopen (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  view.axis = (TierceFrequencyAxis){ TIERCE_SCALE_MEL, 100.0 / 3, 1234.5 };
  view.selection = (TierceSpan){ 5, 500 };
  view.look.transform = TIERCE_TRANSFORM_ONSETS;
  tierce_view_toggle_unfolded (&view, 2);

  g_autoptr (GBytes) saved = save (project, &view, "a.tierce");
  TierceView reopened_view;
  g_autoptr (TierceProject) reopened =
      open_file (tierce_project_get_path (project), &reopened_view);
  g_autoptr (GBytes) saved_again = save (reopened, &reopened_view, "b.tierce");
  g_autoptr (TierceMatrix) stems =
      tierce_stems_render (tierce_project_get_audible_stems (project).separation, view.visible);
  g_autoptr (TierceMatrix) same_stems =
      tierce_stems_render (tierce_project_get_audible_stems (reopened).separation, view.visible);

  g_assert_true (g_bytes_equal (saved, saved_again));
  g_assert_cmpint (reopened_view.look.transform, ==, TIERCE_TRANSFORM_ONSETS);
  assert_matrices_equal (stems, same_stems);
}

static gint64
save_and_get_version (TierceProject *project, const TierceView *view)
{
  static const TierceFormat format = { "tierce-project", 2, "" };

  g_bytes_unref (save (project, view, "a.tierce"));

  g_autoptr (TierceContainer) container =
      tierce_container_load (tierce_project_get_path (project), &format, NULL);

  return json_object_get_int_member (tierce_container_get_manifest (container), "version");
}

static void
test_a_file_has_the_earliest_version_that_holds_it (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  g_autoptr (TierceProject) stereo = NULL;

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  g_assert_cmpint (save_and_get_version (project, &view), ==, 1);
  stereo = open_kept ("sides-2.tierce", &view);
  g_assert_cmpint (save_and_get_version (stereo, &view), ==, 2);
}

static gboolean
is_outdated (TierceProject *project)
{
  return tierce_document_is_outdated (tierce_project_get_document (project));
}

static void
test_only_what_matters_outdates_the_stems (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  g_assert_true (tierce_edit_rename_source (project, 1, "Bass", NULL));
  g_assert_false (tierce_edit_rename_source (project, 2, "bass", NULL));
  tierce_edit_split_mark (project, 1, 100);
  tierce_edit_add_source (project, "Idle", NULL);
  g_assert_false (is_outdated (project));

  tierce_edit_change_mark (project, 1, (TierceSpan){ 0, 100 }, (TierceSpan){ 50, 150 });
  g_assert_cmpstr (tierce_project_get_undo_label (project), ==, "Move Mark");
  g_assert_true (is_outdated (project));
  succeed (tierce_project_start_separating (project, view.visible, NULL));
  g_assert_false (is_outdated (project));
  tierce_project_undo (project);
  g_assert_true (is_outdated (project));
  tierce_project_undo (project);
  g_assert_false (is_outdated (project));
}

static void
test_a_newer_request_replaces_and_cancelling_keeps (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  g_autoptr (TierceJob) stale =
      g_object_ref (tierce_project_start_separating (project, view.visible, NULL));

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  g_assert_true (tierce_job_is_cancelled (stale));

  const TierceSeparation *result = tierce_project_get_visible_stems (project).separation;

  g_assert_nonnull (result);
  tierce_job_cancel (tierce_project_start_separating (project, view.visible, NULL));
  tierce_jobs_wait ();
  g_assert_true (tierce_project_get_visible_stems (project).separation == result);
  tierce_project_undo (project);
  g_assert_cmpstr (tierce_project_get_undo_label (project), ==, "Import Marks");
}

static void
test_the_mixer (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  TierceStrip strip = tierce_project_get_document (project)->strips[1];
  float gains[TIERCE_MAX_TRACKS];

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  strip.solo = TRUE;
  for (int step = 0; step <= 20; step++)
    {
      strip.gain_db = -step;
      tierce_edit_set_strip (project, 2, &strip);
    }

  const TierceStemSet stems = tierce_project_get_audible_stems (project);

  tierce_document_get_gains (tierce_project_get_document (project), &stems, gains);
  g_assert_cmpfloat (gains[0] + gains[1] + gains[3], ==, 0.0f);
  g_assert_cmpfloat_with_epsilon (gains[2], 0.1, 1e-6);

  /* All the moves of the slider are one step. */
  tierce_project_undo (project);
  g_assert_cmpstr (tierce_project_get_undo_label (project), ==, "Solo");
}

static void
test_a_model_gives_a_bare_recording_its_sources (void)
{
  TierceView view;
  g_autoptr (TierceProject) teacher = open_duet (&view);
  g_autoptr (TierceProject) pupil =
      open_file (tierce_project_get_document (teacher)->recording_path, &view);
  g_autofree char *path = fixture_path ("duet.tierce-model");

  succeed (tierce_project_start_separating (teacher, view.visible, NULL));
  g_assert_true (tierce_edit_rename_source (teacher, 1, "Bass", NULL));
  succeed (tierce_project_start_exporting_model (teacher, path));
  tierce_edit_add_source (pupil, "High", NULL);
  succeed (tierce_project_start_separating (pupil, view.visible, path));

  const TierceDocument *document = tierce_project_get_document (pupil);

  g_assert_cmpint (tierce_marks_find_name (document->marks, "Bass"), ==, 1);
  g_assert_cmpuint (tierce_marks_get (tierce_separation_get_marks (document->separation), 1)->id,
                    ==, 1);
  g_assert_false (is_outdated (pupil));

  /* Every source is marked throughout, so only the model can tell them apart a second time. */
  g_autoptr (Duet) duet = duet_new (RATE, 1);

  g_assert_true (tierce_edit_rename_source (pupil, 1, "Treble", NULL));
  succeed (tierce_project_start_separating (pupil, view.visible, NULL));
  g_assert_cmpfloat (duet_score_db (duet, tierce_project_get_audible_stems (pupil).separation), >,
                     15.0);
}

static void
test_a_lost_or_changed_recording (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  g_autoptr (TierceRecording) noise = fixture_noise (2 * RATE, 1, (gsize) 8 * RATE);
  g_autofree char *other = fixture_write_wav ("other.wav", noise);
  g_autofree char *moved = fixture_path ("moved.wav");
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  GError *error = NULL;

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  g_bytes_unref (save (project, &view, "a.tierce"));
  g_assert_cmpint (g_rename (tierce_project_get_document (project)->recording_path, moved), ==, 0);

  const char *path = tierce_project_get_path (project);

  g_assert_null (tierce_project_file_load (path, NULL, &view, NULL, NULL, &error));
  assert_error_says (&error, "is no longer there");

  g_autoptr (TierceDocument) found =
      tierce_project_file_load (path, moved, &view, warnings, NULL, NULL);
  g_autoptr (TierceDocument) changed =
      tierce_project_file_load (path, other, &view, warnings, NULL, NULL);

  g_assert_nonnull (found->separation);
  g_assert_null (changed->separation);
  g_assert_cmpint (tierce_spans_get (tierce_marks_get (changed->marks, 0)->spans, 0).end, ==,
                   (gint64) 6 * RATE);
  g_assert_cmpuint (warnings->len, ==, 1);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (the_view_and_the_stems_reopen);
  ADD_TEST (a_file_has_the_earliest_version_that_holds_it);
  ADD_TEST (only_what_matters_outdates_the_stems);
  ADD_TEST (a_newer_request_replaces_and_cancelling_keeps);
  ADD_TEST (the_mixer);
  ADD_TEST (a_model_gives_a_bare_recording_its_sources);
  ADD_TEST (a_lost_or_changed_recording);
  return g_test_run ();
}
