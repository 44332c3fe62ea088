/* From how much of each bell rises in each frame, to the notes. */
#pragma once

#include "core/bells/templates.h"

/* @hints holds TierceHint. Returns: TierceBlow, bell by bell and then in order of time. */
GArray *tierce_pick_blows (const TiercePassage *passage, const GArray *templates,
                           const TierceMatrix *activations, const GArray *hints);

/* Writes the ids of the other bells that are likest the rise at @blow, best first, then zeros. */
void tierce_pick_alternatives (const TiercePassage *passage, const GArray *templates,
                               const TierceBlow *blow, guint *ids);
