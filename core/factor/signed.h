/* The three factorisations that allow negative numbers. Private to factor/. */
#pragma once

#include "core/factor/components.h"

/* Rank x bins, on any scale. The activations follow from them by projection. */
TierceMatrix *tierce_find_signed_patterns (const TierceMatrix *magnitudes,
                                           const TierceComponentOptions *options,
                                           const TierceProgress *progress, GError **error);
