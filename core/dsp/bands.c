#include "core/dsp/bands.h"

#include <math.h>

struct _TierceBands
{
  double bin_hz;
  gsize count;
  gsize n_bins;
  guint *first_bins; /* One more than there are bands. */
  guint *band_of_bin;
};

TierceBands *
tierce_bands_new (guint rate, gsize window, guint resolution)
{
  TierceBands *self = g_new0 (TierceBands, 1);

  self->bin_hz = (double) rate / (double) window;
  self->n_bins = window / 2 + 1;
  self->first_bins = g_new (guint, self->n_bins + 1);
  self->band_of_bin = g_new (guint, self->n_bins);
  for (guint bin = 0; bin < self->n_bins; self->count++)
    {
      const gsize end = bin + (resolution > 0 ? MAX (1, bin / resolution) : 1);

      self->first_bins[self->count] = bin;
      for (; bin < MIN (end, self->n_bins); bin++)
        self->band_of_bin[bin] = (guint) self->count;
    }
  self->first_bins[self->count] = (guint) self->n_bins;
  return self;
}

void
tierce_bands_free (TierceBands *self)
{
  g_free (self->first_bins);
  g_free (self->band_of_bin);
  g_free (self);
}

gsize
tierce_bands_get_count (const TierceBands *self)
{
  return self->count;
}

double
tierce_bands_get_bin_hz (const TierceBands *self)
{
  return self->bin_hz;
}

double
tierce_bands_get_centre_hz (const TierceBands *self, gsize band)
{
  return 0.5 * (self->first_bins[band] + self->first_bins[band + 1] - 1) * self->bin_hz;
}

double
tierce_bands_get_width_hz (const TierceBands *self, gsize band)
{
  return (self->first_bins[band + 1] - self->first_bins[band]) * self->bin_hz;
}

gsize
tierce_bands_find (const TierceBands *self, double frequency_hz)
{
  const double bin = frequency_hz / self->bin_hz + 0.5;

  return self->band_of_bin[(gsize) CLAMP (bin, 0.0, (double) self->n_bins - 1.0)];
}

void
tierce_bands_pool (const TierceBands *self, const float *bins, float *bands)
{
  for (gsize band = 0; band < self->count; band++)
    {
      float sum = 0.0f;

      for (guint bin = self->first_bins[band]; bin < self->first_bins[band + 1]; bin++)
        sum += bins[bin];
      bands[band] = sum;
    }
}

void
tierce_bands_spread (const TierceBands *self, const float *bands, float *bins)
{
  for (gsize bin = 0; bin < self->n_bins; bin++)
    bins[bin] = bands[self->band_of_bin[bin]];
}

TierceMatrix *
tierce_bands_convert (const TierceMatrix *spectra, const TierceBands *from, const TierceBands *to)
{
  g_return_val_if_fail (spectra->n_columns == from->count, NULL);

  if (from->bin_hz == to->bin_hz && from->n_bins == to->n_bins)
    return tierce_matrix_ref (spectra);

  TierceMatrix *converted = tierce_matrix_new (spectra->n_rows, to->count);
  gsize below = 0;

  for (gsize band = 0; band < to->count; band++)
    {
      const double hz = tierce_bands_get_centre_hz (to, band);

      while (below + 2 < from->count && tierce_bands_get_centre_hz (from, below + 1) <= hz)
        below++;

      const double low_hz = tierce_bands_get_centre_hz (from, below);
      const double high_hz = tierce_bands_get_centre_hz (from, below + 1);
      const float blend = (float) MIN ((hz - low_hz) / (high_hz - low_hz), 1.0);

      for (gsize row = 0; row < spectra->n_rows; row++)
        {
          const float *pair = tierce_matrix_row (spectra, row) + below;

          tierce_matrix_row (converted, row)[band] = (1.0f - blend) * pair[0] + blend * pair[1];
        }
    }
  return converted;
}
