/* The Separate page's panel: the button, what to do next, the advanced settings and the export. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_SEPARATE_PANEL (tierce_separate_panel_get_type ())
G_DECLARE_FINAL_TYPE (TierceSeparatePanel, tierce_separate_panel, TIERCE, SEPARATE_PANEL, GtkBox)

GtkWidget *tierce_separate_panel_new (TierceWorkspace *workspace);
