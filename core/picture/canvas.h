/* Drawing with Cairo into a file: a PNG, an SVG or a PDF. */
#pragma once

#include <pango/pangocairo.h>

#include "core/picture/colour.h"

/* A plain value. The origin is at the top left of an area of this size, in pixels or points. */
typedef struct
{
  cairo_t *cairo;
  PangoLayout *layout;
  guint width;
  guint height;
} TierceCanvas;

/* It starts with black ink on a white page. */
typedef void (*TierceCanvasFunc) (const TierceCanvas *canvas, gconstpointer user_data);

/* "png", "svg" and "pdf", and then NULL. */
extern const char *const tierce_canvas_extensions[];

/* Fails unless @path ends in one of those. */
gboolean tierce_canvas_check_path (const char *path, GError **error);

/* Returns: what @func draws, as the bytes of the kind of file that @path's ending names. */
GBytes *tierce_canvas_encode (const char *path, guint width, guint height, TierceCanvasFunc func,
                              gconstpointer user_data, GError **error);

/* Moves the origin to a part of @self, until tierce_canvas_leave(). */
TierceCanvas tierce_canvas_enter (const TierceCanvas *self, double x, double y, guint width,
                                  guint height);
void tierce_canvas_leave (const TierceCanvas *part);

void tierce_canvas_set_ink (const TierceCanvas *self, TierceColour colour);
void tierce_canvas_fill (const TierceCanvas *self, double x, double y, double width, double height);

/* @x and @y are where the point of the text given by @across and @down, from 0 to 1, goes. Text
 * that is wider than the page is shortened. */
void tierce_canvas_write (const TierceCanvas *self, const char *text, double x, double y,
                          double across, double down);

/* Stretches opaque @pixels, from the top row down, over all of @self. */
void tierce_canvas_paint (const TierceCanvas *self, const guint32 *pixels, guint width,
                          guint height);
