/* The paper's way from components to sources, which needs the true ones. */
#pragma once

#include "core/compare/material.h"

/* Returns: for each component, the source with which its sound, under the mix's phase, has the
 * highest peak of cross-correlation within 256 samples. The noise counts as a last source. NULL if
 * cancelled. */
guint *tierce_group_components (const TierceMaterial *material, const TierceComponents *components,
                                const TierceProgress *progress, GError **error);
