/* Scores inside a project, and the bells of one instrument as a .tierce-bells file. */
#pragma once

#include "core/bells/score.h"
#include "core/formats/container.h"

/* In the manner of container.h. */
void tierce_score_write (const TierceScore *self, TierceContainer *container, JsonObject *object);
TierceScore *tierce_score_read (TierceContainer *container, JsonObject *object);

GBytes *tierce_bells_encode (const TierceScore *self);

/* A score with the file's bells, all kept, and no notes. */
TierceScore *tierce_bells_load (const char *path, GError **error);
