/* Where sound lies between the two channels of a stereo recording.
 *
 * A place is the covariance of the channels, scaled to [1 + balance, correlation; correlation,
 * 1 - balance]. A sound on the left is at (1, 0), one in the middle at (0, 1), and a diffuse one at
 * (0, 0). A row of places has the balance of every band, and then every correlation. */
#pragma once

#include "core/separate/excerpt.h"
#include "core/separate/fit.h"

/* Whether @spectrogram, which may be NULL, is of a stereo recording. */
gboolean tierce_places_exist (const TierceSpectrogram *spectrogram);

/* A row of places for each of the @frames of such a spectrogram. */
TierceMatrix *tierce_places_measure (const TierceSpectrogram *spectrogram, const gsize *frames,
                                     gsize n_frames);

/* A row of places for each source, or NULL if none exist. @fit has every frame of @clip. */
TierceMatrix *tierce_placement_find (const TierceClip *clip, const TierceFit *fit);

/* Whether @placement, which comes from a file, is one that tierce_placement_find() could give. */
gboolean tierce_placement_is_valid (const TierceMatrix *placement);

/* Turns one frame's @shares, the bands of each source in turn, into the multichannel Wiener filter
 * of Duong, Vincent and Gribonval. Row 4 s + 2 i + j of @gains gets the gain, in each band, from
 * channel j of the mix to channel i of source s. Between sources that lie in different places, this
 * cancels what a mask could only turn down. */
void tierce_placement_make_filter (const TierceMatrix *placement, const float *shares,
                                   TierceMatrix *gains);
