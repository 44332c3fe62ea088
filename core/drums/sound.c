#include "core/drums/sound.h"

float *
tierce_sound_dup (const TierceSound *self, TierceSpan span)
{
  if (self->render == NULL)
    return tierce_recording_dup (self->recording, span);

  const gsize n_channels = tierce_recording_get_n_channels (self->recording);
  const TierceSpan inside =
      tierce_span_intersect (span, tierce_recording_get_span (self->recording));
  float *samples = g_new0 (float, (gsize) tierce_span_length (span) * n_channels);

  if (tierce_span_length (inside) > 0)
    {
      g_autoptr (TierceMatrix) row = self->render (self->user_data, inside);

      memcpy (samples + (gsize) (inside.start - span.start) * n_channels, row->values,
              row->n_columns * sizeof (float));
    }
  return samples;
}

TierceSpan
tierce_filter_get_context (const TierceStft *stft, TierceSpan span)
{
  return tierce_stft_get_samples (stft, tierce_stft_get_frames (stft, span));
}

TierceMatrix *
tierce_filter (const TierceStft *stft, const float *samples, guint n_channels, TierceSpan span,
               gsize n_outputs, TierceFilterFunc func, gpointer user_data)
{
  const TierceSpan frames = tierce_stft_get_frames (stft, span);
  const TierceSpan context = tierce_stft_get_samples (stft, frames);
  const gsize n_bins = tierce_stft_get_n_bins (stft);
  const gsize length = (gsize) tierce_span_length (span);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  g_autofree float complex *spectra = g_new (float complex, n_bins *n_outputs);
  TierceMatrix *outputs = tierce_matrix_new (n_outputs, length * n_channels);

  for (guint channel = 0; channel < n_channels; channel++)
    {
      g_autoptr (TierceMatrix) sums =
          tierce_matrix_new (n_outputs, (gsize) tierce_span_length (context));

      for (gint64 frame = frames.start; frame < frames.end; frame++)
        {
          const gsize offset = (gsize) (frame - frames.start) * tierce_stft_get_hop (stft);

          func ((gsize) frame, channel,
                tierce_spectrum_analyse (buffers, samples + offset * n_channels + channel,
                                         n_channels),
                spectra, user_data);
          for (gsize row = 0; row < n_outputs; row++)
            tierce_stft_frame_synthesise_from (buffers, (const float *) (spectra + row * n_bins),
                                               tierce_matrix_row (sums, row) + offset);
        }
      for (gsize row = 0; row < n_outputs; row++)
        {
          const float *sum = tierce_matrix_row (sums, row) + (span.start - context.start);
          float *output = tierce_matrix_row (outputs, row) + channel;

          for (gsize i = 0; i < length; i++)
            output[i * n_channels] = sum[i];
        }
    }
  return outputs;
}
