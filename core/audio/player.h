/* Plays tracks. No call here waits: a thread of the player's own renders and tends the device. */
#pragma once

#include "core/audio/tracks.h"

typedef struct _TiercePlayer TiercePlayer;

TiercePlayer *tierce_player_new (void);
void tierce_player_free (TiercePlayer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePlayer, tierce_player_free)

/* These may be called during playback, which goes on from where it is. */
void tierce_player_set_tracks (TiercePlayer *self, const TierceTracks *tracks);
void tierce_player_set_gains (TiercePlayer *self, const float gains[TIERCE_MAX_TRACKS]);
void tierce_player_set_loop (TiercePlayer *self, TierceSpan loop);
void tierce_player_set_slowness (TiercePlayer *self, double slowness);
void tierce_player_set_device (TiercePlayer *self, const char *name);

/* Starts, or jumps, to @position. The tracks must be set. */
void tierce_player_play (TiercePlayer *self, gint64 position);
void tierce_player_stop (TiercePlayer *self);

/* Whether it still plays; if so, @position is what is being heard. If it stopped because the device
 * failed, the first call after that sets @error. */
gboolean tierce_player_poll (TiercePlayer *self, gint64 *position, GError **error);

/* Gaps in the sound since the player was made. */
guint tierce_player_get_n_dropouts (TiercePlayer *self);
