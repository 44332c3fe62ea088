/* What every page starts with: the overview, the rulers and the spectrogram. */
#pragma once

#include "ui/workspace.h"

/* A page puts its own lanes underneath, TIERCE_HEADER_WIDTH from the left. The spectrogram is
 * stored in @spectrogram, and its parent is a GtkOverlay. */
GtkWidget *tierce_timeline_new (TierceWorkspace *workspace, GtkWidget **spectrogram);

/* The bar that floats over the spectrogram with a selected region, for a page's own buttons. */
GtkBox *tierce_timeline_get_region_bar (GtkWidget *timeline);
