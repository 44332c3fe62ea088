/* What stands in the console's place until there is an organ: how to get one. */
#pragma once

#include <gtk/gtk.h>

#define TIERCE_TYPE_NO_ORGAN (tierce_no_organ_get_type ())
G_DECLARE_FINAL_TYPE (TierceNoOrgan, tierce_no_organ, TIERCE, NO_ORGAN, GtkBox)
