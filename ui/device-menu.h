/* The choice of sound device. */
#pragma once

#include <gtk/gtk.h>

#include "core/audio/device.h"

/* Gives @button a menu of the devices, which is looked up afresh whenever it opens. */
void tierce_device_menu_attach (GtkMenuButton *button, TierceDirection direction);
