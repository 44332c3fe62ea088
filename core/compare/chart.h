/* A comparison as a bar chart: a group for each result, with a bar for each source. */
#pragma once

#include "core/compare/comparison.h"
#include "core/picture/canvas.h"

/* A plain value, which borrows its pointers. */
typedef struct
{
  const TierceComparison *comparison;
  const GPtrArray *results; /* Its own, in the order to draw them. */
  TierceMetric metric;
  TierceColour ink;
  const TierceResult *chosen; /* With @chosen_source, a bar to outline; may be NULL. */
  guint chosen_source;
  guint first; /* The results in sight, on the scale of them all. A @count of 0 is all. */
  guint count;
} TierceChart;

/* How many of the results can be read at @width; at least one. */
guint tierce_chart_count_fitting (const TierceChart *self, guint width);

/* Draws no background. */
void tierce_chart_draw (const TierceChart *self, const TierceCanvas *canvas);

/* The result whose bars are at @x of a chart that is @width wide, with the nearest one's source; or
 * NULL. */
const TierceResult *tierce_chart_find (const TierceChart *self, guint width, double x,
                                       guint *source);

/* As the kind of file that @path's ending names. */
GBytes *tierce_chart_encode (const TierceChart *self, const char *path, GError **error);
