/* Giving nameless stems to the true sources. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/progress.h"

#define TIERCE_MAX_MATCHED_STEMS 16

/* Returns: a different row of @stems for each of the first @n_sources rows of @sources, chosen for
 * the highest mean SNR. There are no fewer stems than sources. NULL if cancelled. */
TierceMatrix *tierce_match_stems (const TierceMatrix *sources, guint n_sources,
                                  const TierceMatrix *stems, const TierceProgress *progress,
                                  GError **error);
