#include "core/project/edits.h"
#include "core/project/explore-edits.h"
#include "core/project/explore-jobs.h"
#include "core/project/project-file.h"
#include "core/separate/paint.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 4000
#define RANK 8

static const TierceExploration *
get (TierceProject *project)
{
  return &tierce_project_get_document (project)->exploration;
}

/* The duet, decomposed, and in @n_groups if that is not 0. */
static TierceProject *
open_duet (TierceView *view, guint n_groups)
{
  g_autoptr (Duet) duet = duet_new (RATE, 1);
  g_autofree char *path = fixture_write_wav ("duet.wav", duet->mix);
  TierceProject *project = open_file (path, view);
  TierceDecompositionSettings settings = get (project)->settings;

  settings.rank = RANK;
  settings.max_iterations = 20;
  tierce_edit_set_decomposition_settings (project, &settings);
  succeed (tierce_project_start_decomposing (project));
  if (n_groups > 0)
    succeed (tierce_project_start_grouping (project, n_groups));
  return project;
}

static TierceComponentSet
only (guint component)
{
  TierceComponentSet set = { 0 };

  tierce_component_set_put (&set, component, TRUE);
  return set;
}

static void
test_decomposing_undoes_with_its_groups (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view, 2);
  const TierceDecomposition *first = get (project)->decomposition;
  TierceDecompositionSettings settings = get (project)->settings;

  g_assert_cmpuint (tierce_decomposition_get_rank (first), ==, RANK);
  g_assert_false (tierce_exploration_is_outdated (get (project)));
  settings.method = TIERCE_FACTORISATION_SVD;
  tierce_edit_set_decomposition_settings (project, &settings);
  g_assert_true (tierce_exploration_is_outdated (get (project)));

  /* Groups of the old components must not be given to the new ones. */
  tierce_project_start_decomposing (project);
  succeed (tierce_project_start_grouping (project, 3));
  g_assert_true (get (project)->decomposition != first);
  g_assert_null (get (project)->grouping);

  tierce_project_undo (project);
  g_assert_true (get (project)->decomposition == first);
  g_assert_cmpstr (get (project)->names[1], ==, "Group 2");
}

static void
test_editing_groups (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view, 0);
  const TierceComponentSet third = only (2);
  const TierceComponentSet fifth = only (4);
  g_autoptr (GError) error = NULL;

  g_assert_true (tierce_edit_add_group (project, &third, NULL));
  g_assert_cmpuint (tierce_grouping_count_members (get (project)->grouping, 0), ==, RANK - 1);
  g_assert_true (tierce_edit_add_group (project, &fifth, NULL));
  g_assert_true (tierce_edit_rename_group (project, 2, " Oboe\n", NULL));
  g_assert_false (tierce_edit_rename_group (project, 0, "OBOE", &error));
  assert_error_says (&error, "already");
  g_assert_false (tierce_edit_rename_group (project, 0, " ", &error));
  assert_error_says (&error, "needs a name");

  const guint n_steps = tierce_project_get_n_steps (project);
  const TierceColour colour = get (project)->colours[2];

  tierce_edit_move_components (project, &third, 1);
  tierce_edit_move_components (project, &third, 7);
  g_assert_cmpuint (tierce_project_get_n_steps (project), ==, n_steps);

  tierce_edit_remove_group (project, 1);
  g_assert_cmpuint (tierce_grouping_get_group (get (project)->grouping, 2), ==, 0);
  g_assert_cmpuint (tierce_grouping_get_group (get (project)->grouping, 4), ==, 1);
  g_assert_cmpstr (get (project)->names[1], ==, "Oboe");
  g_assert_cmphex (get (project)->colours[1], ==, colour);
  g_assert_null (get (project)->names[2]);
  tierce_edit_move_components (project, &third, 1);
  g_assert_cmpuint (tierce_grouping_count_members (get (project)->grouping, 1), ==, 2);
  tierce_edit_remove_group (project, 0);
  g_assert_cmpstr (get (project)->names[0], ==, "Oboe");
  tierce_edit_remove_group (project, 0);
  g_assert_null (get (project)->grouping);

  while (tierce_project_get_n_steps (project) > n_steps)
    tierce_project_undo (project);
  g_assert_cmpuint (tierce_grouping_get_group (get (project)->grouping, 2), ==, 1);
  while (tierce_edit_add_group (project, &third, &error))
    continue;
  assert_error_says (&error, "at most");
  g_assert_cmpuint (tierce_exploration_get_n_groups (get (project)), ==, TIERCE_MAX_GROUPS);
}

static void
test_groups_become_sources (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view, 2);
  const guint id = tierce_edit_add_source (project, "group 1", NULL);

  tierce_edit_add_mark (project, id, (TierceSpan){ 10, 20 });

  TierceDocument *painted = tierce_document_copy (tierce_project_get_document (project));
  const TiercePatch all =
      tierce_patch_between (tierce_recording_get_span (painted->recording), 1.0, RATE);

  g_assert_true (tierce_marks_paint (painted->marks, 0, &all, 1, NULL));
  tierce_project_commit (project, painted, "Paint", 0);
  succeed (tierce_project_start_making_sources (project, FALSE));

  const TierceDocument *kept = tierce_project_get_document (project);

  g_assert_cmpuint (tierce_marks_get_n_sources (kept->marks), ==, 3);
  g_assert_cmpint (tierce_spans_get (tierce_marks_get (kept->marks, 0)->spans, 0).end, ==, 20);
  g_assert_cmpstr (tierce_marks_get (kept->marks, 1)->name, ==, "Group 1 (2)");
  g_assert_true (tierce_region_equal (tierce_marks_get (kept->marks, 0)->paint,
                                      tierce_marks_get (painted->marks, 0)->paint));
  g_assert_cmphex (kept->strips[1].colour, !=, kept->strips[0].colour);

  succeed (tierce_project_start_making_sources (project, TRUE));

  const TierceDocument *replaced = tierce_project_get_document (project);

  g_assert_cmpuint (tierce_marks_get_n_sources (replaced->marks), ==, 2);
  g_assert_cmpint (tierce_marks_find (replaced->marks, id), <, 0);
  for (guint i = 0; i < 2; i++)
    {
      g_assert_cmpstr (tierce_marks_get (replaced->marks, i)->name, ==, get (project)->names[i]);
      g_assert_cmpuint (tierce_region_get_count (tierce_marks_get (replaced->marks, i)->paint), >,
                        0);
      g_assert_cmphex (replaced->strips[i].colour, ==, get (project)->colours[i]);
      g_assert_cmpuint (tierce_spans_get_count (tierce_marks_get (replaced->marks, i)->spans), >,
                        0);
    }
  tierce_project_undo (project);
  g_assert_true (tierce_project_get_document (project) == kept);
}

static void
test_what_is_lit_is_heard (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view, 2);
  const TierceFactorScene scene = tierce_exploration_get_scene (get (project), &view.explore);
  guint track = 0;

  g_assert_null (tierce_exploration_make_tracks (get (project), &view.explore, &track));
  view.explore.lit = only (RANK);
  g_assert_null (tierce_exploration_make_tracks (get (project), &view.explore, &track));
  view.explore.lit = tierce_factor_scene_get_members (&scene, 1);

  g_autoptr (TierceTracks) stems =
      tierce_exploration_make_tracks (get (project), &view.explore, &track);

  g_assert_cmpuint (tierce_tracks_get_count (stems), ==, 3);
  g_assert_cmpuint (track, ==, 2);
  view.explore.hears_all = TRUE;
  g_assert_null (tierce_exploration_make_tracks (get (project), &view.explore, &track));
}

static void
test_saving (void)
{
  TierceView view;
  TierceView seen;
  g_autoptr (TierceProject) project = open_duet (&view, 2);

  g_assert_true (tierce_edit_rename_group (project, 1, "Flûte <&>", NULL));
  view.explore =
      (TierceExploreView){ TIERCE_FACTOR_LAYER_RESIDUAL, TIERCE_COMPONENT_ORDER_ENTRY, TRUE, TRUE };

  g_autoptr (GBytes) first = save (project, &view, "work.tierce");
  g_autoptr (TierceProject) again = open_file (tierce_project_get_path (project), &seen);
  g_autoptr (GBytes) second = save (again, &seen, "work.tierce");

  g_assert_true (tierce_explore_view_equal (&view.explore, &seen.explore));
  g_assert_true (tierce_grouping_equal (get (project)->grouping, get (again)->grouping));
  g_assert_cmpstr (get (again)->names[1], ==, "Flûte <&>");
  assert_matrices_equal (
      tierce_decomposition_get_components (get (project)->decomposition)->activations,
      tierce_decomposition_get_components (get (again)->decomposition)->activations);
  g_assert_true (g_bytes_equal (first, second));

  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, RATE);
  g_autofree char *other = fixture_write_wav ("other.wav", noise);
  g_autoptr (TierceDocument) changed =
      tierce_project_file_load (tierce_project_get_path (project), other, &seen, NULL, NULL, NULL);

  g_assert_null (changed->exploration.decomposition);
  g_assert_cmpuint (changed->exploration.settings.rank, ==, RANK);
}

static void
test_damaged_groups_are_refused (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view, 2);
  g_autofree char *path = fixture_path ("work.tierce");

  for (int damage = 0; damage < 2; damage++)
    {
      g_autoptr (TierceContainer) container =
          tierce_project_file_pack (tierce_project_get_document (project), &view, path);
      JsonArray *groups = json_object_get_array_member (
          json_object_get_object_member (tierce_container_get_manifest (container), "explore"),
          "groups");
      g_autoptr (GError) error = NULL;

      if (damage == 0)
        json_array_remove_element (groups, 1);
      else
        json_object_set_string_member (json_array_get_object_element (groups, 1), "name",
                                       "GROUP 1");
      g_assert_true (tierce_write_file (path, tierce_container_encode (container), NULL, NULL));
      g_assert_null (tierce_project_file_load (path, NULL, &view, NULL, NULL, &error));
      assert_error_says (&error, damage == 0 ? "groups" : "name");
    }
}

static gboolean
has_file (const char *name)
{
  g_autofree char *path = fixture_path (name);

  return g_file_test (path, G_FILE_TEST_IS_REGULAR);
}

static void
test_exporting (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_duet (&view, 2);
  g_autofree char *folder = fixture_path ("out");

  g_assert_false (
      tierce_project_can_export_exploration (project, &view, TIERCE_EXPLORE_EXPORT_LIT));
  view.explore.lit = only (2);
  g_assert_true (tierce_edit_rename_group (project, 0, "Bass", NULL));
  succeed (tierce_project_start_exporting_exploration (project, &view, TIERCE_EXPLORE_EXPORT_LIT,
                                                       folder, TIERCE_AUDIO_FORMAT_FLAC_16, FALSE));
  g_assert_true (has_file ("out/component-003.flac"));
  g_assert_false (has_file ("out/component-001.flac"));
  for (TierceExploreExport what = 0; tierce_explore_exports[what].name != NULL; what++)
    succeed (tierce_project_start_exporting_exploration (project, &view, what, folder,
                                                         TIERCE_AUDIO_FORMAT_WAV_16, TRUE));
  g_assert_true (has_file ("out/Bass.wav") && has_file ("out/component-008.wav")
                 && has_file ("out/h.npy") && has_file ("out/activations.csv"));

  g_autoptr (TierceJob) again = g_object_ref (tierce_project_start_exporting_exploration (
      project, &view, TIERCE_EXPLORE_EXPORT_GROUPS, folder, TIERCE_AUDIO_FORMAT_WAV_16, FALSE));

  tierce_jobs_wait ();
  g_assert_error (tierce_job_get_error (again), G_IO_ERROR, G_IO_ERROR_EXISTS);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (decomposing_undoes_with_its_groups);
  ADD_TEST (editing_groups);
  ADD_TEST (groups_become_sources);
  ADD_TEST (what_is_lit_is_heard);
  ADD_TEST (saving);
  ADD_TEST (damaged_groups_are_refused);
  ADD_TEST (exporting);
  return g_test_run ();
}
