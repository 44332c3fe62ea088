#include <math.h>

#include "core/audio/decode.h"
#include "core/audio/encode.h"
#include "tests/support/fixtures.h"

static void
test_reads_across_memory_and_disk (void)
{
  g_autoptr (TierceRecording) small = fixture_noise (8000, 3, 1000);
  g_autoptr (TierceRecording) spilt = tierce_recording_new (8000, 3);
  g_autofree float *all = tierce_recording_dup (small, (TierceSpan){ 0, 1000 });

  tierce_recording_set_memory_limit (spilt, 4000);
  for (gsize frame = 0; frame < 1000; frame += 250)
    g_assert_true (tierce_recording_append (spilt, all + 3 * frame, 250, NULL));
  for (gint64 start = -300; start < 1200; start += 77)
    {
      g_autofree float *read = tierce_recording_dup (spilt, (TierceSpan){ start, start + 200 });

      for (gint64 i = 0; i < 600; i++)
        g_assert_cmpfloat (read[i], ==,
                           3 * start + i >= 0 && 3 * start + i < 3000 ? all[3 * start + i] : 0.0f);
    }
}

static void
test_every_format_comes_back_and_none_wraps (void)
{
  g_autoptr (TierceMatrix) ramp = tierce_matrix_new (5000, 2);

  for (gsize i = 0; i < 10000; i++)
    ramp->values[i] = (float) i / 4000.0f - 1.25f;

  g_autoptr (TierceRecording) recording = fixture_recording (ramp, 48000);
  g_autofree char *path = fixture_path ("sound.with-a-wrong-extension");

  for (TierceAudioFormat format = 0; tierce_audio_formats[format].name != NULL; format++)
    {
      g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
      g_autoptr (GPtrArray) warnings = tierce_warnings_new ();

      g_assert_true (tierce_encode (recording, output, path, format, NULL)
                     && tierce_output_commit (output, NULL));

      g_autoptr (TierceRecording) decoded = tierce_decode (path, warnings, NULL, NULL);
      g_autofree float *samples = tierce_recording_dup (decoded, (TierceSpan){ 0, 5000 });
      const float limit = tierce_audio_format_clips (format) ? 1.0f : 2.0f;

      g_assert_cmpuint (warnings->len, ==, 0);
      g_assert_cmpint (tierce_recording_get_n_frames (decoded), ==, 5000);
      g_assert_cmpuint (tierce_recording_get_rate (decoded), ==, 48000);
      for (gsize i = 0; i < 10000; i++)
        g_assert_cmpfloat_with_epsilon (samples[i], CLAMP (ramp->values[i], -limit, limit), 1e-4);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (reads_across_memory_and_disk);
  ADD_TEST (every_format_comes_back_and_none_wraps);
  return g_test_run ();
}
