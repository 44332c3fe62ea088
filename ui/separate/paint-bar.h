/* The tools for painting, the source that they paint, and the menu of the paint. */
#pragma once

#include "ui/separate/painter.h"

#define TIERCE_TYPE_PAINT_BAR (tierce_paint_bar_get_type ())
G_DECLARE_FINAL_TYPE (TiercePaintBar, tierce_paint_bar, TIERCE, PAINT_BAR, GtkBox)

/* It also adds to @region_bar the buttons that paint the selected region. */
GtkWidget *tierce_paint_bar_new (TiercePainter *painter, GtkBox *region_bar);
