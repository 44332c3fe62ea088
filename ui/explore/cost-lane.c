#include "ui/explore/cost-lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/picture/cost-curve.h"
#include "ui/widgets.h"

#define MARGIN 8
#define TEXT_PIXELS 18

struct _TierceCostLane
{
  TierceLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceCostLane, tierce_cost_lane, TIERCE_TYPE_LANE)

/* NULL until there is a decomposition. */
static const GArray *
get_costs (TierceLane *lane)
{
  const TierceDecomposition *decomposition =
      tierce_project_get_document (tierce_lane_get_project (lane))->exploration.decomposition;

  return decomposition != NULL ? tierce_decomposition_get_components (decomposition)->costs : NULL;
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  GtkWidget *widget = GTK_WIDGET (lane);
  const GArray *costs = get_costs (lane);
  const GdkRGBA ink = tierce_widget_get_ink (widget, 0.75f);
  const GdkRGBA faint = tierce_widget_get_ink (widget, 0.3f);
  const double top = MARGIN + TEXT_PIXELS;
  const double bottom = height - TEXT_PIXELS - 2;

  if (costs == NULL)
    return;
  tierce_draw_text (snapshot, widget, ink, _ ("Cost"), MARGIN, 4, 0.0, 0.0);
  if (costs->len == 0)
    {
      tierce_draw_text (snapshot, widget, ink, _ ("None for this method"), width / 2.0,
                        height / 2.0, 0.5, 0.5);
      return;
    }

  const double first = g_array_index (costs, double, 0);
  g_autofree char *fall = g_strdup_printf (
      _ ("fell to %.1f %%"),
      first > 0.0 ? 100.0 * g_array_index (costs, double, costs->len - 1) / first : 0.0);
  g_autofree char *count =
      g_strdup_printf (ngettext ("%u iteration", "%u iterations", costs->len), costs->len);

  tierce_draw_text (snapshot, widget, ink, fall, width - MARGIN, 4, 1.0, 0.0);
  tierce_draw_text (snapshot, widget, ink, count, width - MARGIN, bottom + 2, 1.0, 0.0);
  tierce_draw_box (snapshot, faint, MARGIN, top, 1, bottom - top);
  tierce_draw_box (snapshot, faint, MARGIN, bottom, width - 2 * MARGIN, 1);

  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  cairo_translate (cairo, MARGIN + 1, top);
  tierce_cost_curve_draw (costs, cairo, width - 2 * MARGIN - 1, bottom - top);
  cairo_destroy (cairo);
}

static char *
describe (TierceLane *lane, double x, double y)
{
  const GArray *costs = get_costs (lane);
  const double place =
      (x - MARGIN) / MAX (gtk_widget_get_width (GTK_WIDGET (lane)) - 2 * MARGIN, 1);

  if (costs == NULL || costs->len == 0)
    return NULL;

  const guint index = (guint) lround (CLAMP (place, 0.0, 1.0) * (costs->len - 1));

  return g_strdup_printf (_ ("The model's distance from the recording after iteration %u: %.4g"),
                          index + 1, g_array_index (costs, double, index));
}

static void
tierce_cost_lane_class_init (TierceCostLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
}

static void
tierce_cost_lane_init (TierceCostLane *self)
{
  gtk_widget_set_hexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "side-ruler");
}
