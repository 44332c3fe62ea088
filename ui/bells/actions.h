/* The Bells page's commands, which its buttons, menu and keys call as "bells.*". */
#pragma once

#include "ui/bells/selection.h"

/* @page holds the group, and is in the window that is the parent of its dialogs. */
GSimpleActionGroup *tierce_bell_actions_new (TierceWorkspace *workspace,
                                             TierceNoteSelection *selection, GtkWidget *page);
