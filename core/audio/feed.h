/* Renders tracks into a mixer, a piece at a time: from a position, round a loop, at any rate. */
#pragma once

#include "core/audio/mixer.h"

typedef struct _TierceFeed TierceFeed;

/* Begins a take in @mixer. Once it reaches the end of @loop, unless that is empty, it repeats
 * it. A @slowness of 2 is half speed, at the same pitch.
 */
TierceFeed *tierce_feed_new (TierceMixer *mixer, const TierceTracks *tracks, gint64 position,
                             TierceSpan loop, double slowness, guint output_rate);
void tierce_feed_free (TierceFeed *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceFeed, tierce_feed_free)

/* Pushes one piece. Returns FALSE if the mixer is full or the recording has ended. */
gboolean tierce_feed_step (TierceFeed *self);

/* Whether all of the recording has left the mixer. */
gboolean tierce_feed_is_done (const TierceFeed *self);
