/* The whole recording in small, with a frame round the visible span that can be dragged. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_OVERVIEW (tierce_overview_get_type ())
G_DECLARE_FINAL_TYPE (TierceOverview, tierce_overview, TIERCE, OVERVIEW, TierceLane)

GtkWidget *tierce_overview_new (TierceWorkspace *workspace);
