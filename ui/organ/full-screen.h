/* The console alone on the screen, to be read from the bench. */
#pragma once

#include "ui/organ/console.h"

/* Shows what @console shows, under the text of @caption, until the user leaves or @console is
 * hidden. @keys, as for a GtkShortcutTrigger, activate @action on @console. */
void tierce_full_screen_show (TierceConsole *console, GtkLabel *caption, const char *keys,
                              const char *action);
