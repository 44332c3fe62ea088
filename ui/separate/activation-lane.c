#include "ui/separate/activation-lane.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

#define HATCH_PIXELS 8
#define MIN_LABELLED_PIXELS 150.0

struct _TierceActivationLane
{
  TierceSourceLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceActivationLane, tierce_activation_lane, TIERCE_TYPE_SOURCE_LANE)

/* Clears the columns from @left to @right, but for diagonal lines. */
static void
hatch (guint32 *pixels, int width, int height, double left, double right)
{
  for (int y = 0; y < height; y++)
    for (int x = (int) MAX (left, 0.0); x < MIN (right, width); x++)
      pixels[y * width + x] = (x + y) % HATCH_PIXELS == 0 ? 0x50282828u : 0u;
}

/* Where the source at @index is neither marked nor painted. */
static TierceSpans *
dup_zeros (const TierceMarks *marks, guint index, TierceSpan visible)
{
  const TierceSource *source = tierce_marks_get (marks, index);
  g_autoptr (TierceSpans) allowed = tierce_spans_copy (source->spans);

  tierce_spans_add_all (allowed, tierce_region_get_spans (source->paint));
  if (tierce_marks_are_paint_alone (marks) && tierce_spans_get_count (allowed) > 0)
    return tierce_spans_new ();
  return tierce_spans_invert (allowed, visible);
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceSourceState state = tierce_source_lane_get_state (TIERCE_SOURCE_LANE (lane));
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), 0.7f);

  if (state.separation == NULL)
    {
      tierce_draw_text (snapshot, GTK_WIDGET (lane), ink,
                        _ ("Separate to see this source's activations"), width / 2.0, height / 2.0,
                        0.5, 0.5);
      return;
    }

  g_autoptr (TierceSpans) zeros =
      dup_zeros (tierce_separation_get_marks (state.separation), state.stem, visible);
  g_autoptr (TierceMatrix) values =
      tierce_separation_draw_activations (state.separation, state.stem, visible, (gsize) width);
  guint32 *pixels = tierce_paint_activations (values, state.colour, (gsize) height);

  for (guint i = 0; i < tierce_spans_get_count (zeros); i++)
    hatch (pixels, width, height, tierce_lane_get_x (lane, tierce_spans_get (zeros, i).start),
           tierce_lane_get_x (lane, tierce_spans_get (zeros, i).end));

  g_autoptr (GdkTexture) texture = tierce_texture_new (pixels, (guint) width, (guint) height);

  gtk_snapshot_append_texture (snapshot, texture,
                               &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));
  for (guint i = 0; i < tierce_spans_get_count (zeros); i++)
    {
      const double left = tierce_lane_get_x (lane, tierce_spans_get (zeros, i).start);
      const double right = tierce_lane_get_x (lane, tierce_spans_get (zeros, i).end);

      if (right - left >= MIN_LABELLED_PIXELS)
        tierce_draw_text (snapshot, GTK_WIDGET (lane), ink, _ ("Not marked: held at zero"),
                          (left + right) / 2, height / 2.0, 0.5, 0.5);
    }
}

static char *
describe (TierceLane *lane, double x, double y)
{
  return g_strdup (
      _ ("Each row is one sound of this source, low to high, and is bright when it plays."));
}

static void
tierce_activation_lane_class_init (TierceActivationLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_TIME | TIERCE_LANE_SELECTS | TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
}

static void
tierce_activation_lane_init (TierceActivationLane *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "activations");
}
