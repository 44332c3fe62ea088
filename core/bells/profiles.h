/* Where the partials of each kind of bell lie, and the pitch that a spectrum therefore has. */
#pragma once

#include "core/bells/passage.h"
#include "core/bells/score.h"

/* Two bells closer than this are one. */
#define TIERCE_SAME_BELL_CENTS 45.0

/* The strongest partials of a sound, strongest first. */
typedef struct
{
  guint count;
  double top_hz; /* None could have been heard above this. */
  double hz[TIERCE_MAX_PARTIALS];
  float amplitude[TIERCE_MAX_PARTIALS];
} TiercePeaks;

typedef struct
{
  double pitch_hz;
  float fit; /* From 0 to 1. */
} TierceNaming;

/* The peaks of the mean contrast of the strikes at @frames, in the bins where @wanted is not
 * negative. @wanted may be NULL. There are none unless one is well above the noise. */
TiercePeaks tierce_peaks_find (const TiercePassage *passage, const int *frames, guint n_frames,
                               const TierceSpectrum *wanted);

/* The pitch at which @profile fits best, apart from those near @avoid_hz, which may be 0. */
TierceNaming tierce_peaks_name (const TiercePeaks *self, TierceBellProfile profile,
                                double avoid_hz);

/* The best fit of a harmonic series: a string, a pipe or a voice. */
float tierce_peaks_fit_harmonics (const TiercePeaks *self);

gboolean tierce_pitches_agree (double a_hz, double b_hz);
