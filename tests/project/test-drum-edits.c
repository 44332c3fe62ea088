#include <math.h>

#include "core/picture/picture.h"
#include "core/project/drum-edits.h"
#include "core/project/edits.h"
#include "core/project/project-file.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 4000
#define BEAT_FRAMES 1700
#define THUMP_HZ 60.0
#define DRUMS_ID (TIERCE_FIRST_DRUM_ID + TIERCE_STEM_DRUMS)
#define KICK_ID (TIERCE_FIRST_DRUM_ID + TIERCE_STEM_KICK)

/* The duet with its marks, over a kick drum. */
static TierceProject *
open_song (TierceView *view)
{
  g_autoptr (Duet) duet = duet_new (RATE, 2);
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (duet->sources[0]->n_rows, 2);
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);

  tierce_recording_read (duet->mix, tierce_recording_get_span (duet->mix), sound->values);
  for (gsize i = 0; i < tierce_matrix_get_size (sound); i++)
    {
      const double t = (double) (i / 2 % BEAT_FRAMES) / RATE;

      sound->values[i] += (float) (0.5 * exp (-t / 0.05) * sin (2 * G_PI * THUMP_HZ * t)
                                   + exp (-t / 0.01) * g_rand_double_range (generator, -0.2, 0.2));
    }

  g_autoptr (TierceRecording) mix = fixture_recording (sound, RATE);
  g_autofree char *path = fixture_write_wav ("song.wav", mix);
  TierceProject *project = open_file (path, view);

  g_assert_true (tierce_edit_import_marks (project, duet->marks, NULL));
  succeed (tierce_project_start_extracting_drums (project));
  return project;
}

/* Checks that there are @n_stems, and that they sum to the mix. */
static TierceMatrix *
render (TierceProject *project, guint n_stems)
{
  const TierceRecording *recording = tierce_project_get_document (project)->recording;
  const TierceStemSet set = tierce_project_get_audible_stems (project);
  TierceMatrix *stems = tierce_stem_set_render (&set, tierce_recording_get_span (recording));
  g_autofree float *mix = tierce_recording_dup (recording, tierce_recording_get_span (recording));
  g_autofree float *sum = g_new0 (float, stems->n_columns);

  g_assert_cmpuint (tierce_stem_set_get_count (&set), ==, n_stems);
  for (gsize i = 0; i < tierce_matrix_get_size (stems); i++)
    sum[i % stems->n_columns] += stems->values[i];
  g_assert_cmpfloat (fixture_snr_db (mix, sum, stems->n_columns), >, 100.0);
  return stems;
}

static void
assert_state (TierceProject *project, guint n_stems, gboolean is_outdated)
{
  tierce_matrix_unref (render (project, n_stems));
  g_assert_cmpint (tierce_document_is_outdated (tierce_project_get_document (project)), ==,
                   is_outdated);
}

static double
measure_drums (TierceProject *project)
{
  g_autoptr (TierceMatrix) stems = render (project, 2);
  double energy = 0.0;

  for (gsize i = 0; i < stems->n_columns; i++)
    energy += (double) stems->values[i] * stems->values[i];
  return energy;
}

static void
test_each_drag_of_the_balance_is_a_step (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  const TierceDrums *drums = tierce_project_get_document (project)->drums;
  const double middle = measure_drums (project);

  tierce_edit_set_balance (project, -0.5, 1);
  tierce_edit_set_balance (project, -1.0, 1);
  g_assert_cmpfloat (measure_drums (project), <, middle);
  tierce_edit_set_balance (project, 0.5, 2);
  tierce_edit_set_balance (project, 7.0, 2);
  g_assert_cmpfloat (measure_drums (project), >, middle);
  g_assert_cmpfloat (tierce_project_get_document (project)->balance, ==, 1.0);
  g_assert_true (tierce_project_get_document (project)->drums == drums);

  tierce_project_undo (project);
  g_assert_cmpfloat (tierce_project_get_document (project)->balance, ==, -1.0);
  tierce_project_undo (project);
  g_assert_cmpstr (tierce_project_get_undo_label (project), ==, "Extract Drums");
}

static void
test_sources_share_what_the_drums_leave (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  g_autoptr (Duet) duet = duet_new (RATE, 2);

  succeed (tierce_project_start_separating (project, view.visible, NULL));

  g_autoptr (TierceMatrix) stems = render (project, 3);

  for (gsize source = 0; source < 2; source++)
    g_assert_cmpfloat (fixture_snr_db (duet->sources[source]->values,
                                       tierce_matrix_row (stems, 1 + source), stems->n_columns),
                       >, 10.0);
  tierce_edit_set_balance (project, 0.7, 1);
  tierce_edit_set_in_parts (project, TRUE);
  assert_state (project, 5, FALSE);

  tierce_edit_remove_drums (project);
  assert_state (project, 2, TRUE);
  succeed (tierce_project_start_separating (project, view.visible, NULL));
  assert_state (project, 2, FALSE);
  succeed (tierce_project_start_extracting_drums (project));
  assert_state (project, 3, TRUE);

  /* With no source left, the pitched stem is back. */
  tierce_edit_remove_source (project, 1);
  tierce_edit_remove_source (project, 2);
  assert_state (project, 2, FALSE);
}

static void
test_new_settings_need_a_new_analysis (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  TierceDrumSettings settings = tierce_project_get_document (project)->drum_settings;

  succeed (tierce_project_start_separating (project, view.visible, NULL));
  tierce_edit_set_in_parts (project, TRUE);
  settings.n_rounds = 3;
  tierce_edit_set_drum_settings (project, &settings);

  TierceJob *job = tierce_project_start_extracting_drums (project);

  g_assert_true (tierce_project_is_extracting_drums (project));
  tierce_job_cancel (job);
  tierce_jobs_wait ();
  g_assert_false (tierce_project_is_extracting_drums (project));
  g_assert_true (tierce_document_has_outdated_drums (tierce_project_get_document (project)));
  assert_state (project, 5, FALSE);

  succeed (tierce_project_start_extracting_drums (project));
  g_assert_false (tierce_document_has_outdated_drums (tierce_project_get_document (project)));
  assert_state (project, 5, TRUE);
}

static void
test_only_stems_that_show_are_mixed (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  TierceStrip strip = *tierce_document_find_strip (tierce_project_get_document (project), DRUMS_ID);
  float gains[TIERCE_MAX_TRACKS];

  strip.solo = TRUE;
  tierce_edit_set_strip (project, DRUMS_ID, &strip);
  for (gboolean in_parts = FALSE; in_parts <= TRUE; in_parts++)
    {
      tierce_edit_set_in_parts (project, in_parts);

      const TierceStemSet stems = tierce_project_get_audible_stems (project);

      tierce_document_get_gains (tierce_project_get_document (project), &stems, gains);
      g_assert_cmpfloat (gains[0], ==, 0.0f);
      g_assert_cmpfloat (gains[1], ==, 1.0f);
      g_assert_cmpfloat (gains[2] + gains[5], ==, in_parts ? 2.0f : 0.0f);
    }
}

/* A stem's picture is that of its sound, however far apart the columns are. */
static void
test_pictures_show_the_stems (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  g_autoptr (TierceMatrix) stems = render (project, 2);
  const TierceMatrix pitched = { stems->n_columns / 2, 2, tierce_matrix_row (stems, 1) };
  g_autoptr (TierceRecording) sound = fixture_recording (&pitched, RATE);

  for (int spread = 0; spread < 2; spread++)
    {
      const double column_frames = spread ? 50000.0 : 2000.0;
      const TierceScene of_stem = { tierce_project_get_document (project)->recording, view.look,
                                    view.axis, tierce_project_get_visible_stems (project), 1 };
      const TierceScene of_sound = { sound, view.look, view.axis };
      g_autoptr (TiercePicture) a = tierce_picture_new (&of_stem, -900.0, column_frames, 20, 30);
      g_autoptr (TiercePicture) b = tierce_picture_new (&of_sound, -900.0, column_frames, 20, 30);

      for (guint i = 0; i < a->width * a->height; i++)
        g_assert_cmpfloat_with_epsilon (MAX (a->levels_db[i], -90.0f),
                                        MAX (b->levels_db[i], -90.0f), 0.1);
    }
}

/* Returns: the project as it opens again, having checked that it sounds and saves the same. */
static TierceProject *
reopen (TierceProject *project, TierceView *view, guint n_stems, gboolean has_drums)
{
  static const TierceFormat format = { "tierce-project", 2, "" };
  g_autoptr (GBytes) first = save (project, view, "a.tierce");
  g_autoptr (TierceContainer) container =
      tierce_container_load (tierce_project_get_path (project), &format, NULL);
  TierceProject *reopened = open_file (tierce_project_get_path (project), view);
  g_autoptr (GBytes) second = save (reopened, view, "b.tierce");
  g_autoptr (TierceMatrix) before = render (project, n_stems);
  g_autoptr (TierceMatrix) after = render (reopened, n_stems);

  g_assert_cmpint (json_object_has_member (tierce_container_get_manifest (container), "drums"), ==,
                   has_drums);
  g_assert_true (g_bytes_equal (first, second));
  assert_matrices_equal (before, after);
  return reopened;
}

static void
test_saving (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  TierceStrip strip = *tierce_document_find_strip (tierce_project_get_document (project), KICK_ID);

  strip.muted = TRUE;
  tierce_edit_set_strip (project, KICK_ID, &strip);
  tierce_edit_set_in_parts (project, TRUE);
  tierce_edit_set_balance (project, -0.3, 1);
  tierce_view_toggle_unfolded (&view, KICK_ID);
  succeed (tierce_project_start_separating (project, view.visible, NULL));

  g_autoptr (TierceProject) both = reopen (project, &view, 5, TRUE);

  assert_state (both, 5, FALSE);
  g_assert_true (tierce_document_find_strip (tierce_project_get_document (both), KICK_ID)->muted);
  g_assert_true (tierce_view_is_unfolded (&view, KICK_ID));

  tierce_edit_remove_drums (both);

  g_autoptr (TierceProject) stale = reopen (both, &view, 2, TRUE);

  assert_state (stale, 2, TRUE);

  succeed (tierce_project_start_separating (stale, view.visible, NULL));
  g_object_unref (reopen (stale, &view, 2, FALSE));
}

static void
test_a_changed_recording_loses_its_drums (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_song (&view);
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, RATE);
  g_autofree char *other = fixture_write_wav ("other.wav", noise);

  g_bytes_unref (save (project, &view, "a.tierce"));

  g_autoptr (TierceDocument) changed =
      tierce_project_file_load (tierce_project_get_path (project), other, &view, NULL, NULL, NULL);

  g_assert_null (changed->drums);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (each_drag_of_the_balance_is_a_step);
  ADD_TEST (sources_share_what_the_drums_leave);
  ADD_TEST (new_settings_need_a_new_analysis);
  ADD_TEST (only_stems_that_show_are_mixed);
  ADD_TEST (pictures_show_the_stems);
  ADD_TEST (saving);
  ADD_TEST (a_changed_recording_loses_its_drums);
  return g_test_run ();
}
