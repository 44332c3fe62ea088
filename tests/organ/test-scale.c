#include <math.h>

#include "core/organ/learn.h"
#include "core/organ/scale.h"
#include "tests/support/fixtures.h"
#include "tests/support/scales.h"

#define RATE 11025

/* Short compasses keep the tests quick. */
static const TierceStop principal = { "Principal", "Great", 8.0, TIERCE_FAMILY_PRINCIPAL, 48, 57 };
static const TierceStop mixture = { "Mixture III", "Great", 0.0, TIERCE_FAMILY_MIXTURE, 36, 62 };

static TiercePipework
make_pipework (void)
{
  TiercePipework pipework = tierce_pipework_default ();

  pipework.rate = RATE;
  return pipework;
}

/* Every key from @first to @last, whatever the compass of @stop. */
static TierceRecording *
play (TierceStop stop, int first, int last, GArray **notes)
{
  const TiercePipework pipework = make_pipework ();
  const TiercePipeworkScale scale = tierce_pipework_scale_default ();

  stop.first_key = first;
  stop.last_key = last;
  return tierce_pipework_play_scale (&pipework, &stop, &scale, notes, NULL);
}

static void
assert_followed (const ScaleMarks *marks)
{
  g_assert_cmpuint (marks->n_played, >, 0);
  g_assert_cmpuint (marks->n_found, ==, marks->n_played);
  g_assert_cmpuint (marks->n_wrong, ==, 0);
  g_assert_cmpfloat (marks->start_error_seconds / marks->n_right, <, 0.05);
  g_assert_cmpfloat (marks->end_error_seconds / marks->n_right, <, 0.12);
}

static void
assert_plays (const TiercePipework *pipework, const TierceStop *stop,
              const TiercePipeworkScale *scale)
{
  ScaleMarks marks = { 0 };

  scale_try (pipework, stop, scale, &marks);
  assert_followed (&marks);
}

static void
test_stops_of_every_kind (void)
{
  const TiercePipework pipework = make_pipework ();
  const TiercePipeworkScale scale = tierce_pipework_scale_default ();
  const TierceStop stops[] = {
    { "Subbass", "Pedal", 16.0, TIERCE_FAMILY_FLUTE, 36, 43 },
    { "Bombarde", "Pedal", 32.0, TIERCE_FAMILY_REED, 36, 43 },
    { "Tierce", "Swell", 1.6, TIERCE_FAMILY_FLUTE, 60, 67 },
    { "Mixture III", "Great", 0.0, TIERCE_FAMILY_MIXTURE, 56, 63 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (stops); i++)
    assert_plays (&pipework, &stops[i], &scale);
}

static void
test_slips_and_uneven_timing (void)
{
  static const int keys[] = { 49, 50, 50, 53, 51, 52, 53, 55, 56 };
  const TiercePipework pipework = make_pipework ();
  const TiercePipeworkScale scale = { keys, G_N_ELEMENTS (keys), 1, 0.0, 0.8, 0.4, 0.6 };
  TierceStop stop = principal;

  stop.first_key = 45;
  stop.last_key = 60;
  assert_plays (&pipework, &stop, &scale);
}

static void
test_legato_in_a_cathedral (void)
{
  TiercePipework pipework = make_pipework ();
  const TiercePipeworkScale scale = { NULL, 0, 1, 1.0, 0.6, 0.0, 0.2 };

  pipework.room_seconds = 5.0;
  pipework.wind_rms *= 5.0;
  assert_plays (&pipework, &principal, &scale);
}

static void
test_quick_and_downward_scales (void)
{
  static const int keys[] = { 57, 56, 55, 54, 53, 52 };
  const TiercePipework pipework = make_pipework ();
  TiercePipeworkScale scale = tierce_pipework_scale_default ();

  scale.step = 4;
  assert_plays (&pipework, &mixture, &scale);
  scale.keys = keys;
  scale.n_keys = G_N_ELEMENTS (keys);
  assert_plays (&pipework, &principal, &scale);
}

static TierceRecording *
cut (const TierceRecording *take, gint64 n_frames)
{
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (n_frames, 1);

  tierce_recording_read (take, (TierceSpan){ 0, n_frames }, sound->values);
  return fixture_recording (sound, RATE);
}

static void
test_keys_stay_as_the_take_grows (void)
{
  g_autoptr (GArray) played = NULL;
  g_autoptr (TierceRecording) take = play (mixture, 36, 40, &played);

  for (guint count = 0; count < played->len; count++)
    {
      const gint64 end = g_array_index (played, TierceScaleNote, count).span.start + RATE / 50;
      g_autoptr (TierceRecording) so_far = cut (take, end);
      g_autoptr (GArray) found = tierce_scale_find_notes (so_far, &mixture, NULL, NULL);

      g_assert_cmpuint (found->len, ==, count);
      for (guint i = 0; i < count; i++)
        g_assert_cmpint (g_array_index (found, TierceScaleNote, i).key, ==, 36 + (int) i);
    }
}

static void
test_hum_and_thumps_are_no_notes (void)
{
  g_autoptr (GArray) played = NULL;
  g_autoptr (TierceRecording) clean = play (principal, 48, 57, &played);
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (tierce_recording_get_n_frames (clean), 1);
  ScaleMarks marks = { 0 };

  tierce_recording_read (clean, tierce_recording_get_span (clean), sound->values);
  for (gsize i = 0; i < sound->n_rows; i++)
    {
      const double seconds = (double) i / RATE;
      const double since_thump = fmod (seconds + 2.2, 2.5);

      sound->values[i] +=
          (float) (0.01 * sin (2.0 * G_PI * 100.0 * seconds)
                   + 0.3 * exp (-since_thump / 0.04) * sin (2.0 * G_PI * 123.0 * since_thump));
    }

  g_autoptr (TierceRecording) take = fixture_recording (sound, RATE);
  g_autoptr (GArray) found = tierce_scale_find_notes (take, &principal, NULL, NULL);

  scale_mark (played, found, RATE, &marks);
  assert_followed (&marks);
}

/* Learns @take as @stop, whose every pipe must be heard, with one warning that holds @part. */
static void
assert_learns_with_warning (const TierceStop *stop, const TierceRecording *take, const char *part)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (TiercePipes) pipes = tierce_learn_stop (stop, take, warnings, NULL, NULL);

  g_assert_cmpuint (tierce_pipes_count_heard (pipes), ==, stop->last_key - stop->first_key + 1);
  g_assert_cmpuint (warnings->len, ==, 1);
  g_assert_nonnull (strstr (warnings->pdata[0], part));
}

static void
test_stop_that_is_not_as_listed (void)
{
  g_autoptr (TierceRecording) take = play (principal, 48, 54, NULL);
  const struct
  {
    TierceStop stop;
    const char *part;
  } cases[] = {
    { { "Low", "Great", 8.0, TIERCE_FAMILY_PRINCIPAL, 49, 55 }, "A = 41" },
    { { "High", "Great", 8.0, TIERCE_FAMILY_PRINCIPAL, 47, 53 }, "A = 46" },
    { { "Octave", "Great", 8.0, TIERCE_FAMILY_PRINCIPAL, 36, 42 }, "sounds like 4′" },
    { { "Short", "Great", 8.0, TIERCE_FAMILY_PRINCIPAL, 48, 52 }, "2 notes lie outside" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_learns_with_warning (&cases[i].stop, take, cases[i].part);
}

static void
test_noise_and_silence_teach_nothing (void)
{
  g_autoptr (TierceMatrix) zeros = tierce_matrix_new (RATE, 2);
  g_autoptr (TierceRecording) silence = fixture_recording (zeros, RATE);
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, (gsize) 4 * RATE);
  g_autoptr (TierceRecording) nothing = tierce_recording_new (TIERCE_MIN_RATE, 1);
  const TierceRecording *takes[] = { silence, noise, nothing };
  GError *error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (takes); i++)
    {
      g_autoptr (GArray) found = tierce_scale_find_notes (takes[i], &principal, NULL, NULL);

      g_assert_cmpuint (found->len, ==, 0);
    }
  g_assert_null (tierce_learn_stop (&principal, silence, NULL, NULL, &error));
  assert_error_says (&error, "Too few pipes");
}

static void
test_cancels (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, RATE);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const TierceProgress progress = tierce_progress_make (cancellable, NULL, NULL);
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (tierce_learn_stop (&principal, noise, NULL, &progress, &error));
  g_assert_true (tierce_error_is_cancelled (error));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (stops_of_every_kind);
  ADD_TEST (slips_and_uneven_timing);
  ADD_TEST (legato_in_a_cathedral);
  ADD_TEST (quick_and_downward_scales);
  ADD_TEST (keys_stay_as_the_take_grows);
  ADD_TEST (hum_and_thumps_are_no_notes);
  ADD_TEST (stop_that_is_not_as_listed);
  ADD_TEST (noise_and_silence_teach_nothing);
  ADD_TEST (cancels);
  return g_test_run ();
}
