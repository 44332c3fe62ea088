/* One stop's row of the timeline: the spans in which it sounds, which the user can correct; and, in
 * a taller row, the activation of each of its pipes. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_STOP_LANE (tierce_stop_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceStopLane, tierce_stop_lane, TIERCE, STOP_LANE, TierceLane)

/* The lane with the stop's name beside it. @stop is an index in the registration's organ. */
GtkWidget *tierce_stop_row_new (TierceWorkspace *workspace, guint stop, gboolean names_division,
                                gboolean shows_pipes);
