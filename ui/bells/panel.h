/* The Bells page's panel: the button, the selected note and its alternatives, and the export. */
#pragma once

#include "ui/bells/selection.h"

#define TIERCE_TYPE_BELLS_PANEL (tierce_bells_panel_get_type ())
G_DECLARE_FINAL_TYPE (TierceBellsPanel, tierce_bells_panel, TIERCE, BELLS_PANEL, GtkBox)

GtkWidget *tierce_bells_panel_new (TierceWorkspace *workspace, TierceNoteSelection *selection);
