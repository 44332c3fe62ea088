/* The actions of the Explore page: "explore.…" and "explore-export.…". */
#pragma once

#include "ui/explore/picker.h"

/* Gives them to @page, in whose window they report. */
void tierce_explore_actions_insert (GtkWidget *page, TiercePicker *picker);
void tierce_explore_exports_insert (GtkWidget *page, TiercePicker *picker);
