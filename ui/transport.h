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

/* While @page shows, track @track of @tracks plays in place of the project's sound, until @tracks
 * is NULL. They run along the project's recording. A change of @track alone is heard at once. */
void tierce_transport_set_page_track (TierceTransport *self, TiercePage page,
                                      const TierceTracks *tracks, guint track);

/* Plays the selected region alone, out of whatever the page plays: once, or in a loop if looping is
 * on. It follows the selection and the mixer until it stops. */
void tierce_transport_hear_region (TierceTransport *self);
gboolean tierce_transport_is_hearing_region (TierceTransport *self);

/* Gaps in the sound so far. */
guint tierce_transport_get_n_dropouts (TierceTransport *self);

/* Moves the playhead, playing or not. */
void tierce_transport_seek (TierceTransport *self, gint64 position);
