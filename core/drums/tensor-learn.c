/* Fitting the tensor model to a recording of any length, a block of frames at a time. */
#include "core/base/parallel.h"
#include "core/drums/tensor-fit.h"

/* A block has no more magnitudes than this, unless one run has. */
#define BLOCK_VALUES ((gsize) 1 << 23)
/* Frames that are transformed together. */
#define RUN_FRAMES 96
/* Frames on each side of a block through which the chain reaches into it. */
#define MARGIN_FRAMES 8

typedef struct
{
  const TierceTensor *tensor;
  const TierceSound *sound;
  gsize first_frame;
  gsize stride_frames; /* From one run to the next. */
  TierceMatrix *data;
} Measuring;

static void
measure_run (gsize run, gpointer user_data)
{
  const Measuring *self = user_data;
  const TierceTensor *tensor = self->tensor;
  const gsize first = self->first_frame + run * self->stride_frames;
  const gsize count = MIN (RUN_FRAMES, self->data->n_rows - run * RUN_FRAMES);
  const gsize n_bins = tierce_stft_get_n_bins (tensor->stft);
  const gsize n_bands = tierce_bands_get_count (tensor->bands);
  const float scale = (float) TIERCE_TENSOR_LEVEL * tierce_sound_get_scale (self->sound->recording);
  g_autofree float *samples = tierce_sound_dup (
      self->sound, tierce_stft_get_samples (
                       tensor->stft, (TierceSpan){ (gint64) first, (gint64) (first + count) }));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (tensor->stft);
  g_autofree float *magnitudes = g_new (float, n_bins);

  for (gsize i = 0; i < count; i++)
    for (gsize channel = 0; channel < tensor->n_channels; channel++)
      {
        float *bands = tierce_matrix_row (self->data, run * RUN_FRAMES + i) + channel * n_bands;
        const float complex *spectrum = tierce_spectrum_analyse (
            buffers,
            samples + i * tierce_stft_get_hop (tensor->stft) * tensor->n_channels + channel,
            tensor->n_channels);

        for (gsize bin = 0; bin < n_bins; bin++)
          magnitudes[bin] = tierce_magnitude (scale * spectrum[bin]);
        tierce_bands_pool (tensor->bands, magnitudes, bands);
      }
}

/* Fits @n_frames, taken in runs. Returns: their activations. */
static TierceMatrix *
fit_block (TierceTensor *self, Measuring measuring, gsize n_frames, const TierceProgress *progress,
           GError **error)
{
  g_autoptr (TierceMatrix) data =
      tierce_matrix_new (n_frames, self->n_channels * tierce_bands_get_count (self->bands));

  measuring.data = data;
  tierce_parallel_for (tierce_divide_up (n_frames, RUN_FRAMES), measure_run, &measuring);

  g_autoptr (TierceTensorFit) fit = tierce_tensor_fit_new (self, data);

  for (int round = 0; round < self->settings.n_rounds; round++)
    {
      if (!tierce_progress_step (progress, (double) round / self->settings.n_rounds, error))
        return NULL;
      tierce_tensor_fit_step (fit);
    }

  TierceMatrix *activations = tierce_matrix_copy (tierce_tensor_fit_get_activations (fit));

  tierce_matrix_scale (activations, 1.0 / TIERCE_TENSOR_LEVEL);
  return activations;
}

static gboolean
follow (TierceTensor *self, const TierceSound *sound, gsize block_frames,
        const TierceProgress *progress, GError **error)
{
  self->activations = tierce_matrix_new (self->n_frames, self->n_components);
  for (gsize start = 0; start < self->n_frames; start += block_frames)
    {
      const gsize end = MIN (start + block_frames, self->n_frames);
      const gsize first = start - MIN (start, MARGIN_FRAMES);
      const TierceProgress slice =
          tierce_progress_slice (progress, (double) start / (double) self->n_frames,
                                 (double) end / (double) self->n_frames);
      g_autoptr (TierceMatrix) activations =
          fit_block (self, (Measuring){ self, sound, first, RUN_FRAMES },
                     MIN (end + MARGIN_FRAMES, self->n_frames) - first, &slice, error);

      if (activations == NULL)
        return FALSE;
      memcpy (tierce_matrix_row (self->activations, start),
              tierce_matrix_row (activations, start - first),
              (end - start) * self->n_components * sizeof (float));
    }
  return TRUE;
}

gboolean
tierce_tensor_learn (TierceTensor *self, const TierceSound *sound, const TierceProgress *progress,
                     GError **error)
{
  const gsize frame_values = self->n_channels * tierce_stft_get_n_bins (self->stft);
  const gsize n_runs = MAX (BLOCK_VALUES / frame_values / RUN_FRAMES, 1);
  const gsize block_frames = n_runs * RUN_FRAMES;

  if (self->n_frames <= block_frames)
    {
      self->activations = fit_block (self, (Measuring){ self, sound, 0, RUN_FRAMES },
                                     self->n_frames, progress, error);
      return self->activations != NULL;
    }

  const gsize stride = self->n_frames / n_runs;
  const double part = (double) block_frames / (double) (block_frames + self->n_frames);
  const TierceProgress learning = tierce_progress_slice (progress, 0.0, part);
  const TierceProgress following = tierce_progress_slice (progress, part, 1.0);
  g_autoptr (TierceMatrix) sampled =
      fit_block (self, (Measuring){ self, sound, (stride - RUN_FRAMES) / 2, stride }, block_frames,
                 &learning, error);

  return sampled != NULL && follow (self, sound, block_frames, &following, error);
}
