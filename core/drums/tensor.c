#include "core/drums/tensor.h"

TierceTensor *
tierce_tensor_new (const TierceRecording *recording, const TierceDrumSettings *settings,
                   gsize window, guint resolution)
{
  TierceTensor *self = g_new0 (TierceTensor, 1);

  self->settings = *settings;
  self->n_channels = tierce_recording_get_n_channels (recording);
  self->stft = tierce_stft_new (window, window / 4);
  self->bands = tierce_bands_new (tierce_recording_get_rate (recording), window, resolution);
  self->n_frames =
      (gsize) tierce_stft_get_frames (self->stft, tierce_recording_get_span (recording)).end;
  self->n_notes = (gsize) settings->n_pitched * (gsize) settings->n_notes;
  self->n_components = self->n_notes + (gsize) settings->n_unpitched;
  return self;
}

void
tierce_tensor_free (TierceTensor *self)
{
  tierce_stft_free (self->stft);
  tierce_bands_free (self->bands);
  g_clear_pointer (&self->gains, tierce_matrix_unref);
  g_clear_pointer (&self->spectra, tierce_matrix_unref);
  g_clear_pointer (&self->activations, tierce_matrix_unref);
  g_free (self);
}

gsize
tierce_tensor_get_n_bytes (const TierceTensor *self)
{
  return (self->n_channels + tierce_bands_get_count (self->bands) + self->n_frames)
         * self->n_components * sizeof (float);
}

void
tierce_tensor_predict (const TierceTensor *self, gsize frame, guint channel, TierceSpan components,
                       float *bands)
{
  const gsize n_bands = self->spectra->n_columns;

  memset (bands, 0, n_bands * sizeof (float));
  for (gsize k = (gsize) components.start; k < (gsize) components.end; k++)
    {
      const float *spectrum = tierce_matrix_row (self->spectra, k);
      const float weight = tierce_matrix_row (self->activations, frame)[k]
                           * tierce_matrix_row (self->gains, k)[channel];

      for (gsize band = 0; band < n_bands; band++)
        bands[band] += weight * spectrum[band];
    }
}

float
tierce_tensor_get_amplitude (const TierceTensor *self, gsize component)
{
  const float *spectrum = tierce_matrix_row (self->spectra, component);
  double power = 0.0;

  for (gsize band = 0; band < self->spectra->n_columns; band++)
    power += (double) spectrum[band] * spectrum[band] * tierce_bands_get_bin_hz (self->bands)
             / tierce_bands_get_width_hz (self->bands, band);
  return (float) sqrt (power / TIERCE_HANN_POWER);
}

gsize
tierce_tensor_get_frame_at (const TierceTensor *self, gint64 position)
{
  return MIN ((gsize) tierce_stft_get_frame_at (self->stft, MAX (position, 0)), self->n_frames - 1);
}

TierceMatrix *
tierce_tensor_draw (const TierceTensor *self, TierceSpan components, TierceSpan span,
                    gsize n_columns)
{
  const gsize n_rows = (gsize) tierce_span_length (components);
  const gint64 length = tierce_span_length (span);
  g_autoptr (TierceMatrix) peaks = tierce_matrix_new (n_columns, n_rows);

  for (gint64 column = 0; column < (gint64) n_columns; column++)
    {
      const gsize first =
          tierce_tensor_get_frame_at (self, span.start + length * column / (gint64) n_columns);
      const gsize end = tierce_tensor_get_frame_at (
          self, span.start + length * (column + 1) / (gint64) n_columns);
      float *peak = tierce_matrix_row (peaks, (gsize) column);

      for (gsize frame = first; frame < MAX (end, first + 1); frame++)
        {
          const float *activations =
              tierce_matrix_row (self->activations, frame) + components.start;

          for (gsize row = 0; row < n_rows; row++)
            peak[row] = MAX (peak[row], activations[row]);
        }
    }

  TierceMatrix *picture = tierce_matrix_transpose (peaks);

  for (gsize row = 0; row < n_rows; row++)
    {
      const float amplitude = tierce_tensor_get_amplitude (self, (gsize) components.start + row);

      for (gsize column = 0; column < n_columns; column++)
        tierce_matrix_row (picture, row)[column] *= amplitude;
    }
  return picture;
}

static void
write_factor (TierceContainer *container, const char *name, const char *factor,
              const TierceMatrix *matrix)
{
  g_autofree char *full_name = g_strjoin ("-", name, factor, NULL);

  tierce_container_add_matrix (container, full_name, matrix);
}

void
tierce_tensor_write (const TierceTensor *self, TierceContainer *container, const char *name)
{
  write_factor (container, name, "gains", self->gains);
  write_factor (container, name, "spectra", self->spectra);
  write_factor (container, name, "activations", self->activations);
}

static TierceMatrix *
read_factor (TierceContainer *container, const char *name, const char *factor, gsize n_rows,
             gsize n_columns)
{
  g_autofree char *full_name = g_strjoin ("-", name, factor, NULL);

  return tierce_container_read_matrix (container, full_name, n_rows, n_columns);
}

void
tierce_tensor_read (TierceTensor *self, TierceContainer *container, const char *name)
{
  self->gains = read_factor (container, name, "gains", self->n_components, self->n_channels);
  self->spectra = read_factor (container, name, "spectra", self->n_components,
                               tierce_bands_get_count (self->bands));
  self->activations =
      read_factor (container, name, "activations", self->n_frames, self->n_components);
}
