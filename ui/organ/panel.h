/* The panel beside the Organ page. */
#pragma once

#include <gtk/gtk.h>

#include "core/project/project.h"

#define TIERCE_TYPE_ORGAN_PANEL (tierce_organ_panel_get_type ())
G_DECLARE_FINAL_TYPE (TierceOrganPanel, tierce_organ_panel, TIERCE, ORGAN_PANEL, GtkBox)

GtkWidget *tierce_organ_panel_new (TierceProject *project);
