/* A cache of spectrogram tiles, which are drawn in the background at a resolution that suits the
 * zoom. Until a tile arrives, older ones are stretched into its place. Emits "ready". */
#pragma once

#include <gtk/gtk.h>

#include "core/picture/picture.h"

#define TIERCE_TYPE_TILES (tierce_tiles_get_type ())
G_DECLARE_FINAL_TYPE (TierceTiles, tierce_tiles, TIERCE, TILES, GObject)

TierceTiles *tierce_tiles_new (void);

/* Fills @widget with @span of @scene from what is there, and orders what is not. */
void tierce_tiles_draw (TierceTiles *self, GtkSnapshot *snapshot, GtkWidget *widget,
                        const TierceScene *scene, TierceSpan span);

/* The level last drawn at @position and @height, from 0 to 1; FALSE if its tile is not in yet. */
gboolean tierce_tiles_get_level (TierceTiles *self, gint64 position, double height,
                                 float *level_db);
