/* The Explore page: the timeline with spectra beside it and activations under it, and a panel. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_EXPLORE_PAGE (tierce_explore_page_get_type ())
G_DECLARE_FINAL_TYPE (TierceExplorePage, tierce_explore_page, TIERCE, EXPLORE_PAGE, GtkBox)

GtkWidget *tierce_explore_page_new (TierceWorkspace *workspace);
