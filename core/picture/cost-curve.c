#include "core/picture/cost-curve.h"

#include <math.h>

#define HEADROOM 0.04

static double
get_log (double cost)
{
  return log (MAX (cost, G_MINFLOAT));
}

double
tierce_cost_curve_get_height (const GArray *costs, double cost)
{
  const double top = get_log (g_array_index (costs, double, 0));
  const double foot = get_log (g_array_index (costs, double, costs->len - 1));
  const double height = top > foot ? (get_log (cost) - foot) / (top - foot) : 0.5;

  return CLAMP (HEADROOM + (1.0 - 2.0 * HEADROOM) * height, 0.0, 1.0);
}

void
tierce_cost_curve_draw (const GArray *costs, cairo_t *cairo, double width, double height)
{
  const guint n_points = (guint) CLAMP (width, 2, MAX (costs->len, 2));

  cairo_save (cairo);
  for (guint i = 0; i < n_points; i++)
    {
      const double place = (double) i / (n_points - 1);
      const double cost = g_array_index (costs, double, lround (place * (costs->len - 1)));

      cairo_line_to (cairo, place * width,
                     (1.0 - tierce_cost_curve_get_height (costs, cost)) * height);
    }
  cairo_set_source_rgb (cairo, 0.21, 0.52, 0.89);
  cairo_set_line_width (cairo, 2.0);
  cairo_set_line_join (cairo, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke (cairo);
  cairo_restore (cairo);
}
