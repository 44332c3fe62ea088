/* The Compare page. */
#pragma once

#include "ui/workspace.h"

GtkWidget *tierce_compare_page_new (TierceWorkspace *workspace);
