/* Tierce's own separations as entrants. Both return a row of sound for each source, and take
 * the noise for one more. */
#pragma once

#include "core/compare/material.h"

/* From the mix and the number of sources. The true ones only say which stem is whose. */
TierceMatrix *tierce_reference_separate_blindly (const TierceMaterial *material, guint32 seed,
                                                 const TierceProgress *progress, GError **error);

/* From marks such as a careful listener would make, here taken from the true sources' levels. */
TierceMatrix *tierce_reference_separate_by_marks (const TierceMaterial *material, guint32 seed,
                                                  const TierceProgress *progress, GError **error);
