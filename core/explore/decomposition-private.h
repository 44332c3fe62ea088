/* What the files of explore/ share. */
#pragma once

#include "core/explore/decomposition.h"

struct _TierceDecomposition
{
  TierceDecompositionSettings settings;
  TierceSpectrogram *spectrogram;
  TierceComponents *components;
  TierceMatrix *unsigned_patterns; /* Masks are made of the factors' absolute values. */
  TierceTraits *traits;
};

TierceSpectrogram *tierce_decomposition_make_spectrogram (const TierceRecording *recording,
                                                          guint window_ms);

/* Keeps references to both. */
TierceDecomposition *tierce_decomposition_new (const TierceDecompositionSettings *settings,
                                               const TierceSpectrogram *spectrogram,
                                               const TierceComponents *components);

/* The magnitudes of @frames, which are distinct. */
TierceMatrix *tierce_measure_magnitudes (const TierceSpectrogram *spectrogram, const gsize *frames,
                                         gsize count);

/* All the frames of @frames. */
gsize *tierce_list_frames (TierceSpan frames);

/* Up to @max_count frames, in runs that are spread evenly over the sound and avoid its silences. */
GArray *tierce_sample_frames (const TierceSpectrogram *spectrogram, gsize max_count);

/* The model of @frames without its signs, with each component times its entry in @weights. */
TierceMatrix *tierce_decomposition_weigh (const TierceDecomposition *self, const float *weights,
                                          const gsize *frames, gsize count);

/* The factors as if each pattern were one frame long and had no signs: rank x bands, and rank x
 * @frames. */
TierceMatrix *tierce_decomposition_dup_spectra (const TierceDecomposition *self);
TierceMatrix *tierce_decomposition_dup_levels (const TierceDecomposition *self, const gsize *frames,
                                               gsize count);

/* traits.c */

TierceTraits *tierce_find_traits (const TierceDecomposition *self);
