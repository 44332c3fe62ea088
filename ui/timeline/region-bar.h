/* Floats over the spectrogram while a region is selected: says what it is, and plays it alone. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_REGION_BAR (tierce_region_bar_get_type ())
G_DECLARE_FINAL_TYPE (TierceRegionBar, tierce_region_bar, TIERCE, REGION_BAR, GtkBox)

/* For a GtkOverlay. */
GtkWidget *tierce_region_bar_new (TierceWorkspace *workspace);
