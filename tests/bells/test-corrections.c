#include "tests/support/bell-marking.h"
#include "tests/support/chimes.h"
#include "tests/support/fixtures.h"

/* Five bells, each struck twice; from the lowest, they are first heard in notes 0, 3, 1, 2 and 5.
 */
#define TUNE "G5:1 B5 D6 A5 G5 E6 B5 A5 E6 D6"
#define BEAT_SECONDS 0.3

static void
assert_ids_unique (const TierceScore *score)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < score->bells->len + score->notes->len; i++)
    {
      const guint id = i < score->bells->len ? tierce_score_bell (score, i)->id
                                             : tierce_score_note (score, i - score->bells->len)->id;

      g_assert_true (g_hash_table_add (ids, GUINT_TO_POINTER (id)));
      g_assert_cmpuint (id, <, score->next_id);
    }
}

static void
delete_bell (TierceScore *score, TierceBell *bell, guint heir_id)
{
  bell->is_deleted = TRUE;
  bell->merged_into = heir_id;
  for (guint i = score->notes->len; i-- > 0;)
    if (tierce_score_note (score, i)->bell_id == bell->id)
      g_array_remove_index (score->notes, i);
}

static void
check_corrections_survive (TierceBellMethod method)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, 0.4);
  const TierceBellSettings settings = { method };
  g_autoptr (TierceScore) earlier =
      tierce_transcribe (chimes->recording, &settings, NULL, NULL, NULL, NULL);

  assert_transcribed (chimes->truth, earlier);

  TierceBell *bells = tierce_score_bell (earlier, 0);
  TierceNote *nudged = tierce_score_note (earlier, 0);

  nudged->onset += earlier->rate / 50;
  nudged->is_confirmed = TRUE;

  const TierceNote confirmed = *nudged;

  bells[0].is_kept = TRUE;
  bells[0].name = g_strdup ("Tenor");
  bells[0].pitch_hz /= 2.0;
  g_array_append_vals (earlier->rejected, tierce_score_note (earlier, 3), 1);
  g_array_remove_index (earlier->notes, 3);
  delete_bell (earlier, &bells[2], bells[3].id);
  delete_bell (earlier, &bells[4], 0);
  earlier->metre = (TierceMetre){ 90.0, 3 };

  g_autoptr (TierceScore) again =
      tierce_transcribe (chimes->recording, &settings, earlier, NULL, NULL, NULL);

  assert_ids_unique (again);
  g_assert_cmpuint (tierce_score_get_n_rows (again), ==, 3);
  g_assert_cmpstr (tierce_score_find_bell (again, bells[0].id)->name, ==, "Tenor");
  g_assert_cmpfloat (tierce_score_find_bell (again, bells[0].id)->pitch_hz, ==, bells[0].pitch_hz);
  g_assert_cmpint (tierce_score_find_note (again, confirmed.id)->onset, ==, confirmed.onset);
  g_assert_cmpuint (tierce_score_count_strikes (again, bells[0].id), ==, 2);
  g_assert_cmpuint (tierce_score_count_strikes (again, bells[1].id), ==, 1);
  g_assert_cmpuint (tierce_score_count_strikes (again, bells[3].id), ==, 4);
  g_assert_cmpuint (again->notes->len, ==, 7);
  g_assert_cmpuint (again->rejected->len, ==, 1);
  g_assert_cmpuint (again->metre.beats_per_bar, ==, 3);
}

static void
test_corrections_survive_the_default_method (void)
{
  check_corrections_survive (TIERCE_BELL_METHOD_STRIKES);
}

static void
test_corrections_survive_the_published_method (void)
{
  check_corrections_survive (TIERCE_BELL_METHOD_PAPER);
}

static void
test_a_wrong_note_does_not_spoil_its_bell (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);
  g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, NULL);
  const guint id = tierce_score_bell (score, 4)->id;
  g_autoptr (TierceMatrix) before = tierce_matrix_ref (tierce_score_bell (score, 4)->spectrum);
  double likeness = 0.0;

  tierce_score_add_note (score, tierce_score_note (score, 1)->onset + score->rate / 8, id)
      ->is_confirmed = TRUE;
  for (int round = 0; round < 3; round++)
    {
      g_autoptr (TierceScore) earlier = score;

      score = transcribe_plainly (chimes->recording, earlier);
    }
  for (gsize bin = 0; bin < tierce_matrix_get_size (before); bin++)
    likeness += before->values[bin] * tierce_score_find_bell (score, id)->spectrum->values[bin];
  g_assert_cmpfloat (likeness, >, 0.98);
  g_assert_cmpuint (score->notes->len, ==, 11);
}

static void
test_bells_without_spectra_learn_them (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);
  g_autoptr (TierceScore) earlier = tierce_score_new (chimes->truth->rate);

  /* One is known by a confirmed note under a pitch of the user's, and one by its pitch alone. */
  const guint by_note = tierce_score_add_bell (earlier, 100.0)->id;
  const guint by_pitch =
      tierce_score_add_bell (earlier, tierce_score_bell (chimes->truth, 4)->pitch_hz)->id;

  tierce_score_find_bell (earlier, by_pitch)->is_kept = TRUE;
  tierce_score_add_note (earlier, tierce_score_note (chimes->truth, 0)->onset, by_note)
      ->is_confirmed = TRUE;

  g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, earlier);

  g_assert_cmpuint (score->bells->len, ==, 5);
  g_assert_cmpuint (score->notes->len, ==, 10);
  g_assert_cmpuint (tierce_score_count_strikes (score, by_note), ==, 2);
  g_assert_cmpuint (tierce_score_count_strikes (score, by_pitch), ==, 2);
  g_assert_nonnull (tierce_score_find_bell (score, by_note)->spectrum);
  g_assert_cmpuint (tierce_score_find_bell (score, by_note)->n_partials, >=, 5);
}

static void
test_saved_bells_part_chords_and_ignore_noise (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);
  g_autoptr (TierceScore) saved = transcribe_plainly (chimes->recording, NULL);
  TierceScore *truth = chimes->truth;

  g_array_set_size (saved->notes, 0);
  for (guint i = 0; i < saved->bells->len; i++)
    tierce_score_bell (saved, i)->is_kept = TRUE;

  /* No bell is ever heard alone. */
  g_array_set_size (truth->notes, 0);
  for (guint i = 0; i < 8; i++)
    tierce_score_add_note (truth, (gint64) (1 + i / 2) * truth->rate / 2,
                           tierce_score_bell (truth, i % 4)->id);
  chimes_ring (chimes);

  g_autoptr (TierceScore) alone = transcribe_plainly (chimes->recording, NULL);
  g_autoptr (TierceScore) helped = transcribe_plainly (chimes->recording, saved);
  g_autoptr (TierceRecording) noise = fixture_noise (48000, 1, 100000);
  g_autoptr (TierceScore) of_noise = transcribe_plainly (noise, saved);

  g_assert_cmpfloat (mark_notes (truth, alone).recall, <, 1.0);
  assert_transcribed (truth, helped);
  g_assert_cmpuint (of_noise->notes->len, ==, 0);
  g_assert_cmpuint (of_noise->bells->len, ==, 5);
}

static void
test_a_bell_is_made_from_a_strike (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);
  g_autoptr (TierceScore) score = tierce_score_new (chimes->truth->rate);
  g_autoptr (GError) error = NULL;
  const TierceNote *strike = tierce_score_note (chimes->truth, 2);
  const guint id =
      tierce_score_add_struck_bell (score, chimes->recording, strike->onset + 500, NULL, &error);

  g_assert_no_error (error);
  g_assert_true (tierce_score_find_bell (score, id)->is_kept);
  g_assert_cmpfloat_with_epsilon (tierce_score_find_bell (score, id)->pitch_hz,
                                  tierce_score_find_bell (chimes->truth, strike->bell_id)->pitch_hz,
                                  5.0);

  g_assert_cmpuint (
      tierce_score_add_struck_bell (score, chimes->recording, score->rate / 4, NULL, &error), ==,
      0);
  assert_error_says (&error, "No bell");
  g_assert_cmpuint (tierce_score_add_struck_bell (score, chimes->recording, -1, NULL, &error), ==,
                    0);
  assert_error_says (&error, "No bell");

  g_autoptr (TierceScore) again = transcribe_plainly (chimes->recording, score);

  assert_transcribed (chimes->truth, again);
  g_assert_cmpuint (tierce_score_count_strikes (again, id), ==, 2);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (corrections_survive_the_default_method);
  ADD_TEST (corrections_survive_the_published_method);
  ADD_TEST (a_wrong_note_does_not_spoil_its_bell);
  ADD_TEST (bells_without_spectra_learn_them);
  ADD_TEST (saved_bells_part_chords_and_ignore_noise);
  ADD_TEST (a_bell_is_made_from_a_strike);
  return g_test_run ();
}
