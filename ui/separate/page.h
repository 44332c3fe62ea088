/* The Separate page: the timeline with a row for each source, and the panel. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_SEPARATE_PAGE (tierce_separate_page_get_type ())
G_DECLARE_FINAL_TYPE (TierceSeparatePage, tierce_separate_page, TIERCE, SEPARATE_PAGE, GtkBox)

GtkWidget *tierce_separate_page_new (TierceWorkspace *workspace);
