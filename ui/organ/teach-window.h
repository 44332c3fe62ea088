/* The guided set-up of an organ: its stops, a scale on each, and what came of it. */
#pragma once

#include <gtk/gtk.h>

#include "core/organ/organ.h"

/* For @organ in the file @path, or for a new one if both are NULL. It begins by importing
 * @import_path, unless that is NULL. The organ that is saved becomes the chosen one. */
void tierce_teach_window_show (GtkWindow *parent, const TierceOrgan *organ, const char *path,
                               const char *import_path);
