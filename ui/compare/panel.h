/* The panel of the Compare page: its button, the sources, the form and the exports. */
#pragma once

#include "ui/compare/form.h"
#include "ui/compare/session.h"

#define TIERCE_TYPE_COMPARE_PANEL (tierce_compare_panel_get_type ())
G_DECLARE_FINAL_TYPE (TierceComparePanel, tierce_compare_panel, TIERCE, COMPARE_PANEL, GtkBox)

GtkWidget *tierce_compare_panel_new (TierceCompareSession *session, TierceCompareForm *form);
