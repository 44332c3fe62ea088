#include "ui/separate/hit-lane.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

#define POINTER_PIXELS 6.0
/* A row is scaled to its peak, but not so far that a stray sound looks like a drum. */
#define LEAST_PEAK 0.15f

struct _TierceHitLane
{
  TierceSourceLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceHitLane, tierce_hit_lane, TIERCE_TYPE_SOURCE_LANE)

static void
outline_activation (cairo_t *cairo, const float *values, gsize width, double bottom, double height)
{
  float peak = LEAST_PEAK;

  for (gsize x = 0; x < width; x++)
    peak = MAX (peak, values[x]);
  for (gsize x = 0; x < width; x++)
    cairo_rectangle (cairo, (double) x, bottom, 1, -height * values[x] / peak);
}

static void
outline_hits (TierceLane *lane, cairo_t *cairo, const TierceDrums *drums, TiercePart drum,
              double top)
{
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;
  guint n_hits = 0;
  const TierceHit *hits = tierce_drums_get_hits (drums, &n_hits);
  double taken = -POINTER_PIXELS;

  for (guint i = 0; i < n_hits && hits[i].onset < visible.end; i++)
    {
      if (hits[i].drum != drum || hits[i].onset < visible.start)
        continue;

      const double x = tierce_lane_get_x (lane, hits[i].onset) + 0.5;

      if (x < taken + 2.0)
        continue;
      cairo_move_to (cairo, x - POINTER_PIXELS / 2, top + 1.0);
      cairo_rel_line_to (cairo, POINTER_PIXELS, 0);
      cairo_line_to (cairo, x, top + POINTER_PIXELS);
      cairo_close_path (cairo);
      taken = x;
    }
}

/* The kick is at the bottom, as in the spectrogram and in a drum part. */
static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceSourceState state = tierce_source_lane_get_state (TIERCE_SOURCE_LANE (lane));

  if (state.drums == NULL)
    return;

  int first = 0;
  g_autoptr (TierceMatrix) values = tierce_drum_stem_draw (
      state.drums, state.stem, tierce_lane_get_view (lane)->visible, (gsize) width, &first);
  const double row_height = (double) height / (double) values->n_rows;
  const GdkRGBA solid = tierce_rgba (state.colour, 1.0f);
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), 0.8f);
  const GdkRGBA rule = tierce_widget_get_ink (GTK_WIDGET (lane), 0.12f);
  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  for (int row = 0; row < (int) values->n_rows; row++)
    {
      const double top = height - (row + 1) * row_height;

      gdk_cairo_set_source_rgba (cairo, &rule);
      cairo_rectangle (cairo, 0, top, width, 1);
      cairo_fill (cairo);
      gdk_cairo_set_source_rgba (cairo, &solid);
      outline_activation (cairo, tierce_matrix_row (values, (gsize) row), values->n_columns,
                          top + row_height, row_height - POINTER_PIXELS - 1.0);
      cairo_fill (cairo);
      gdk_cairo_set_source_rgba (cairo, &ink);
      outline_hits (lane, cairo, state.drums, first + row, top);
      cairo_fill (cairo);
    }
  cairo_destroy (cairo);
}

static char *
describe (TierceLane *lane, double x, double y)
{
  return g_strdup (
      _ ("How strongly each drum sounds. The pointers are the hits that go into MIDI."));
}

static void
tierce_hit_lane_class_init (TierceHitLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_TIME | TIERCE_LANE_SELECTS | TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
}

static void
tierce_hit_lane_init (TierceHitLane *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "hits");
}
