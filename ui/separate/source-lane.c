#include "ui/separate/source-lane.h"

#include <float.h>
#include <math.h>

#include "ui/widgets.h"

/* The level's outline fills a lane's height when the stem is this much above the mix's RMS. */
#define FULL_LEVEL 1.6f
#define TAG_FONT_PIXELS 11.0
#define TAG_PADDING 3.0

typedef struct
{
  guint id;
} TierceSourceLanePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TierceSourceLane, tierce_source_lane, TIERCE_TYPE_LANE)

static void
tierce_source_lane_class_init (TierceSourceLaneClass *klass)
{
}

static void
tierce_source_lane_init (TierceSourceLane *self)
{
}

gpointer
tierce_source_lane_new (GType type, TierceWorkspace *workspace, guint id)
{
  TierceSourceLane *self = tierce_lane_new (type, workspace, "");
  TierceSourceLanePrivate *priv = tierce_source_lane_get_instance_private (self);

  priv->id = id;
  return self;
}

TierceSourceState
tierce_source_lane_get_state (TierceSourceLane *self)
{
  const TierceSourceLanePrivate *priv = tierce_source_lane_get_instance_private (self);
  TierceProject *project =
      tierce_workspace_get_project (tierce_lane_get_workspace (TIERCE_LANE (self)));
  const TierceDocument *document = tierce_project_get_document (project);
  const TierceSeparation *separation = tierce_project_get_audible_stems (project).separation;
  const int drum_stem = tierce_drum_stem_find (priv->id);
  const int index = tierce_marks_find (document->marks, priv->id);
  const int stem = separation != NULL
                       ? tierce_marks_find (tierce_separation_get_marks (separation), priv->id)
                       : -1;

  if (drum_stem >= 0 && document->drums != NULL)
    return (TierceSourceState){ priv->id, .colour = document->drum_strips[drum_stem].colour,
                                .drums = document->drums, .stem = (guint) drum_stem };
  if (index < 0)
    return (TierceSourceState){ priv->id };
  return (TierceSourceState){ priv->id,
                              tierce_marks_get (document->marks, (guint) index),
                              document->strips[index].colour,
                              stem >= 0 ? separation : NULL,
                              NULL,
                              (guint) MAX (stem, 0) };
}

void
tierce_outline_level (cairo_t *cairo, int x, double lane_height, float level)
{
  const double size =
      (lane_height - 2 * TIERCE_LEVEL_MARGIN - 4) * MIN (powf (level / FULL_LEVEL, 0.8f), 1.0f);

  cairo_rectangle (cairo, x, (lane_height - size) / 2, 1, size);
}

graphene_rect_t
tierce_draw_tag (GtkSnapshot *snapshot, GtkWidget *widget, TierceColour colour, const char *text,
                 double x, double y, double room)
{
  g_autoptr (PangoLayout) layout = tierce_widget_make_heading (widget, text, TAG_FONT_PIXELS);
  const GdkRGBA black = tierce_rgba (0x000000, 1.0f);
  int width = 0;
  int height = 0;

  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_width (layout, (int) (MAX (room - 2 * TAG_PADDING, 0.0) * PANGO_SCALE));
  pango_layout_get_pixel_size (layout, &width, &height);

  const graphene_rect_t tag = GRAPHENE_RECT_INIT (
      (float) x, (float) y, (float) MIN (width + 2 * TAG_PADDING, room), TIERCE_TAG_HEIGHT);

  tierce_draw_box (snapshot, tierce_rgba (colour, 1.0f), x, y, tag.size.width, TIERCE_TAG_HEIGHT);
  gtk_snapshot_push_clip (snapshot, &tag);
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (
      snapshot, &GRAPHENE_POINT_INIT ((float) (x + TAG_PADDING),
                                      (float) round (y + (TIERCE_TAG_HEIGHT - height) / 2)));
  gtk_snapshot_append_layout (snapshot, layout, &black);
  gtk_snapshot_restore (snapshot);
  gtk_snapshot_pop (snapshot);
  return tag;
}

guint32 *
tierce_paint_activations (const TierceMatrix *values, TierceColour colour, gsize height)
{
  const gsize width = values->n_columns;
  guint32 *pixels = g_new (guint32, width * height);
  float peak = FLT_MIN;

  for (gsize i = 0; i < tierce_matrix_get_size (values); i++)
    peak = MAX (peak, values->values[i]);
  for (gsize y = 0, painted = G_MAXSIZE; y < height; y++)
    {
      const gsize component = (height - 1 - y) * values->n_rows / height;

      for (gsize x = 0; x < width; x++)
        pixels[y * width + x] =
            component == painted
                ? pixels[(y - 1) * width + x]
                : 0xff000000u
                      | tierce_colour_shade (
                          colour, sqrtf (tierce_matrix_row (values, component)[x] / peak));
      painted = component;
    }
  return pixels;
}
