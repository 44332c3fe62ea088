/* A stretch of a recording as one channel, at a rate of the caller's choice. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/progress.h"

/* Returns: @n_samples at @rate, of which the first is at the frame @start of @recording. Channels
 * are averaged, each turned over first if it would otherwise cancel the loudest. @progress can
 * cancel, and is not advanced. */
float *tierce_recording_dup_mono (const TierceRecording *recording, gint64 start, guint rate,
                                  gsize n_samples, const TierceProgress *progress, GError **error);
