/* Strikes that sound alike, gathered by average linkage. */
#pragma once

#include "core/base/matrix.h"

/* @spectra has a row of norm 1 for each strike. Groups are joined, likest first, while the mean
 * cosine between them is at least @least_cosine. Time and memory grow with the square of the count.
 * Returns: for each row, the first row of its group. */
guint *tierce_cluster (const TierceMatrix *spectra, float least_cosine);
