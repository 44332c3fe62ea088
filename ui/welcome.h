/* The page that shows while nothing is open. */
#pragma once

#include <adwaita.h>

#define TIERCE_TYPE_WELCOME (tierce_welcome_get_type ())
G_DECLARE_FINAL_TYPE (TierceWelcome, tierce_welcome, TIERCE, WELCOME, AdwBin)

/* The recent files, as a menu that keeps itself up to date. Returns: (transfer none). */
GMenuModel *tierce_welcome_get_recent_menu (TierceWelcome *self);

/* Puts @path at the head of the recent files. */
void tierce_recent_add (const char *path);
