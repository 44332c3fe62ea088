/* The console under a microphone. It listens while it is on the screen, and needs no project. */
#pragma once

#include <gtk/gtk.h>

#define TIERCE_TYPE_LIVE_VIEW (tierce_live_view_get_type ())
G_DECLARE_FINAL_TYPE (TierceLiveView, tierce_live_view, TIERCE, LIVE_VIEW, GtkBox)

/* Ends the take. If that is not safe on disk yet, the view closes the window once it is. */
gboolean tierce_live_view_may_close (TierceLiveView *self);
