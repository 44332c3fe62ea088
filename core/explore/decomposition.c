/* A finished decomposition: what can be read from it, and how it is stored. */
#include <cblas.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/explore/decomposition-private.h"

#define OVERLAP 4
#define BAND_RESOLUTION 96

const TierceChoice tierce_component_orders[] = {
  { "pitch", N_ ("Pitch") },
  { "energy", N_ ("Energy") },
  { "entry", N_ ("First Entry") },
  { 0 },
};

TierceSpectrogram *
tierce_decomposition_make_spectrogram (const TierceRecording *recording, guint window_ms)
{
  return tierce_spectrogram_new (
      recording, &(TierceSpectrogramShape){ window_ms / 1000.0, OVERLAP, BAND_RESOLUTION });
}

TierceDecomposition *
tierce_decomposition_new (const TierceDecompositionSettings *settings,
                          const TierceSpectrogram *spectrogram, const TierceComponents *components)
{
  TierceDecomposition *self = g_atomic_rc_box_new0 (TierceDecomposition);

  self->settings = *settings;
  self->spectrogram = tierce_spectrogram_ref (spectrogram);
  self->components = tierce_components_ref (components);
  self->unsigned_patterns = tierce_matrix_copy (components->patterns);
  for (gsize i = 0; i < tierce_matrix_get_size (self->unsigned_patterns); i++)
    self->unsigned_patterns->values[i] = fabsf (self->unsigned_patterns->values[i]);
  self->traits = tierce_find_traits (self);
  return self;
}

TierceDecomposition *
tierce_decomposition_ref (const TierceDecomposition *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
decomposition_clear (gpointer data)
{
  TierceDecomposition *self = data;

  tierce_spectrogram_unref (self->spectrogram);
  tierce_components_unref (self->components);
  tierce_matrix_unref (self->unsigned_patterns);
  g_free (self->traits);
}

void
tierce_decomposition_unref (TierceDecomposition *self)
{
  g_atomic_rc_box_release_full (self, decomposition_clear);
}

const TierceRecording *
tierce_decomposition_get_recording (const TierceDecomposition *self)
{
  return tierce_spectrogram_get_recording (self->spectrogram);
}

const TierceSpectrogram *
tierce_decomposition_get_spectrogram (const TierceDecomposition *self)
{
  return self->spectrogram;
}

const TierceDecompositionSettings *
tierce_decomposition_get_settings (const TierceDecomposition *self)
{
  return &self->settings;
}

guint
tierce_decomposition_get_rank (const TierceDecomposition *self)
{
  return self->components->rank;
}

gsize
tierce_decomposition_get_n_bytes (const TierceDecomposition *self)
{
  return (tierce_matrix_get_size (self->components->activations)
          + 2 * tierce_matrix_get_size (self->components->patterns))
         * sizeof (float);
}

const TierceComponents *
tierce_decomposition_get_components (const TierceDecomposition *self)
{
  return self->components;
}

const TierceTraits *
tierce_decomposition_get_traits (const TierceDecomposition *self, guint component)
{
  g_return_val_if_fail (component < self->components->rank, NULL);

  return &self->traits[component];
}

static int
compare_keys (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const double *keys = user_data;
  const double difference = keys[*(const guint *) a] - keys[*(const guint *) b];

  return (difference > 0.0) - (difference < 0.0);
}

guint *
tierce_decomposition_sort (const TierceDecomposition *self, TierceComponentOrder order)
{
  const guint rank = self->components->rank;
  g_autofree double *keys = g_new (double, rank);
  guint *indices = g_new (guint, rank);

  for (guint k = 0; k < rank; k++)
    {
      const TierceTraits *traits = &self->traits[k];

      indices[k] = k;
      keys[k] =
          ((double[]){ traits->pitch_hz, -traits->energy, (double) traits->entry_position })[order];
    }
  g_qsort_with_data (indices, (int) rank, sizeof (guint), compare_keys, keys);
  return indices;
}

gsize
tierce_decomposition_get_frame_at (const TierceDecomposition *self, gint64 position)
{
  const gint64 frame =
      tierce_stft_get_frame_at (tierce_spectrogram_get_stft (self->spectrogram), MAX (position, 0));

  return MIN ((gsize) frame, self->components->activations->n_rows - 1);
}

TierceMatrix *
tierce_measure_magnitudes (const TierceSpectrogram *spectrogram, const gsize *frames, gsize count)
{
  TierceMatrix *magnitudes = tierce_spectrogram_compute (spectrogram, frames, count);

  for (gsize i = 0; i < tierce_matrix_get_size (magnitudes); i++)
    magnitudes->values[i] = sqrtf (magnitudes->values[i]);
  return magnitudes;
}

static int
compare_frames (const void *a, const void *b)
{
  return (*(const gsize *) a > *(const gsize *) b) - (*(const gsize *) a < *(const gsize *) b);
}

TierceMatrix *
tierce_decomposition_compute_magnitudes (const TierceDecomposition *self, const gsize *frames,
                                         gsize count)
{
  g_return_val_if_fail (count > 0, NULL);

  g_autofree gsize *distinct = g_memdup2 (frames, count * sizeof (gsize));
  gsize n_distinct = 1;

  qsort (distinct, count, sizeof (gsize), compare_frames);
  for (gsize i = 1; i < count; i++)
    if (distinct[i] != distinct[n_distinct - 1])
      distinct[n_distinct++] = distinct[i];

  g_autoptr (TierceMatrix) rows =
      tierce_measure_magnitudes (self->spectrogram, distinct, n_distinct);
  TierceMatrix *magnitudes = tierce_matrix_new (count, rows->n_columns);

  for (gsize i = 0; i < count; i++)
    {
      const gsize *found =
          bsearch (&frames[i], distinct, n_distinct, sizeof (gsize), compare_frames);

      memcpy (tierce_matrix_row (magnitudes, i),
              tierce_matrix_row (rows, (gsize) (found - distinct)),
              rows->n_columns * sizeof (float));
    }
  return magnitudes;
}

/* Multiplies out the components whose weight is not 0, with or without their signs. */
static TierceMatrix *
multiply_out (const TierceDecomposition *self, const float *weights, gboolean keep_signs,
              const gsize *frames, gsize count)
{
  const TierceComponents *components = self->components;
  const TierceMatrix *all = keep_signs ? components->patterns : self->unsigned_patterns;
  const gsize length = components->length;
  gsize n_rows = 0;

  for (gsize k = 0; k < components->rank; k++)
    n_rows += weights[k] != 0.0f ? length : 0;
  if (n_rows == 0)
    return tierce_matrix_new (count, all->n_columns);

  g_autoptr (TierceMatrix) delays = tierce_matrix_new (count, n_rows);
  g_autoptr (TierceMatrix) patterns = tierce_matrix_new (n_rows, all->n_columns);

  for (gsize k = 0, row = 0; k < components->rank; k++)
    {
      if (weights[k] == 0.0f)
        continue;
      memcpy (tierce_matrix_row (patterns, row), tierce_matrix_row (all, k * length),
              length * all->n_columns * sizeof (float));
      for (gsize i = 0; i < count; i++)
        for (gsize t = 0; t < length && t <= frames[i]; t++)
          {
            const float activation = tierce_matrix_row (components->activations, frames[i] - t)[k];

            tierce_matrix_row (delays, i)[row + t] =
                weights[k] * (keep_signs ? activation : fabsf (activation));
          }
      row += length;
    }
  return tierce_matrix_multiply (delays, patterns);
}

TierceMatrix *
tierce_decomposition_weigh (const TierceDecomposition *self, const float *weights,
                            const gsize *frames, gsize count)
{
  return multiply_out (self, weights, FALSE, frames, count);
}

TierceMatrix *
tierce_decomposition_compute_model (const TierceDecomposition *self, const gboolean *chosen,
                                    const gsize *frames, gsize count)
{
  g_return_val_if_fail (count > 0, NULL);

  g_autofree float *weights = g_new (float, self->components->rank);

  for (guint k = 0; k < self->components->rank; k++)
    weights[k] = chosen == NULL || chosen[k] ? 1.0f : 0.0f;
  return multiply_out (self, weights, TRUE, frames, count);
}

TierceMatrix *
tierce_decomposition_compute_residual (const TierceDecomposition *self, const gsize *frames,
                                       gsize count)
{
  g_return_val_if_fail (count > 0, NULL);

  g_autoptr (TierceMatrix) model = tierce_decomposition_compute_model (self, NULL, frames, count);
  TierceMatrix *residual = tierce_decomposition_compute_magnitudes (self, frames, count);

  for (gsize i = 0; i < tierce_matrix_get_size (residual); i++)
    residual->values[i] -= model->values[i];
  return residual;
}

TierceMatrix *
tierce_decomposition_dup_spectra (const TierceDecomposition *self)
{
  const TierceMatrix *patterns = self->components->patterns;
  TierceMatrix *spectra = tierce_matrix_new (self->components->rank, patterns->n_columns);

  for (gsize row = 0; row < patterns->n_rows; row++)
    {
      float *spectrum = tierce_matrix_row (spectra, row / self->components->length);

      for (gsize band = 0; band < patterns->n_columns; band++)
        spectrum[band] = hypotf (spectrum[band], tierce_matrix_row (patterns, row)[band]);
    }
  return spectra;
}

TierceMatrix *
tierce_decomposition_dup_levels (const TierceDecomposition *self, const gsize *frames, gsize count)
{
  const TierceComponents *components = self->components;
  TierceMatrix *levels = tierce_matrix_new (components->rank, count);

  for (gsize row = 0; row < components->patterns->n_rows; row++)
    {
      const gsize k = row / components->length;
      const gsize t = row % components->length;
      const float norm = cblas_snrm2 ((int) components->patterns->n_columns,
                                      tierce_matrix_row (components->patterns, row), 1);

      for (gsize i = 0; i < count; i++)
        if (frames[i] >= t)
          {
            const float level =
                norm * tierce_matrix_row (components->activations, frames[i] - t)[k];

            tierce_matrix_row (levels, k)[i] += level * level;
          }
    }
  for (gsize i = 0; i < tierce_matrix_get_size (levels); i++)
    levels->values[i] = sqrtf (levels->values[i]);
  return levels;
}

void
tierce_decomposition_find_at (const TierceDecomposition *self, gint64 position, double frequency_hz,
                              float *shares)
{
  const TierceComponents *components = self->components;
  const gsize frame = tierce_decomposition_get_frame_at (self, position);
  const gsize band =
      tierce_bands_find (tierce_spectrogram_get_bands (self->spectrogram), frequency_hz);
  double total = 0.0;

  for (gsize k = 0; k < components->rank; k++)
    {
      shares[k] = 0.0f;
      for (gsize t = 0; t < components->length && t <= frame; t++)
        shares[k] +=
            fabsf (tierce_matrix_row (components->activations, frame - t)[k])
            * tierce_matrix_row (self->unsigned_patterns, k * components->length + t)[band];
      total += shares[k];
    }
  for (gsize k = 0; k < components->rank && total > 0.0; k++)
    shares[k] = (float) (shares[k] / total);
}
