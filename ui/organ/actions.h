/* The ways to get an organ: the actions "teach", "change", "open" and "open-path". */
#pragma once

#include <gtk/gtk.h>

/* Gives @window those actions, as the group "organs". */
void tierce_organ_actions_install (GtkWindow *window);

/* Whether "open-path" takes this file: an organ, or a sample set to learn one from. */
gboolean tierce_organ_actions_can_open (const char *path);
