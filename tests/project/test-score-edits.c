#include <math.h>

#include "core/bells/score-file.h"
#include "core/project/project-file.h"
#include "core/project/score-edits.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define N_BELLS 4
#define N_NOTES 20

/* Bells 1 to 4, from the lowest, are struck in turn every 1,000 frames by notes 5 to 24. */
static TierceProject *
make_project (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, (gsize) 3 * RATE);
  g_autofree char *path = fixture_write_wav ("noise.wav", noise);
  g_autoptr (TierceDocument) document = tierce_document_new (path, NULL, NULL, NULL);
  TierceScore *score = document->score = tierce_score_new (RATE);

  for (int i = 0; i < N_BELLS; i++)
    {
      TierceBell *bell = tierce_score_add_bell (score, 440.0 + 100.0 * i);

      bell->partials[bell->n_partials++] = (TiercePartial){ bell->pitch_hz, 0.5f, 0.01f };
      bell->spectrum = tierce_matrix_new (1, 7);
    }
  for (guint i = 0; i < N_NOTES; i++)
    tierce_score_add_note (score, (gint64) 1000 * (i + 1), 1 + i % N_BELLS)->alternatives[0] =
        1 + (i + 1) % N_BELLS;
  return tierce_project_new (document, NULL);
}

static const TierceScore *
get_score (TierceProject *project)
{
  return tierce_project_get_document (project)->score;
}

static GArray *
make_ids (guint first, guint second)
{
  const guint ids[] = { first, second };

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (guint)), ids, G_N_ELEMENTS (ids));
}

static void
test_a_correction_confirms_the_new_place_and_rejects_the_old (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autoptr (GArray) ids = make_ids (5, 0);

  tierce_edit_assign_notes (project, ids, 2);

  const TierceNote *note = tierce_score_find_note (get_score (project), 5);

  g_assert_true (note->is_confirmed);
  g_assert_cmpuint (note->bell_id, ==, 2);
  g_assert_cmpuint (note->alternatives[0], ==, 1);
  g_assert_cmpuint (g_array_index (get_score (project)->rejected, TierceNote, 0).bell_id, ==, 1);

  /* Changing one's mind lifts the rejection. */
  tierce_edit_assign_notes (project, ids, 1);
  g_assert_cmpuint (get_score (project)->rejected->len, ==, 1);
  g_assert_cmpuint (g_array_index (get_score (project)->rejected, TierceNote, 0).bell_id, ==, 2);
}

static void
test_notes_move_together_as_far_as_all_can (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autoptr (GArray) ids = make_ids (5, 7);

  tierce_edit_move_notes (project, ids, -5000, 3);
  g_assert_cmpint (tierce_score_find_note (get_score (project), 5)->onset, ==, 0);
  g_assert_cmpint (tierce_score_find_note (get_score (project), 7)->onset, ==, 2000);
  g_assert_cmpuint (tierce_score_find_note (get_score (project), 5)->bell_id, ==, 2);
  g_assert_cmpuint (tierce_score_find_note (get_score (project), 7)->bell_id, ==, 4);
}

static void
test_merging_joins_twins_and_follows_chains (void)
{
  g_autoptr (TierceProject) project = make_project ();

  tierce_edit_add_note (project, 1010, 2);
  tierce_edit_merge_bell (project, 1, 2);
  g_assert_cmpuint (tierce_score_count_strikes (get_score (project), 2), ==, 10);
  g_assert_true (tierce_score_note (get_score (project), 0)->is_confirmed);
  tierce_edit_merge_bell (project, 2, 3);
  g_assert_cmpuint (tierce_score_find_bell (get_score (project), 1)->merged_into, ==, 3);
  tierce_edit_delete_bell (project, 3);
  g_assert_cmpuint (tierce_score_get_n_rows (get_score (project)), ==, 1);
  g_assert_cmpuint (get_score (project)->notes->len, ==, 5);
}

static void
test_retuning (void)
{
  static const struct
  {
    const char *text;
    double hz;
  } cases[] = { { "a5", 880.0 },
                { "Bb3", 233.08 },
                { "b3", 246.94 },
                { "F♯5 -12", 734.88 },
                { "1234,5 Hz", 1234.5 } };
  g_autoptr (TierceProject) project = make_project ();
  GError *error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_true (tierce_edit_retune_bell (project, 1, cases[i].text, NULL));
      g_assert_cmpfloat_with_epsilon (tierce_score_find_bell (get_score (project), 1)->pitch_hz,
                                      cases[i].hz, 0.01);
    }
  g_assert_cmpint (tierce_score_find_row (get_score (project), 1), ==, N_BELLS - 1);
  g_assert_false (tierce_edit_retune_bell (project, 1, "H9", &error));
  assert_error_says (&error, "“H9” is not a bell's pitch");
}

static GBytes *
save (const TierceDocument *document, const char *path)
{
  const TierceView view = tierce_view_default (document->recording);
  g_autoptr (GFile) file = g_file_new_for_path (path);

  g_assert_true (tierce_project_file_save (document, &view, path, NULL));
  return g_file_load_bytes (file, NULL, NULL, NULL);
}

static void
edit_at_random (TierceProject *project, GRand *generator)
{
  const TierceScore *score = get_score (project);
  g_autoptr (GArray) ids =
      make_ids ((guint) g_rand_int_range (generator, 1, (gint32) score->next_id),
                (guint) g_rand_int_range (generator, 1, (gint32) score->next_id));
  const guint bell_id =
      tierce_score_get_row (
          score, (guint) g_rand_int_range (generator, 0, (gint32) tierce_score_get_n_rows (score)))
          ->id;

  switch (g_rand_int_range (generator, 0, 8))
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
      tierce_edit_move_notes (project, ids, g_rand_int_range (generator, -9000, 9000),
                              g_rand_int_range (generator, -3, 4));
      break;
    case 4:
      tierce_edit_rename_bell (project, bell_id, g_rand_boolean (generator) ? "<b>\"=1" : "");
      break;
    case 5:
      tierce_edit_merge_bell (project, 1, bell_id);
      break;
    default:
      tierce_edit_add_note (project, g_rand_int_range (generator, 0, 3 * RATE), bell_id);
    }
}

static void
test_random_corrections_undo_and_reopen (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceProject) project = make_project ();
  g_autofree char *path = fixture_path ("a.tierce");
  g_autoptr (GBytes) first = save (tierce_project_get_document (project), path);
  TierceView view;

  for (int i = 0; i < 300; i++)
    edit_at_random (project, generator);
  tierce_edit_set_metre (project, (TierceMetre){ 96.5, 3 });

  g_autoptr (GBytes) last = save (tierce_project_get_document (project), path);
  g_autoptr (TierceDocument) reopened =
      tierce_project_file_load (path, NULL, &view, NULL, NULL, NULL);
  g_autoptr (GBytes) saved_again = save (reopened, path);

  while (tierce_project_get_undo_label (project) != NULL)
    tierce_project_undo (project);

  g_autoptr (GBytes) undone = save (tierce_project_get_document (project), path);

  g_assert_false (g_bytes_equal (first, last));
  g_assert_true (g_bytes_equal (last, saved_again));
  g_assert_true (g_bytes_equal (first, undone));
}

static void
test_saved_bells_are_kept_and_have_no_notes (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autoptr (GBytes) bytes = tierce_bells_encode (get_score (project));
  g_autofree char *path = fixture_write ("a.tierce-bells", g_bytes_get_data (bytes, NULL),
                                         (gssize) g_bytes_get_size (bytes));
  g_autoptr (TierceScore) bells = tierce_bells_load (path, NULL);

  g_assert_cmpuint (bells->notes->len, ==, 0);
  g_assert_cmpuint (bells->bells->len, ==, N_BELLS);
  g_assert_true (tierce_score_bell (bells, 3)->is_kept);
  g_assert_cmpuint (tierce_score_bell (bells, 3)->spectrum->n_columns, ==, 7);
}

static void
test_notes_ring_on_the_right_ear (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autoptr (TierceTracks) tracks =
      tierce_document_make_bell_tracks (tierce_project_get_document (project), TRUE);
  g_autoptr (TierceMatrix) sound = tierce_tracks_render_stereo (tracks, (TierceSpan){ 2020, 2200 });

  for (gsize i = 0; i < sound->n_rows; i++)
    {
      const double seconds = (20.0 + (double) i) / RATE;
      const float *frame = tierce_matrix_row (sound, i);

      g_assert_cmpfloat (frame[0], !=, 0.0f);
      g_assert_cmpfloat (fabsf (frame[1]) + fabsf (frame[2]), ==, 0.0f);
      g_assert_cmpfloat_with_epsilon (
          frame[3], 0.5 * exp (-seconds / 0.01) * sin (2.0 * G_PI * 540.0 * seconds), 1e-5);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_correction_confirms_the_new_place_and_rejects_the_old);
  ADD_TEST (notes_move_together_as_far_as_all_can);
  ADD_TEST (merging_joins_twins_and_follows_chains);
  ADD_TEST (retuning);
  ADD_TEST (random_corrections_undo_and_reopen);
  ADD_TEST (saved_bells_are_kept_and_have_no_notes);
  ADD_TEST (notes_ring_on_the_right_ear);
  return g_test_run ();
}
