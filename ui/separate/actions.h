/* The Separate page's commands, which menus, buttons and accelerators call as "separate.*". */
#pragma once

#include "ui/workspace.h"

/* @window holds the group, and is the parent of its dialogs. */
GSimpleActionGroup *tierce_separate_actions_new (TierceWorkspace *workspace, GtkWidget *window);
