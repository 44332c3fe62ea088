/* Teaching Tierce a stop, or a whole organ. */
#pragma once

#include "core/organ/organ.h"

/* Fails if too few pipes are heard. Warns of clipping, and of pipes that are missing. */
TiercePipes *tierce_learn_stop (const TierceStop *stop, const TierceRecording *scale,
                                GPtrArray *warnings, const TierceProgress *progress,
                                GError **error);

/* From a list of stops and their scales, or from a GrandOrgue .organ or .orgue. A listed stop that
 * names no file is left untaught, with a warning. */
TierceOrgan *tierce_learn_organ (const char *path, GPtrArray *warnings,
                                 const TierceProgress *progress, GError **error);

/* The keys of a taught stop's compass that were not heard, such as "C2–E2, F♯4"; or "". */
char *tierce_learn_list_missing (const TierceStop *stop);
