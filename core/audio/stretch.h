/* Slows a stream of sound down at the same pitch. */
#pragma once

#include "core/base/matrix.h"

typedef struct _TierceStretcher TierceStretcher;

/* The output lasts @factor times as long. */
TierceStretcher *tierce_stretcher_new (guint rate, guint n_channels, double factor);
void tierce_stretcher_free (TierceStretcher *self);

/* Takes @sound, frames x channels, or NULL at the end. Returns: up to @max_frames of what is ready.
 */
TierceMatrix *tierce_stretcher_process (TierceStretcher *self, const TierceMatrix *sound,
                                        gsize max_frames);
