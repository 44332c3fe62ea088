/* The default method. Private to drums/. */
#pragma once

#include "core/drums/split.h"
#include "core/drums/tensor.h"

/* Gives @split its values. @model is the tensor model of @recording. */
gboolean tierce_split_find (TierceSplit *split, const TierceRecording *recording,
                            const TierceTensor *model, const TierceProgress *progress,
                            GError **error);
