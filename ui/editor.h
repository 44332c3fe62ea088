/* An open project: its pages, with the bar for playback and progress underneath. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_EDITOR (tierce_editor_get_type ())
G_DECLARE_FINAL_TYPE (TierceEditor, tierce_editor, TIERCE, EDITOR, GtkBox)

GtkWidget *tierce_editor_new (TierceWorkspace *workspace);
GtkStack *tierce_editor_get_pages (TierceEditor *self);
