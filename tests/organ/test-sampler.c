#include <math.h>

#include "core/organ/sample-set.h"
#include "core/organ/sampler.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define HZ 400.0
#define AMPLITUDE 0.25

/* Half a second of a sine, and then as much silence. */
static char *
write_set (void)
{
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (RATE, 2);
  g_autoptr (TierceRecording) recording = NULL;

  for (gsize i = 0; i < RATE; i++)
    sound->values[i] = (float) (AMPLITUDE * sin (2.0 * G_PI * HZ * (double) (i >> 1) / RATE));
  recording = fixture_recording (sound, RATE);
  g_free (fixture_write_wav ("pipe.wav", recording));
  return fixture_write ("set.organ",
                        "[Organ]\nNumberOfManuals=1\n[Manual001]\nNumberOfStops=1\nStop001=1\n"
                        "[Stop001]\nNumberOfLogicalPipes=2\nPipe001=pipe.wav\nPipe002=pipe.wav\n",
                        -1);
}

/* Returns: for how many frames @pipe sounds, which must be a sine of @hz. */
static gsize
assert_sine (const TierceSampledPipe *pipe, double hz)
{
  g_autofree char *path = write_set ();
  g_autoptr (TierceSampleFiles) files = tierce_sample_files_open (path, NULL, NULL, NULL);
  g_autoptr (TierceSampler) sampler = tierce_sampler_new (files);
  g_autofree float *sound = g_new0 (float, TIERCE_SAMPLER_FRAMES);
  g_autofree float *truth = g_new (float, TIERCE_SAMPLER_FRAMES);
  gsize n_frames = TIERCE_SAMPLER_FRAMES;

  g_assert_true (tierce_sampler_add (sampler, pipe, sound, &n_frames, NULL, NULL));
  for (gsize i = 0; i < n_frames; i++)
    truth[i] =
        (float) (pipe->gain * AMPLITUDE * sin (2.0 * G_PI * hz * (double) i / TIERCE_SAMPLER_RATE));
  g_assert_cmpfloat (fixture_snr_db (truth, sound, n_frames), >, 30.0);
  return n_frames;
}

static void
test_a_loop_holds_the_note_at_its_new_pitch_and_level (void)
{
  const TierceSampledPipe pipe = { 60, ".\\PIPE.wav", 3.0, 1200.0, .loop = { 2000, 4000 } };

  g_assert_cmpuint (assert_sine (&pipe, 2.0 * HZ), ==, TIERCE_SAMPLER_FRAMES);
}

static void
test_without_a_loop_the_note_ends_at_its_release (void)
{
  const TierceSampledPipe pipe = { 60, "pipe.wav", 1.0, .start = RATE / 4, .release = RATE / 2 };

  g_assert_cmpuint (assert_sine (&pipe, HZ), ==, TIERCE_SAMPLER_RATE / 4);
}

static void
cancel_once_begun (double fraction, gpointer cancellable)
{
  if (fraction > 0.0)
    g_cancellable_cancel (cancellable);
}

static void
test_learning_can_be_cancelled (void)
{
  g_autofree char *path = write_set ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const TierceProgress progress =
      tierce_progress_make (cancellable, cancel_once_begun, cancellable);
  g_autoptr (GError) error = NULL;

  g_assert_null (tierce_sample_set_learn (path, NULL, &progress, &error));
  g_assert_true (tierce_error_is_cancelled (error));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_loop_holds_the_note_at_its_new_pitch_and_level);
  ADD_TEST (without_a_loop_the_note_ends_at_its_release);
  ADD_TEST (learning_can_be_cancelled);
  return g_test_run ();
}
