/* The last stage in analysing a passage: the partials that start in each frame. */
#pragma once

#include "core/bells/passage.h"

#define TIERCE_LOWEST_BIN 3
#define TIERCE_RESIDUAL_PEAK 3 /* So many frames after a strike, its residual is greatest. */

/* Fills in the background, rise, loudness, reference and strikes of @self from its residual. They
 * are incomplete if @cancellable, which may be NULL, is cancelled. */
void tierce_passage_find_rise (TiercePassage *self, GCancellable *cancellable);
