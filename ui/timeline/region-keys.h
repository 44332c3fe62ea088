/* Making, moving and sizing the selected region with the keyboard. */
#pragma once

#include <gtk/gtk.h>

/* For the class of a lane that runs along both time and frequency. */
void tierce_region_keys_install (GtkWidgetClass *widget_class);
