/* Random edits of every kind, on the kept project that has everything. */
#include "core/project/drum-edits.h"
#include "core/project/edits.h"
#include "core/project/explore-edits.h"
#include "core/project/paint-edits.h"
#include "core/project/project-file.h"
#include "core/project/score-edits.h"
#include "core/project/stop-edits.h"
#include "core/project/study-edits.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define N_FRAMES 6000
#define N_RUNS 4
#define N_EDITS 150
#define EDITS_PER_REOPENING 15

static GRand *generator;

static guint
pick (guint count)
{
  return (guint) g_rand_int_range (generator, 0, (gint32) count);
}

/* What takes a whole result away comes seldom, so that the other edits have something to change. */
static gboolean
seldom (void)
{
  return pick (5) == 0;
}

static double
pick_between (double low, double high)
{
  return g_rand_double_range (generator, low, high);
}

/* It may reach past the end. */
static TierceSpan
pick_span (void)
{
  const gint64 start = pick (N_FRAMES);

  return (TierceSpan){ start, start + pick (N_FRAMES / 2) };
}

static TiercePatch
pick_patch (void)
{
  const float low_hz = (float) pick_between (0, 1500);

  return (TiercePatch){ pick_span (), low_hz, low_hz + (float) pick_between (1, 1000) };
}

static const char *
pick_name (void)
{
  static const char *const names[] = { "", "../x", "=1+1", "<b>\"é\\", "a\tb\n", "LOW", "🔔" };

  return names[pick (G_N_ELEMENTS (names))];
}

static TierceStrip
pick_strip (void)
{
  return (TierceStrip){ pick (1 << 24), pick_between (-40, 20), (int) pick (2), (int) pick (2) };
}

static void
edit_sources (TierceProject *project, const TierceDocument *document)
{
  const guint id = pick (document->next_id);
  const TierceStrip strip = pick_strip ();
  const TierceSeparationSettings settings = { pick (2), 1 + pick (100), 1 + pick (20),
                                              pick_between (0, 9), g_rand_int (generator) };

  switch (pick (9))
    {
    case 0:
      tierce_edit_add_source (project, NULL, NULL);
      break;
    case 1:
      tierce_edit_remove_source (project, id);
      break;
    case 2:
      tierce_edit_rename_source (project, id, pick_name (), NULL);
      break;
    case 3:
      tierce_edit_set_strip (project, id, &strip);
      break;
    case 4:
      tierce_edit_erase_marks (project, id, pick_span ());
      break;
    case 5:
      tierce_edit_split_mark (project, id, pick (N_FRAMES));
      break;
    case 6:
      tierce_edit_change_mark (project, id, pick_span (), pick_span ());
      break;
    case 7:
      tierce_edit_set_settings (project, &settings);
      break;
    default:
      tierce_edit_add_mark (project, id, pick_span ());
    }
}

static void
edit_guidance (TierceProject *project, const TierceDocument *document)
{
  const guint id = pick (document->next_id);
  const TiercePatch patches[] = { pick_patch (), pick_patch () };

  switch (pick (8))
    {
    case 0:
      tierce_edit_clear_paint (project, id);
      break;
    case 1:
    case 2:
      tierce_edit_set_band (project, id, seldom () ? tierce_patch_over (pick_span ()) : *patches);
      break;
    case 3:
      tierce_edit_set_hints (
          project, id, (TierceHints){ pick (3), (int) (40 * pick (2)), (int) (90 * pick (2)) });
      break;
    default:
      g_assert_true (tierce_edit_paint (project, id, patches, G_N_ELEMENTS (patches), NULL));
    }
}

static void
edit_drums (TierceProject *project, const TierceDocument *document)
{
  const TierceStrip strip = pick_strip ();
  TierceDrumSettings settings = tierce_drum_settings_default (pick (2));

  for (const TierceDrumOption *option = tierce_drum_options; option->name != NULL; option++)
    tierce_drum_settings_set (&settings, option,
                              g_rand_int_range (generator, option->low, option->high + 1));
  switch (pick (5))
    {
    case 0:
      tierce_edit_set_drum_settings (project, &settings);
      break;
    case 1:
      tierce_edit_set_balance (project, pick_between (-1.5, 1.5), 1 + pick (2));
      break;
    case 2:
      tierce_edit_set_in_parts (project, !document->in_parts);
      break;
    case 3:
      tierce_edit_set_strip (project, TIERCE_FIRST_DRUM_ID + pick (TIERCE_N_DRUM_STEMS), &strip);
      break;
    default:
      if (seldom ())
        tierce_edit_remove_drums (project);
    }
}

static void
edit_notes (TierceProject *project, const TierceDocument *document)
{
  const TierceScore *score = document->score;

  if (tierce_score_get_n_rows (score) == 0)
    return;

  const guint bell_id = tierce_score_get_row (score, pick (tierce_score_get_n_rows (score)))->id;
  g_autoptr (GArray) ids =
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (guint)),
                           (guint[]){ pick (score->next_id), pick (score->next_id) }, 2);

  switch (pick (12))
    {
    case 0:
      tierce_edit_delete_notes (project, ids);
      break;
    case 1:
      tierce_edit_confirm_notes (project, ids);
      break;
    case 2:
      tierce_edit_assign_notes (project, ids, bell_id);
      break;
    case 3:
      tierce_edit_move_notes (project, ids, (gint64) pick (N_FRAMES) - 3000, (int) pick (3) - 1);
      break;
    case 4:
      tierce_edit_rename_bell (project, bell_id, pick_name ());
      break;
    case 5:
      g_assert_true (tierce_edit_retune_bell (project, bell_id, pick (2) ? "F#5 -12" : "C4", NULL));
      break;
    case 6:
      if (seldom ())
        tierce_edit_delete_bell (project, bell_id);
      else
        tierce_edit_merge_bell (project, 1, bell_id);
      break;
    case 7:
      tierce_edit_set_metre (project, (TierceMetre){ pick_between (20, 400), pick (17) });
      break;
    case 8:
      tierce_edit_set_bell_settings (project, &(TierceBellSettings){ pick (2), pick (5) });
      break;
    default:
      tierce_edit_add_note (project, pick (N_FRAMES), bell_id);
    }
}

static void
edit_stops (TierceProject *project, const TierceDocument *document)
{
  TierceStopSettings settings = document->stop_settings;

  settings.method = pick (2);
  settings.paper.lambda = pick_between (0, TIERCE_MAX_LAMBDA);
  switch (document->registration != NULL ? pick (6) : 0)
    {
    case 0:
      tierce_edit_set_stop_settings (project, &settings);
      break;
    case 1:
      tierce_edit_split_stop (project, pick (2), pick (N_FRAMES));
      break;
    case 2:
      tierce_edit_draw_stop (project, pick (2), pick_span ());
      break;
    case 3:
      if (seldom ())
        tierce_edit_clear_registration (project);
      break;
    default:
      tierce_edit_correct_stop (project, pick (2), pick_span (), pick_span ());
    }
}

static void
edit_exploration (TierceProject *project, const TierceDocument *document)
{
  const guint n_groups = tierce_exploration_get_n_groups (&document->exploration);
  const TierceDecompositionSettings settings = {
    pick (TIERCE_N_FACTORISATIONS), pick (500), 1 + pick (4), 1 + pick (99), 20 + pick (700),
    g_rand_int (generator)
  };
  TierceComponentSet members = { 0 };

  tierce_component_set_put (&members, pick (3), TRUE);
  switch (n_groups > 0 ? pick (5) : pick (2))
    {
    case 0:
      tierce_edit_set_decomposition_settings (project, &settings);
      break;
    case 1:
      tierce_edit_add_group (project, &members, NULL);
      break;
    case 2:
      tierce_edit_remove_group (project, pick (n_groups));
      break;
    case 3:
      tierce_edit_rename_group (project, pick (n_groups), pick_name (), NULL);
      break;
    default:
      tierce_edit_move_components (project, &members, pick (n_groups));
    }
}

static void
edit_study (TierceProject *project, const TierceDocument *document)
{
  const TierceCompareSettings settings = {
    .entrants = 1 + pick (TIERCE_ALL_ENTRANTS),
    .ranks = { 2, { pick (8), 8 + pick (8) } },
    .lengths = { 1, { 1 + pick (4) } },
    .n_iterations = 1 + pick (99),
    .n_seeds = 1 + pick (9),
    .seed = g_rand_int (generator),
    .soft_masks = (int) pick (2),
    .noise = pick (3),
    .noise_db = pick_between (TIERCE_MIN_NOISE_DB, TIERCE_MAX_NOISE_DB),
  };

  if (!seldom ())
    tierce_edit_set_compare_settings (project, &settings);
  else if (document->study->n_sources > 0)
    tierce_edit_remove_compared_source (project, pick (document->study->n_sources));
  else
    tierce_edit_clear_comparison (project);
}

static void
edit_at_random (TierceProject *project)
{
  static void (*const kinds[]) (TierceProject *, const TierceDocument *) = {
    edit_sources, edit_sources, edit_guidance, edit_guidance,    edit_drums,
    edit_notes,   edit_notes,   edit_stops,    edit_exploration, edit_study,
  };

  kinds[pick (G_N_ELEMENTS (kinds))](project, tierce_project_get_document (project));
}

static GBytes *
encode (const TierceDocument *document, const TierceView *view)
{
  g_autoptr (TierceContainer) container = tierce_project_file_pack (document, view, "/a.tierce");

  return tierce_container_encode (container);
}

static void
assert_encodes_as (const TierceDocument *document, const TierceView *view, GBytes *expected)
{
  g_autoptr (GBytes) bytes = encode (document, view);

  g_assert_true (g_bytes_equal (bytes, expected));
}

static void
assert_same_sound (const TierceDocument *a, const TierceDocument *b)
{
  const TierceStemSet stems[] = { tierce_document_get_stems (a, a->separation),
                                  tierce_document_get_stems (b, b->separation) };
  const TierceSpan span = { 2000, 3000 };
  g_autoptr (TierceMatrix) sound = tierce_stem_set_render (&stems[0], span);
  g_autoptr (TierceMatrix) same_sound = tierce_stem_set_render (&stems[1], span);
  g_autofree float *mix = tierce_recording_dup (a->recording, span);
  float gains[2][TIERCE_MAX_TRACKS] = { 0 };

  assert_matrices_equal (sound, same_sound);
  for (gsize i = 0; i < tierce_matrix_get_size (sound); i++)
    mix[i % sound->n_columns] -= same_sound->values[i];
  for (gsize i = 0; i < sound->n_columns; i++)
    g_assert_cmpfloat_with_epsilon (mix[i], 0.0, 1e-5);
  tierce_document_get_gains (a, &stems[0], gains[0]);
  tierce_document_get_gains (b, &stems[1], gains[1]);
  g_assert_cmpmem (gains[0], sizeof gains[0], gains[1], sizeof gains[1]);
}

static void
assert_same_notes (const TierceScore *a, const TierceScore *b)
{
  g_assert_cmpuint (a->notes->len, ==, b->notes->len);
  g_assert_cmpuint (a->rejected->len, ==, b->rejected->len);
  for (guint i = 0; i < a->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (a, i);
      const TierceNote *same = tierce_score_note (b, i);

      g_assert_cmpint (note->onset, ==, same->onset);
      g_assert_cmpuint (note->bell_id, ==, same->bell_id);
      g_assert_cmpint (note->is_confirmed, ==, same->is_confirmed);
    }
}

/* Comparing the files alone would miss what is never written. */
static void
assert_same_work (const TierceDocument *a, const TierceDocument *b)
{
  g_assert_true (tierce_marks_have_same_sources (a->marks, b->marks));
  g_assert_true (tierce_marks_equivalent (a->marks, b->marks));
  g_assert_true (tierce_separation_settings_equal (&a->settings, &b->settings));
  g_assert_true (tierce_drum_settings_equal (&a->drum_settings, &b->drum_settings));
  g_assert_true (tierce_stop_settings_equal (&a->stop_settings, &b->stop_settings));
  g_assert_true (tierce_compare_settings_equal (&a->study->settings, &b->study->settings));
  g_assert_true (
      tierce_decomposition_settings_equal (&a->exploration.settings, &b->exploration.settings));
  g_assert_true (tierce_grouping_equal (a->exploration.grouping, b->exploration.grouping));
  g_assert_true (tierce_study_has_same_sources (a->study, b->study));
  g_assert_cmpint (tierce_study_is_outdated (a->study), ==, tierce_study_is_outdated (b->study));
  g_assert_cmpint (tierce_document_is_outdated (a), ==, tierce_document_is_outdated (b));
  assert_same_notes (a->score, b->score);
  assert_same_sound (a, b);
}

static void
assert_reopens (const TierceDocument *document, const TierceView *view)
{
  g_autoptr (GBytes) bytes = encode (document, view);
  g_autofree char *path =
      fixture_write ("a.tierce", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
  g_autoptr (GError) error = NULL;
  TierceView same_view;
  g_autoptr (TierceDocument) reopened =
      tierce_project_file_load (path, NULL, &same_view, NULL, NULL, &error);

  g_assert_no_error (error);
  assert_encodes_as (reopened, &same_view, bytes);
  assert_same_work (document, reopened);
}

static void
run (void)
{
  TierceView view;
  g_autoptr (TierceProject) project = open_kept ("full-2.tierce", &view);
  g_autoptr (GPtrArray) steps = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);

  for (guint i = 0; i <= N_EDITS; i++)
    {
      if (i > 0)
        edit_at_random (project);

      const TierceDocument *document = tierce_project_get_document (project);

      g_ptr_array_set_size (steps, (int) tierce_project_get_n_steps (project));
      g_ptr_array_add (steps, encode (document, &view));
      if (i % EDITS_PER_REOPENING == 0)
        assert_reopens (document, &view);
    }
  g_assert_cmpuint (steps->len, >, N_EDITS / 3);
  for (guint i = steps->len - 1; i-- > 0;)
    {
      tierce_project_undo (project);
      assert_encodes_as (tierce_project_get_document (project), &view, steps->pdata[i]);
    }
  g_assert_false (tierce_project_is_modified (project));
  while (tierce_project_get_redo_label (project) != NULL)
    tierce_project_redo (project);
  assert_encodes_as (tierce_project_get_document (project), &view, steps->pdata[steps->len - 1]);
}

/* With -m slow, a hundred times as many. */
static void
test_random_edits_undo_redo_and_reopen (void)
{
  for (guint32 seed = 0; seed < (g_test_slow () ? 100 * N_RUNS : N_RUNS); seed++)
    {
      g_test_message ("Seed %u", seed);
      generator = g_rand_new_with_seed (seed);
      run ();
      g_clear_pointer (&generator, g_rand_free);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (random_edits_undo_redo_and_reopen);
  return g_test_run ();
}
