/* The Explore page's panel: decomposing, its settings, the groups, and export. */
#pragma once

#include "ui/explore/picker.h"

#define TIERCE_TYPE_EXPLORE_PANEL (tierce_explore_panel_get_type ())
G_DECLARE_FINAL_TYPE (TierceExplorePanel, tierce_explore_panel, TIERCE, EXPLORE_PANEL, GtkBox)

GtkWidget *tierce_explore_panel_new (TiercePicker *picker);
