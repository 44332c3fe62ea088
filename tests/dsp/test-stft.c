#include <math.h>

#include "core/dsp/spectrogram.h"
#include "tests/support/fixtures.h"

static void
assert_inverts (gsize window, gsize hop, gsize n_samples)
{
  g_autoptr (TierceRecording) noise = fixture_noise (8000, 1, n_samples);
  g_autoptr (TierceStft) stft = tierce_stft_new (window, hop);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  const TierceSpan frames = tierce_stft_get_frames (stft, tierce_recording_get_span (noise));
  const TierceSpan context = tierce_stft_get_samples (stft, frames);
  g_autofree float *in = tierce_recording_dup (noise, context);
  g_autofree float *out = g_new0 (float, tierce_span_length (context));
  g_autofree float *ones = g_new (float, tierce_stft_get_n_bins (stft));

  for (gsize bin = 0; bin < tierce_stft_get_n_bins (stft); bin++)
    ones[bin] = 1.0f;
  for (gsize frame = 0; frame < (gsize) frames.end; frame++)
    {
      tierce_stft_frame_analyse (buffers, in + frame * hop, 1);
      tierce_stft_frame_synthesise (buffers, ones, out + frame * hop);
    }
  for (gint64 i = 0; i < tierce_span_length (context); i++)
    g_assert_cmpfloat_with_epsilon (in[i], out[i], 1e-6);
}

static void
test_inverse_is_exact_to_both_ends (void)
{
  static const gsize lengths[] = { 1, 63, 64, 65, 256, 1001 };

  for (gsize i = 0; i < G_N_ELEMENTS (lengths); i++)
    {
      assert_inverts (256, 64, lengths[i]);
      assert_inverts (240, 120, lengths[i]);
    }
}

static void
test_a_tone_keeps_its_place_at_any_rate (void)
{
  static const guint rates[] = { 8000, 22050, 48000, 192000 };
  const TierceSpectrogramShape shape = { 0.186, 4, 96 };
  const gsize frame = 10;

  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    {
      g_autoptr (TierceMatrix) tone = tierce_matrix_new (rates[i], 1);

      for (gsize at = 0; at < tone->n_rows; at++)
        tone->values[at] =
            (float) (0.01 * (double) (i + 1) * sin (2.0 * G_PI * 3000.0 * (double) at / rates[i]));

      g_autoptr (TierceRecording) recording = fixture_recording (tone, rates[i]);
      g_autoptr (TierceSpectrogram) spectrogram = tierce_spectrogram_new (recording, &shape);
      g_autoptr (TierceMatrix) power = tierce_spectrogram_compute (spectrogram, &frame, 1);
      g_autoptr (TierceMatrix) again = tierce_spectrogram_compute (spectrogram, &frame, 1);
      const float *peak =
          power->values + tierce_bands_find (tierce_spectrogram_get_bands (spectrogram), 3000.0);

      /* A Hann window spreads a sine over 1.5 bins, and its amplitude squared is twice its RMS's.
       */
      g_assert_cmpfloat_with_epsilon (peak[-1] + peak[0] + peak[1], 3.0, 0.01);
      assert_matrices_equal (power, again);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (inverse_is_exact_to_both_ends);
  ADD_TEST (a_tone_keeps_its_place_at_any_rate);
  return g_test_run ();
}
