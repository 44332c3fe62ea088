#include "core/project/edits.h"
#include "core/project/paint-edits.h"
#include "core/project/paint-follower.h"
#include "core/project/paint-jobs.h"
#include "core/separate/paint.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 4000
#define LOW_ID 1
#define HIGH_ID 2

/* Where both play. */
static const TiercePatch box = { { 26000, 30000 }, 200, 400 };
static const TiercePatch other_box = { { 28000, 32000 }, 300, 600 };

static TierceProject *
open_duet (TierceView *view)
{
  g_autoptr (Duet) duet = duet_new (RATE, 1);
  g_autofree char *path = fixture_write_wav ("duet.wav", duet->mix);
  TierceProject *project = open_file (path, view);
  TierceSeparationSettings settings = tierce_project_get_document (project)->settings;

  settings.n_starts = 1;
  tierce_edit_set_settings (project, &settings);
  g_assert_true (tierce_edit_import_marks (project, duet->marks, NULL));
  return project;
}

static const TierceMarks *
get_marks (TierceProject *project)
{
  return tierce_project_get_document (project)->marks;
}

static void
paint (TierceProject *project, guint id, TiercePatch patch)
{
  g_assert_true (tierce_edit_paint (project, id, &patch, 1, NULL));
}

static int
find_paint (TierceProject *project, gint64 position, double hz)
{
  return tierce_marks_find_paint (get_marks (project), position, hz);
}

static void
settle (void)
{
  while (g_main_context_iteration (NULL, FALSE))
    ;
  tierce_jobs_wait ();
}

static void
test_each_gesture_is_one_step (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  const guint n_steps = tierce_project_get_n_steps (project);

  paint (project, LOW_ID, box);
  paint (project, HIGH_ID, other_box);
  g_assert_cmpint (find_paint (project, 27000, 350), ==, 0);
  g_assert_cmpint (find_paint (project, 29000, 350), ==, 1);

  /* None of these changes anything. */
  paint (project, HIGH_ID, other_box);
  paint (project, 99, box);
  paint (project, TIERCE_NO_SOURCE, (TiercePatch){ { 0, 100 }, 0, 100 });
  paint (project, LOW_ID, (TiercePatch){ { 90000, 99000 }, 0, 100 });
  g_assert_cmpuint (tierce_project_get_n_steps (project), ==, n_steps + 2);

  paint (project, TIERCE_NO_SOURCE, box);
  g_assert_cmpint (find_paint (project, 29000, 350), ==, -1);
  tierce_project_undo (project);
  tierce_edit_clear_paint (project, LOW_ID);
  g_assert_cmpint (find_paint (project, 27000, 350), ==, -1);
  g_assert_cmpint (find_paint (project, 29000, 350), ==, 1);
  tierce_edit_clear_paint (project, TIERCE_NO_SOURCE);
  g_assert_cmpuint (tierce_marks_count_paint (get_marks (project)), ==, 0);
  g_assert_cmpuint (tierce_project_get_n_steps (project), ==, n_steps + 4);
}

static void
test_a_mark_keeps_its_band_until_it_is_lifted (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  const guint id = tierce_edit_add_source (project, NULL, NULL);
  const TiercePatch moved = { { 5000, 6000 }, 100, 300 };

  tierce_edit_add_mark (project, id, (TierceSpan){ 1000, 2000 });
  tierce_edit_set_band (project, id, (TiercePatch){ { 0, 9000 }, 100, 300 });
  tierce_edit_change_mark (project, id, (TierceSpan){ 1000, 2000 }, moved.span);

  const TierceRegion *bands = tierce_marks_get (get_marks (project), 2)->bands;

  g_assert_cmpuint (tierce_region_get_count (bands), ==, 1);
  g_assert_true (tierce_patch_equal (*tierce_region_get_patches (bands), moved));
  tierce_edit_set_band (project, id, tierce_patch_over (moved.span));
  g_assert_false (tierce_marks_have_guidance (get_marks (project)));
  g_assert_cmpstr (tierce_project_get_undo_label (project), ==, "Remove Band");
}

static void
test_paint_is_saved_exported_and_imported (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  g_autofree char *project_path = fixture_path ("painted.tierce");
  g_autofree char *labels_path = fixture_path ("paint.txt");

  paint (project, LOW_ID, box);
  paint (project, HIGH_ID, other_box);
  tierce_edit_set_hints (project, LOW_ID, (TierceHints){ TIERCE_SOURCE_PITCHED, 40, 60 });
  g_bytes_unref (save (project, &view, "painted.tierce"));
  succeed (tierce_project_start_exporting_paint (project, labels_path));

  g_autoptr (TierceProject) reopened = open_file (project_path, &view);

  g_assert_true (tierce_marks_equivalent (get_marks (reopened), get_marks (project)));
  paint (reopened, LOW_ID, (TiercePatch){ { 0, 100 }, 0, 100 });
  tierce_edit_remove_source (reopened, HIGH_ID);
  succeed (tierce_project_start_importing_paint (reopened, labels_path));
  for (guint i = 0; i < 2; i++)
    g_assert_true (tierce_region_equal (tierce_marks_get (get_marks (reopened), i)->paint,
                                        tierce_marks_get (get_marks (project), i)->paint));
}

static void
count (guint *n_times)
{
  (*n_times)++;
}

static void
cancel (TiercePaintFollower *follower, TierceJob *job)
{
  tierce_job_cancel (job);
}

static void
assert_fresh (TierceProject *project, guint n_steps)
{
  settle ();
  g_assert_false (tierce_document_is_outdated (tierce_project_get_document (project)));
  g_assert_cmpuint (tierce_project_get_n_steps (project), ==, n_steps);
}

static void
test_the_stems_follow_the_paint_within_its_step (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view);
  g_autoptr (TiercePaintFollower) follower = tierce_paint_follower_new (project, &view);
  guint n_runs = 0;

  g_signal_connect_swapped (follower, "started", G_CALLBACK (count), &n_runs);
  succeed (tierce_project_start_separating (project, view.visible, NULL));

  const guint n_steps = tierce_project_get_n_steps (project);

  paint (project, LOW_ID, box);
  paint (project, HIGH_ID, other_box);
  assert_fresh (project, n_steps + 2);
  g_assert_cmpuint (n_runs, ==, 1);

  /* The first stroke never had stems of its own. */
  tierce_project_undo (project);
  assert_fresh (project, n_steps + 1);
  tierce_project_redo (project);
  assert_fresh (project, n_steps + 2);
  g_assert_cmpuint (n_runs, ==, 2);

  /* Marks wait for the user, as does a refresh that was cancelled. */
  tierce_edit_erase_marks (project, LOW_ID, (TierceSpan){ 0, 1000 });
  settle ();
  g_assert_cmpuint (n_runs, ==, 2);
  g_signal_connect (follower, "started", G_CALLBACK (cancel), NULL);
  tierce_edit_set_hints (project, LOW_ID, (TierceHints){ TIERCE_SOURCE_PITCHED });
  settle ();
  settle ();
  g_assert_cmpuint (n_runs, ==, 3);
  g_assert_true (tierce_document_is_outdated (tierce_project_get_document (project)));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (each_gesture_is_one_step);
  ADD_TEST (a_mark_keeps_its_band_until_it_is_lifted);
  ADD_TEST (paint_is_saved_exported_and_imported);
  ADD_TEST (the_stems_follow_the_paint_within_its_step);
  return g_test_run ();
}
