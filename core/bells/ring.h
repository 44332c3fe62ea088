/* A score rung on its own bells, as decaying sines on their partials. */
#pragma once

#include "core/base/spans.h"
#include "core/bells/score.h"

/* One row with the frames of @span, each @n_channels times. A bell whose partials are not known
 * gets plain ones on its pitch. */
TierceMatrix *tierce_score_ring (const TierceScore *score, TierceSpan span, guint n_channels);
