#include <math.h>

#include "core/audio/mono.h"
#include "core/base/parallel.h"
#include "core/bells/partials.h"
#include "core/examples/synth.h"
#include "tests/support/chimes.h"
#include "tests/support/fixtures.h"

#define TUNE "G5:1 B5 D6 A5 G5 E6 B5 A5 E6 D6"
#define BEAT_SECONDS 0.3
#define RATE TIERCE_SYNTH_RATE

static void
assert_same_sound (const TierceBell *truth, const TierceBell *bell)
{
  g_assert_cmpfloat_with_epsilon (bell->pitch_hz, truth->pitch_hz, 4.0);
  for (guint k = 0; k < truth->n_partials && truth->partials[k].hz < 10000.0; k++)
    {
      const TiercePartial *wanted = &truth->partials[k];
      const TiercePartial *nearest = bell->partials;

      for (guint i = 1; i < bell->n_partials; i++)
        if (fabs (bell->partials[i].hz - wanted->hz) < fabs (nearest->hz - wanted->hz))
          nearest = &bell->partials[i];
      g_assert_cmpfloat_with_epsilon (nearest->hz, wanted->hz, 3.0);
      /* The room and the beating blur both. */
      g_assert_cmpfloat (fabsf (log2f (nearest->amplitude / wanted->amplitude)), <, 1.0);
      g_assert_cmpfloat (fabsf (log2f (nearest->decay_seconds / wanted->decay_seconds)), <, 2.5);
    }
}

static void
test_a_tune_is_found_and_measured (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);
  g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, NULL);

  assert_transcribed (chimes->truth, score);
  g_assert_cmpint (score->profile, ==, TIERCE_PROFILE_CLOCK);
  for (guint i = 0; i < score->bells->len; i++)
    assert_same_sound (tierce_score_bell (chimes->truth, i), tierce_score_bell (score, i));
  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      guint place = 0;

      g_assert_cmpint (ABS (note->onset - tierce_score_note (chimes->truth, i)->onset), <,
                       RATE / 1000);
      g_assert_false (tierce_note_is_doubtful (note));
      g_assert_cmpint (tierce_score_find_row (score, note->alternatives[0]), >=, 0);
      g_assert_cmpuint (note->alternatives[0], !=, note->bell_id);
      while (place < score->strikes->len
             && g_array_index (score->strikes, gint64, place) != note->onset)
        place++;
      g_assert_cmpuint (place, <, score->strikes->len);
    }
}

static void
test_chords_and_grace_notes_are_heard (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE " G5:0 D6:1 E6:0.2 B5:0.8 A5:0 E6:1", BEAT_SECONDS);
  g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, NULL);

  assert_transcribed (chimes->truth, score);
}

static void
test_a_soft_blow_has_less_strength (void)
{
  g_autoptr (Chimes) chimes = chimes_new ("G5:1 D6 G5 D6 G5 D6 G5", 0.5);

  tierce_score_note (chimes->truth, 4)->strength = 0.5f;
  chimes_ring (chimes);

  g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, NULL);

  assert_transcribed (chimes->truth, score);
  for (guint i = 0; i < score->notes->len; i++)
    g_assert_cmpfloat_with_epsilon (tierce_score_note (score, i)->strength,
                                    tierce_score_note (chimes->truth, i)->strength, 0.25);
}

static void
test_each_kind_of_bell_is_recognised (void)
{
  static const double cents[][6] = {
    [TIERCE_PROFILE_CHURCH] = { -1205, 4, 312, 1200, 1895, 2440 },
    [TIERCE_PROFILE_HAND] = { 0, 1880, 2500, NAN },
    [TIERCE_PROFILE_BAR] = { -815, 340, 1200, 1875, 2430, 2895 },
  };

  for (TierceBellProfile profile = TIERCE_PROFILE_CHURCH; profile <= TIERCE_PROFILE_BAR; profile++)
    {
      g_autoptr (Chimes) chimes = chimes_new ("C5:1 F#5 D5 C5 D5 F#5", BEAT_SECONDS);

      for (guint i = 0; i < chimes->truth->bells->len; i++)
        {
          TierceBell *bell = tierce_score_bell (chimes->truth, i);
          guint k = 0;

          for (; k < 6 && !isnan (cents[profile][k]); k++)
            bell->partials[k] =
                (TiercePartial){ bell->pitch_hz * exp2 (cents[profile][k] / 1200.0), 0.05f, 0.8f };
          bell->n_partials = k;
        }
      chimes_ring (chimes);

      g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, NULL);

      g_assert_cmpint (score->profile, ==, profile);
      assert_transcribed (chimes->truth, score);
    }
}

static void
test_a_chosen_profile_is_used (void)
{
  g_autoptr (Chimes) chimes = chimes_new ("G5:1 D6", BEAT_SECONDS);
  const TierceBellSettings settings = { .profile = TIERCE_PROFILE_BAR };
  g_autoptr (TierceScore) score =
      tierce_transcribe (chimes->recording, &settings, NULL, NULL, NULL, NULL);

  g_assert_cmpint (score->profile, ==, TIERCE_PROFILE_BAR);
  g_assert_cmpuint (score->notes->len, ==, 2);
}

static void
test_rate_and_opposed_channels_do_not_matter (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);
  const guint rate = RATE / 2;
  const gsize n_frames = (gsize) tierce_recording_get_n_frames (chimes->recording) / 2;
  g_autofree float *mono =
      tierce_recording_dup_mono (chimes->recording, 0, rate, n_frames, NULL, NULL);
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (n_frames, 3);

  for (gsize i = 0; i < n_frames; i++)
    {
      tierce_matrix_row (sound, i)[1] = 0.001f * mono[i];
      tierce_matrix_row (sound, i)[2] = -0.001f * mono[i];
    }
  chimes->truth->rate = rate;
  for (guint i = 0; i < chimes->truth->notes->len; i++)
    tierce_score_note (chimes->truth, i)->onset /= 2;

  g_autoptr (TierceRecording) recording = fixture_recording (sound, rate);
  g_autoptr (TierceScore) score = transcribe_plainly (recording, NULL);

  g_assert_cmpuint (score->rate, ==, rate);
  assert_transcribed (chimes->truth, score);
}

static void
test_threads_do_not_change_the_result (void)
{
  g_autoptr (Chimes) chimes = chimes_new (TUNE, BEAT_SECONDS);

  tierce_parallel_set_n_threads (1);

  g_autoptr (TierceScore) one = transcribe_plainly (chimes->recording, NULL);

  tierce_parallel_set_n_threads (3);

  g_autoptr (TierceScore) three = transcribe_plainly (chimes->recording, NULL);

  tierce_parallel_set_n_threads (0);
  g_assert_cmpuint (one->notes->len, ==, three->notes->len);
  for (guint i = 0; i < one->notes->len; i++)
    {
      g_assert_cmpint (tierce_score_note (one, i)->onset, ==, tierce_score_note (three, i)->onset);
      g_assert_cmpfloat (tierce_score_note (one, i)->confidence, ==,
                         tierce_score_note (three, i)->confidence);
    }
  assert_matrices_equal (tierce_score_bell (one, 0)->spectrum,
                         tierce_score_bell (three, 0)->spectrum);
}

/* The recording is cut in two, and the sixth note falls on the cut. */
static void
test_a_long_recording_has_one_set_of_bells (void)
{
  g_autoptr (Chimes) chimes = chimes_new ("G5:1 B5 D6 G5 B5:26 D6:1 G5 E6 B5:25.5 E6", 1.0);
  const gint64 middle = tierce_recording_get_n_frames (chimes->recording) / 2;

  tierce_score_note (chimes->truth, 5)->onset = middle;
  chimes_ring (chimes);
  g_assert_cmpfloat (tierce_recording_get_seconds (chimes->recording), >, 60.0);

  g_autoptr (TierceScore) score = transcribe_plainly (chimes->recording, NULL);

  assert_transcribed (chimes->truth, score);
}

static void
assert_no_bells (const TierceRecording *recording)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (TierceScore) score =
      tierce_transcribe (recording, &(TierceBellSettings){ 0 }, NULL, warnings, NULL, NULL);

  g_assert_cmpuint (score->bells->len + score->notes->len, ==, 0);
  g_assert_cmpuint (warnings->len, ==, 1);
  g_assert_nonnull (strstr (warnings->pdata[0], "No bells"));
}

static void
test_silence_and_noise_have_no_bells (void)
{
  g_autoptr (TierceMatrix) zeros = tierce_matrix_new (RATE, 1);
  g_autoptr (TierceRecording) silence = fixture_recording (zeros, RATE);
  g_autoptr (TierceRecording) nothing = tierce_recording_new (RATE, 1);
  g_autoptr (TierceRecording) instant = fixture_noise (TIERCE_MAX_RATE, 1, 1);
  g_autoptr (TierceRecording) rumble = fixture_noise (TIERCE_MIN_RATE, 1, 2000);
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 2, (gsize) 3 * RATE);

  assert_no_bells (silence);
  assert_no_bells (nothing);
  assert_no_bells (instant);
  assert_no_bells (rumble);
  assert_no_bells (noise);
}

static void
test_knocks_and_strings_are_not_bells (void)
{
  g_autoptr (Chimes) knocks = chimes_new ("G5:1 D6 G5 D6 G5 D6", 0.5);
  const TierceVoice string = {
    { 0.1f, 0.07f, 0.05f, 0.04f, 0.02f, 0.02f, 0.01f }, 0.002, 0.2, 1.0, .pan = 0.5
  };
  g_autoptr (TierceMatrix) sound = tierce_matrix_new ((gsize) 4 * RATE, 2);
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);

  for (guint i = 0; i < knocks->truth->bells->len; i++)
    for (guint k = 0; k < TIERCE_MAX_PARTIALS; k++)
      tierce_score_bell (knocks->truth, i)->partials[k].decay_seconds = 0.012f;
  chimes_ring (knocks);
  assert_no_bells (knocks->recording);
  tierce_synth_play (sound, &string, "G4:1 B4 D5 A4 G4 E5 B4", 0.3, 0.4, generator);

  g_autoptr (TierceRecording) plucked = fixture_recording (sound, RATE);

  assert_no_bells (plucked);
}

typedef struct
{
  GCancellable *cancellable;
  double stop_at;
  double fraction;
} Watcher;

static void
watch (double fraction, gpointer user_data)
{
  Watcher *watcher = user_data;

  g_assert_cmpfloat (fraction, >=, watcher->fraction);
  watcher->fraction = fraction;
  if (fraction >= watcher->stop_at)
    g_cancellable_cancel (watcher->cancellable);
}

static void
test_it_can_be_cancelled_at_any_stage (void)
{
  g_autoptr (Chimes) chimes = chimes_new ("G5:1 D6", BEAT_SECONDS);

  for (int fifths = 0; fifths <= 5; fifths++)
    {
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      g_autoptr (GError) error = NULL;
      Watcher watcher = { cancellable, fifths / 5.0 };
      const TierceProgress progress = tierce_progress_make (cancellable, watch, &watcher);

      g_assert_null (tierce_transcribe (chimes->recording, &(TierceBellSettings){ 0 }, NULL, NULL,
                                        &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
      g_assert_cmpfloat (watcher.fraction, <, watcher.stop_at + 0.35);
    }
}

static void
test_what_rings_with_every_bell_is_no_partial (void)
{
  g_autoptr (TierceScore) score = tierce_score_new (44100);
  TiercePartial own[TIERCE_MAX_PARTIALS];

  for (int i = 0; i < 5; i++)
    {
      TierceBell *bell = tierce_score_add_bell (score, 800.0 + 110.0 * i);

      bell->partials[bell->n_partials++].hz = 47.0;
      bell->partials[bell->n_partials++].hz = 800.0 + 0.5 * i;
      bell->partials[bell->n_partials++].hz = 2.4 * bell->pitch_hz;
    }
  /* The lowest bell is at the pitch of the case. */
  g_assert_cmpuint (tierce_score_get_own_partials (score, tierce_score_bell (score, 0), own), ==,
                    2);
  g_assert_cmpuint (tierce_score_get_own_partials (score, tierce_score_bell (score, 1), own), ==,
                    1);
  g_assert_cmpfloat_with_epsilon (own[0].hz, 2184.0, 0.01);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_tune_is_found_and_measured);
  ADD_TEST (chords_and_grace_notes_are_heard);
  ADD_TEST (a_soft_blow_has_less_strength);
  ADD_TEST (each_kind_of_bell_is_recognised);
  ADD_TEST (a_chosen_profile_is_used);
  ADD_TEST (rate_and_opposed_channels_do_not_matter);
  ADD_TEST (threads_do_not_change_the_result);
  ADD_TEST (a_long_recording_has_one_set_of_bells);
  ADD_TEST (silence_and_noise_have_no_bells);
  ADD_TEST (knocks_and_strings_are_not_bells);
  ADD_TEST (it_can_be_cancelled_at_any_stage);
  ADD_TEST (what_rings_with_every_bell_is_no_partial);
  return g_test_run ();
}
