/* The cost of a factorisation after each iteration, as a curve on a logarithmic scale. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* Where @cost lies, from 0 at the foot of the plot to 1 at its top. @costs are doubles, and there
 * is at least one. */
double tierce_cost_curve_get_height (const GArray *costs, double cost);

/* Strokes the curve in a plot of this size, whose top left is the origin. */
void tierce_cost_curve_draw (const GArray *costs, cairo_t *cairo, double width, double height);
