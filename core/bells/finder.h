/* Deciding which of the sounds in a passage are bells. */
#pragma once

#include "core/bells/templates.h"

/* Refines @templates on @passage, and appends the new bells in it. An automatic @profile is
 * replaced by the one that fits, if there are bells. Unless @is_trusting, a passage that sounds
 * more like other music or noise gives no new bell. @hints holds TierceHint. */
gboolean tierce_find_bells (const TiercePassage *passage, GArray *templates,
                            TierceBellProfile *profile, gboolean is_trusting, const GArray *hints,
                            const TierceProgress *progress, GError **error);
