/* Keeps the player in step with the project and the viewport, and the playhead with the player.
 *
 * Signals: "toggled" when it starts or stops, and "failed" with a message for the user. */
#pragma once

#include "core/project/project.h"
#include "ui/timeline/viewport.h"

#define TIERCE_TYPE_TRANSPORT (tierce_transport_get_type ())
G_DECLARE_FINAL_TYPE (TierceTransport, tierce_transport, TIERCE, TRANSPORT, GObject)

TierceTransport *tierce_transport_new (TierceProject *project, TierceViewport *viewport);

gboolean tierce_transport_is_playing (TierceTransport *self);
void tierce_transport_play (TierceTransport *self);
void tierce_transport_stop (TierceTransport *self);

/* Plays @span once, and then puts the playhead at @rest. */
void tierce_transport_audition (TierceTransport *self, TierceSpan span, gint64 rest);

/* The same, but what sounds is track @track of @tracks, which run along the project's recording. */
void tierce_transport_audition_track (TierceTransport *self, const TierceTracks *tracks,
                                      guint track, TierceSpan span, gint64 rest);

/* Gaps in the sound so far. */
guint tierce_transport_get_n_dropouts (TierceTransport *self);

/* Moves the playhead, playing or not. */
void tierce_transport_seek (TierceTransport *self, gint64 position);
