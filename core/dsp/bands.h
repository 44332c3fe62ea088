/* The bins of a spectrum, pooled into bands that widen with frequency. */
#pragma once

#include "core/base/matrix.h"

typedef struct _TierceBands TierceBands;

/* A band that starts at bin b is max(1, b / @resolution) bins wide; with 0, every bin is a band. */
TierceBands *tierce_bands_new (guint rate, gsize window, guint resolution);
void tierce_bands_free (TierceBands *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceBands, tierce_bands_free)

gsize tierce_bands_get_count (const TierceBands *self);
double tierce_bands_get_bin_hz (const TierceBands *self);
double tierce_bands_get_centre_hz (const TierceBands *self, gsize band);
double tierce_bands_get_width_hz (const TierceBands *self, gsize band);

/* The band that holds @frequency_hz, or the nearest. */
gsize tierce_bands_find (const TierceBands *self, double frequency_hz);

/* Sums @bins into @bands. */
void tierce_bands_pool (const TierceBands *self, const float *bins, float *bands);

/* Gives each of @bins the value of its band. */
void tierce_bands_spread (const TierceBands *self, const float *bands, float *bins);

/* Interpolates the rows of @spectra from the bands @from to the bands @to, which are about as wide.
 * Above the last band of @from, its value holds. */
TierceMatrix *tierce_bands_convert (const TierceMatrix *spectra, const TierceBands *from,
                                    const TierceBands *to);
