/* Decoded sound, which any thread may read at any position.
 *
 * The first minutes are held in memory and the rest in a nameless file in the cache folder, so
 * that length costs no memory. A recording does not change once it has been handed on. */
#pragma once

#include "core/base/spans.h"

#define TIERCE_MIN_RATE 1000
#define TIERCE_MAX_RATE 768000
#define TIERCE_MAX_CHANNELS 64
#define TIERCE_MAX_HOURS 12
#define TIERCE_MAX_SECONDS ((gint64) TIERCE_MAX_HOURS * 3600)

/* Says that a recording is beyond TIERCE_MAX_HOURS. Returns: FALSE. */
gboolean tierce_fail_as_too_long (GError **error);

typedef struct _TierceRecording TierceRecording;

TierceRecording *tierce_recording_new (guint rate, guint n_channels);
TierceRecording *tierce_recording_ref (const TierceRecording *self);
void tierce_recording_unref (TierceRecording *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceRecording, tierce_recording_unref)

/* Sets how much is held in memory. Only before the first append. */
void tierce_recording_set_memory_limit (TierceRecording *self, gsize n_bytes);

/* @samples are interleaved, and finite. */
gboolean tierce_recording_append (TierceRecording *self, const float *samples, gsize n_frames,
                                  GError **error);

guint tierce_recording_get_rate (const TierceRecording *self);
guint tierce_recording_get_n_channels (const TierceRecording *self);
gint64 tierce_recording_get_n_frames (const TierceRecording *self);
TierceSpan tierce_recording_get_span (const TierceRecording *self);
double tierce_recording_get_seconds (const TierceRecording *self);

/* Over all channels; 0 for digital silence. */
double tierce_recording_get_rms (const TierceRecording *self);

/* Fills @samples, interleaved. Before the start and after the end there is silence. */
void tierce_recording_read (const TierceRecording *self, TierceSpan span, float *samples);

/* The same, into a new buffer. */
float *tierce_recording_dup (const TierceRecording *self, TierceSpan span);
