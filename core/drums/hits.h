/* The hits of each drum, read from its activations. Private to drums/. */
#pragma once

#include "core/drums/drums.h"
#include "core/drums/tensor.h"

/* @kit is a model of the drum stem of @recording, with a component for each drum.
 * Returns: an array of TierceHit, in order of time. */
GArray *tierce_hits_find (const TierceTensor *kit, const TierceRecording *recording);
