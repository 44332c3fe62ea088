/* The Bells page: the timeline with the roll or the table of bells, and the panel. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_BELLS_PAGE (tierce_bells_page_get_type ())
G_DECLARE_FINAL_TYPE (TierceBellsPage, tierce_bells_page, TIERCE, BELLS_PAGE, GtkBox)

GtkWidget *tierce_bells_page_new (TierceWorkspace *workspace);
