#pragma once

#include <gtk/gtk.h>

#include "core/base/text.h"

/* The program's GSettings, installed or not. Returns: (transfer none). */
GSettings *tierce_preferences_get (void);

/* The index in @choices of the name that is stored under @key; 0 if it is none of them. */
int tierce_preferences_get_choice (const char *key, const TierceChoice *choices);

/* Fills @drop_down with @choices, and keeps its selection under @key. */
void tierce_preferences_bind_choice (const char *key, const TierceChoice *choices,
                                     GtkDropDown *drop_down);
