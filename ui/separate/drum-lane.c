#include "ui/separate/drum-lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/widgets.h"

struct _TierceDrumLane
{
  TierceSourceLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceDrumLane, tierce_drum_lane, TIERCE_TYPE_SOURCE_LANE)

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceSourceState state = tierce_source_lane_get_state (TIERCE_SOURCE_LANE (lane));

  if (state.drums == NULL)
    return;

  const GdkRGBA solid = tierce_rgba (state.colour, 1.0f);
  int first = 0;
  g_autoptr (TierceMatrix) values = tierce_drum_stem_draw (
      state.drums, state.stem, tierce_lane_get_view (lane)->visible, (gsize) width, &first);

  tierce_draw_box (snapshot, tierce_rgba (state.colour, 0.14f), 0, TIERCE_LEVEL_MARGIN, width,
                   height - 2 * TIERCE_LEVEL_MARGIN);

  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  for (int x = 0; x < width; x++)
    {
      float level = 0.0f;

      for (gsize row = 0; row < values->n_rows; row++)
        level = hypotf (level, tierce_matrix_row (values, row)[x]);
      tierce_outline_level (cairo, x, height, level);
    }
  gdk_cairo_set_source_rgba (cairo, &solid);
  cairo_fill (cairo);
  cairo_destroy (cairo);
}

static char *
describe (TierceLane *lane, double x, double y)
{
  return g_strdup (_ ("How loud this stem is. It needs no marks."));
}

static void
tierce_drum_lane_class_init (TierceDrumLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_TIME | TIERCE_LANE_SELECTS | TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
}

static void
tierce_drum_lane_init (TierceDrumLane *self)
{
  gtk_widget_set_hexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "marks");
}
