/* The Organ page: the stops of a recording over time, and the console at the playhead. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_ORGAN_PAGE (tierce_organ_page_get_type ())
G_DECLARE_FINAL_TYPE (TierceOrganPage, tierce_organ_page, TIERCE, ORGAN_PAGE, GtkBox)

GtkWidget *tierce_organ_page_new (TierceWorkspace *workspace);
