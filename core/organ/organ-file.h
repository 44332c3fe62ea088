/* The .tierce-organ file. */
#pragma once

#include "core/base/output.h"
#include "core/organ/organ.h"

#define TIERCE_ORGAN_EXTENSION "tierce-organ"

GBytes *tierce_organ_encode (const TierceOrgan *organ);
TierceOrgan *tierce_organ_load (const char *path, GError **error);

/* The name and the stops without their pipes, in the manner of container.h. */
void tierce_organ_write_stops (const TierceOrgan *organ, JsonObject *object);
TierceOrgan *tierce_organ_read_stops (TierceContainer *container, JsonObject *object);
