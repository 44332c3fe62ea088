#include "ui/timeline/lane.h"

#include <math.h>

#include "ui/timeline/lane-input.h"
#include "ui/widgets.h"

#define SELECTION_COLOUR 0x8fbfff
#define OFFSCREEN_PIXELS 100.0

typedef struct
{
  TierceWorkspace *workspace;
  GskRenderNode *drawing;
  gboolean is_drawn;
  GtkWidget *menu;
} TierceLanePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TierceLane, tierce_lane, GTK_TYPE_WIDGET)

TierceWorkspace *
tierce_lane_get_workspace (TierceLane *self)
{
  return ((TierceLanePrivate *) tierce_lane_get_instance_private (self))->workspace;
}

TierceProject *
tierce_lane_get_project (TierceLane *self)
{
  return tierce_workspace_get_project (tierce_lane_get_workspace (self));
}

TierceViewport *
tierce_lane_get_viewport (TierceLane *self)
{
  return tierce_workspace_get_viewport (tierce_lane_get_workspace (self));
}

const TierceView *
tierce_lane_get_view (TierceLane *self)
{
  return tierce_viewport_get_view (tierce_lane_get_viewport (self));
}

double
tierce_lane_get_x (TierceLane *self, gint64 position)
{
  return round (tierce_viewport_get_x (tierce_lane_get_viewport (self), position,
                                       gtk_widget_get_width (GTK_WIDGET (self))));
}

gint64
tierce_lane_get_position (TierceLane *self, double x)
{
  return tierce_viewport_get_position (tierce_lane_get_viewport (self), x,
                                       gtk_widget_get_width (GTK_WIDGET (self)));
}

double
tierce_lane_get_y (TierceLane *self, double hz)
{
  const int height = gtk_widget_get_height (GTK_WIDGET (self));
  const double y =
      height * (1.0 - tierce_frequency_axis_get_height (&tierce_lane_get_view (self)->axis, hz));

  return round (CLAMP (y, -OFFSCREEN_PIXELS, height + OFFSCREEN_PIXELS));
}

double
tierce_lane_get_hz (TierceLane *self, double y)
{
  const double height = 1.0 - y / MAX (gtk_widget_get_height (GTK_WIDGET (self)), 1);

  return tierce_frequency_axis_get_hz (&tierce_lane_get_view (self)->axis,
                                       CLAMP (height, 0.0, 1.0));
}

graphene_rect_t
tierce_lane_get_box (TierceLane *self, TiercePatch region)
{
  const gboolean has_band = tierce_patch_has_band (region);
  const double left = tierce_lane_get_x (self, region.span.start);
  const double top = has_band ? tierce_lane_get_y (self, region.high_hz) : 0.0;
  const double bottom = has_band ? tierce_lane_get_y (self, region.low_hz)
                                 : gtk_widget_get_height (GTK_WIDGET (self));

  return GRAPHENE_RECT_INIT ((float) left, (float) top,
                             (float) MAX (tierce_lane_get_x (self, region.span.end) - left, 1.0),
                             (float) MAX (bottom - top, 1.0));
}

void
tierce_lane_invalidate (TierceLane *self)
{
  TierceLanePrivate *priv = tierce_lane_get_instance_private (self);

  priv->is_drawn = FALSE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
tierce_lane_show_menu (TierceLane *self, GMenuModel *items, const GdkRectangle *place)
{
  TierceLanePrivate *priv = tierce_lane_get_instance_private (self);

  g_clear_pointer (&priv->menu, gtk_widget_unparent);
  priv->menu = gtk_popover_menu_new_from_model (items);
  gtk_widget_set_parent (priv->menu, GTK_WIDGET (self));
  gtk_popover_set_pointing_to (GTK_POPOVER (priv->menu), place);
  gtk_popover_popup (GTK_POPOVER (priv->menu));
}

static void
draw_cursors (TierceLane *self, GtkSnapshot *snapshot, int width, int height)
{
  const TierceView *view = tierce_lane_get_view (self);
  const double playhead = tierce_lane_get_x (self, view->playhead);
  const TiercePatch region = tierce_viewport_get_region (tierce_lane_get_viewport (self));

  if (tierce_patch_has_band (region)
      && (TIERCE_LANE_GET_CLASS (self)->traits & TIERCE_LANE_FREQUENCY) != 0)
    {
      const graphene_rect_t box = tierce_lane_get_box (self, region);

      tierce_draw_box (snapshot, tierce_rgba (SELECTION_COLOUR, 0.15f), box.origin.x, box.origin.y,
                       box.size.width, box.size.height);
      tierce_draw_frame (snapshot, tierce_rgba (0x000000, 0.7f), box.origin.x - 2, box.origin.y - 2,
                         box.size.width + 4, box.size.height + 4, 1);
      tierce_draw_frame (snapshot, tierce_rgba (0xffffff, 1.0f), box.origin.x - 1, box.origin.y - 1,
                         box.size.width + 2, box.size.height + 2, 1);
    }
  else if (tierce_span_length (view->selection) > 0)
    {
      const double left = tierce_lane_get_x (self, view->selection.start);
      const double right = tierce_lane_get_x (self, view->selection.end);

      tierce_draw_box (snapshot, tierce_rgba (SELECTION_COLOUR, 0.2f), left, 0, right - left,
                       height);
      tierce_draw_box (snapshot, tierce_rgba (SELECTION_COLOUR, 0.9f), left, 0, 1, height);
      tierce_draw_box (snapshot, tierce_rgba (SELECTION_COLOUR, 0.9f), right - 1, 0, 1, height);
    }
  tierce_draw_box (snapshot, tierce_rgba (TIERCE_PLAYHEAD_COLOUR, 1.0f), playhead - 1, 0, 2,
                   height);
}

static void
tierce_lane_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TierceLane *self = TIERCE_LANE (widget);
  TierceLanePrivate *priv = tierce_lane_get_instance_private (self);
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);

  if (width <= 0 || height <= 0)
    return;
  if (!priv->is_drawn)
    {
      GtkSnapshot *own = gtk_snapshot_new ();

      priv->is_drawn = TRUE;
      TIERCE_LANE_GET_CLASS (self)->draw (self, own, width, height);
      g_clear_pointer (&priv->drawing, gsk_render_node_unref);
      priv->drawing = gtk_snapshot_free_to_node (own);
    }
  if (priv->drawing != NULL)
    gtk_snapshot_append_node (snapshot, priv->drawing);
  if ((TIERCE_LANE_GET_CLASS (self)->traits & TIERCE_LANE_TIME) != 0)
    draw_cursors (self, snapshot, width, height);
  if (TIERCE_LANE_GET_CLASS (self)->draw_live != NULL)
    TIERCE_LANE_GET_CLASS (self)->draw_live (self, snapshot, width, height);
}

static void
tierce_lane_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  const TierceLanePrivate *priv = tierce_lane_get_instance_private (TIERCE_LANE (widget));

  tierce_lane_invalidate (TIERCE_LANE (widget));
  if (priv->menu != NULL)
    gtk_popover_present (GTK_POPOVER (priv->menu));
}

static void
tierce_lane_css_changed (GtkWidget *widget, GtkCssStyleChange *change)
{
  GTK_WIDGET_CLASS (tierce_lane_parent_class)->css_changed (widget, change);
  tierce_lane_invalidate (TIERCE_LANE (widget));
}

static void
tierce_lane_dispose (GObject *object)
{
  TierceLanePrivate *priv = tierce_lane_get_instance_private (TIERCE_LANE (object));

  g_clear_pointer (&priv->menu, gtk_widget_unparent);
  G_OBJECT_CLASS (tierce_lane_parent_class)->dispose (object);
}

static void
tierce_lane_finalize (GObject *object)
{
  TierceLanePrivate *priv = tierce_lane_get_instance_private (TIERCE_LANE (object));

  g_clear_pointer (&priv->drawing, gsk_render_node_unref);
  g_clear_object (&priv->workspace);
  G_OBJECT_CLASS (tierce_lane_parent_class)->finalize (object);
}

static void
tierce_lane_class_init (TierceLaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_lane_dispose;
  G_OBJECT_CLASS (klass)->finalize = tierce_lane_finalize;
  widget_class->snapshot = tierce_lane_snapshot;
  widget_class->size_allocate = tierce_lane_size_allocate;
  widget_class->css_changed = tierce_lane_css_changed;
  gtk_widget_class_set_css_name (widget_class, "lane");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tierce_lane_init (TierceLane *self)
{
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}

gpointer
tierce_lane_new (GType type, TierceWorkspace *workspace, const char *accessible_name)
{
  TierceLane *self = g_object_new (type, NULL);
  TierceLanePrivate *priv = tierce_lane_get_instance_private (self);
  TierceViewport *viewport = tierce_workspace_get_viewport (workspace);

  priv->workspace = g_object_ref (workspace);
  tierce_widget_set_label (GTK_WIDGET (self), accessible_name);
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed",
                           G_CALLBACK (tierce_lane_invalidate), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (viewport, "changed", G_CALLBACK (tierce_lane_invalidate), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "notify::scale-factor", G_CALLBACK (tierce_lane_invalidate), NULL);
  if ((TIERCE_LANE_GET_CLASS (self)->traits & TIERCE_LANE_TIME) != 0)
    {
      gtk_widget_set_hexpand (GTK_WIDGET (self), TRUE);
      g_signal_connect_object (viewport, "moved", G_CALLBACK (gtk_widget_queue_draw), self,
                               G_CONNECT_SWAPPED);
    }
  tierce_lane_add_input (self);
  return self;
}
