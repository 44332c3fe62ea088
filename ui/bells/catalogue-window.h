/* The window in which tunes are looked up. Each main window has at most one.
 *
 * Choosing a recording activates "win.open-at" on @parent with "(aydd)": the path, and the start
 * and end of the match in seconds. Both are 0 for a recording as a whole. */
#pragma once

#include <adwaita.h>

#include "core/bells/score.h"

/* Presents it, and searches for @query unless that is NULL. */
void tierce_catalogue_window_show (GtkWindow *parent, const char *query);

/* Presents it, and stores @score as the corrected notes of the recording. */
void tierce_catalogue_window_add_score (GtkWindow *parent, const char *recording_path,
                                        const TierceScore *score);
