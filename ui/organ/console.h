/* A panel of knobs for each division, over its keyboard, as large as the space allows.
 *
 * It emits "changed" when it is given anything new, and "clicked" with the index of a stop. */
#pragma once

#include <gtk/gtk.h>

#include "core/organ/registration.h"

#define TIERCE_TYPE_CONSOLE (tierce_console_get_type ())
G_DECLARE_FINAL_TYPE (TierceConsole, tierce_console, TIERCE, CONSOLE, GtkWidget)

/* @organ may be NULL. Another organ starts dark. */
void tierce_console_set_organ (TierceConsole *self, const TierceOrgan *organ);
const TierceOrgan *tierce_console_get_organ (TierceConsole *self);

void tierce_console_light (TierceConsole *self, const TierceLamps *lamps);
const TierceLamps *tierce_console_get_lamps (TierceConsole *self);
