/* The controls for what the spectrogram shows, and how. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_VIEW_OPTIONS (tierce_view_options_get_type ())
G_DECLARE_FINAL_TYPE (TierceViewOptions, tierce_view_options, TIERCE, VIEW_OPTIONS, GtkBox)

GtkWidget *tierce_view_options_new (TierceWorkspace *workspace);
