/* What is new in a sound: the part of each bin that its own past does not predict.
 *
 * A ringing partial and its echoes follow from earlier frames and a blow does not, even where it
 * leaves the partial no louder than it was. */
#pragma once

#include "core/base/matrix.h"

/* Bins are taken in groups of this many. */
#define TIERCE_PREDICTION_LANES 16

/* @real and @imaginary are frames x bins of an STFT whose hop is an eighth of its window. Fits a
 * filter to each of the group of bins from @first_bin, and writes the magnitude of its error to the
 * same bins of @residual. */
void tierce_predict_bins (const TierceMatrix *real, const TierceMatrix *imaginary, gsize first_bin,
                          TierceMatrix *residual);
