/* Adding sound to a recording that has another rate or number of channels. */
#pragma once

#include "core/audio/recording.h"

typedef struct _TierceConverter TierceConverter;

/* Takes sound of @rate and @n_channels. @recording must outlive the converter. */
TierceConverter *tierce_converter_new (TierceRecording *recording, guint rate, guint n_channels);
void tierce_converter_free (TierceConverter *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceConverter, tierce_converter_free)

/* Appends interleaved @samples. Resampling holds back their end until it is called with NULL. */
gboolean tierce_converter_push (TierceConverter *self, const float *samples, gsize n_frames,
                                GError **error);
