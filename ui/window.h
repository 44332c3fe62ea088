/* The window: the welcome page, or one open project. */
#pragma once

#include <adwaita.h>

#include "core/examples/examples.h"

#define TIERCE_TYPE_WINDOW (tierce_window_get_type ())
G_DECLARE_FINAL_TYPE (TierceWindow, tierce_window, TIERCE, WINDOW, AdwApplicationWindow)

TierceWindow *tierce_window_new (GtkApplication *application);

/* These ask first if that would lose unsaved work. @path is a recording or a project. */
void tierce_window_open (TierceWindow *self, const char *path);
void tierce_window_open_example (TierceWindow *self, TierceExample example);

/* Asks about any work that an earlier run left unsaved. Once for a window. */
void tierce_window_offer_recovery (TierceWindow *self);
