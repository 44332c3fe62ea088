/* The Explore page. */
#pragma once

#include "ui/workspace.h"

GtkWidget *tierce_explore_page_new (TierceWorkspace *workspace);
