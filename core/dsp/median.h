/* Medians and other quantiles. */
#pragma once

#include "core/base/matrix.h"

#define TIERCE_MAX_MEDIAN_WIDTH 63

/* The value that @fraction of @values lie under, or 0 if there are none. Reorders them. */
float tierce_quantile (float *values, gsize count, double fraction);

static inline float
tierce_median (float *values, gsize count)
{
  return tierce_quantile (values, count, 0.5);
}

/* Each entry of @self replaced by the median of the @width around it in its row, which is mirrored
 * at the ends. @width is odd, and less than a row's length. Many rows at once are fastest. */
TierceMatrix *tierce_running_median (const TierceMatrix *self, gsize width);
