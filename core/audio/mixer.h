/* The ring between the thread that renders tracks and the audio callback that mixes them.
 *
 * Gains apply as the sound leaves, so a solo is heard at once however much is queued. Every change
 * of gain, place or state is a short ramp. Nothing here locks, and the callback's side never
 * allocates. */
#pragma once

#include "core/audio/tracks.h"

typedef struct _TierceMixer TierceMixer;

TierceMixer *tierce_mixer_new (void);
void tierce_mixer_free (TierceMixer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceMixer, tierce_mixer_free)

/* For any thread. */

void tierce_mixer_set_gains (TierceMixer *self, const float gains[TIERCE_MAX_TRACKS]);

/* The place in the recording of the sound that left last. */
gint64 tierce_mixer_get_position (const TierceMixer *self);

/* How often the callback has found the ring empty in the middle of a take. */
guint tierce_mixer_get_n_dropouts (const TierceMixer *self);

/* For the feeding thread. A take is an unbroken run of sound. */

/* What is pushed from now on is a new take from @position. It replaces the old one as soon as some
 * of it is queued. */
void tierce_mixer_begin_take (TierceMixer *self, gint64 position);

/* Queues @stereo, from tierce_tracks_render_stereo(), which stands for @span of the recording. */
void tierce_mixer_push (TierceMixer *self, const TierceMatrix *stereo, TierceSpan span);

/* Says that the take has no more; running dry is then no dropout. */
void tierce_mixer_end_take (TierceMixer *self);

/* Fades out and drops what is queued. */
void tierce_mixer_silence (TierceMixer *self);

/* Empties the ring. Only while the callback is not running. */
void tierce_mixer_reset (TierceMixer *self);

/* Whether @n_frames can be pushed; enough is always left for the start of another take. */
gboolean tierce_mixer_wants (const TierceMixer *self, gsize n_frames);
gboolean tierce_mixer_is_empty (const TierceMixer *self);

/* For the callback: fills @n_frames frames of one or two channels. */
void tierce_mixer_pull (TierceMixer *self, float *samples, gsize n_frames, guint n_channels);
