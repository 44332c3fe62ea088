#include "ui/timeline/overview.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/timeline/tiles.h"
#include "ui/widgets.h"

#define MIN_FRAME_PIXELS 4.0

struct _TierceOverview
{
  TierceLane parent_instance;
  TierceTiles *tiles;
  gint64 drag_start; /* Of the visible span, when the drag began. */
};

G_DEFINE_FINAL_TYPE (TierceOverview, tierce_overview, TIERCE_TYPE_LANE)

static double
get_frames_per_pixel (TierceLane *lane)
{
  return (double) tierce_viewport_get_whole (tierce_lane_get_viewport (lane)).end
         / MAX (gtk_widget_get_width (GTK_WIDGET (lane)), 1);
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceScene scene = tierce_workspace_get_scene (tierce_lane_get_workspace (lane));

  /* At this size the balance does not show, and would only have it drawn again. */
  scene.stems.balance = 0.0;
  scene.axis =
      tierce_frequency_axis_whole (TIERCE_SCALE_LOG, tierce_recording_get_rate (scene.recording));
  tierce_draw_box (snapshot, tierce_rgba (tierce_scene_get_colour (&scene, 0.0f), 1.0f), 0, 0,
                   width, height);
  tierce_tiles_draw (TIERCE_OVERVIEW (lane)->tiles, snapshot, GTK_WIDGET (lane), &scene,
                     tierce_recording_get_span (scene.recording));
}

static void
tierce_overview_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TierceLane *lane = TIERCE_LANE (widget);
  const TierceView *view = tierce_lane_get_view (lane);
  const double width = gtk_widget_get_width (widget);
  const double height = gtk_widget_get_height (widget);
  const double size =
      MAX (round ((double) tierce_span_length (view->visible) / get_frames_per_pixel (lane)),
           MIN_FRAME_PIXELS);
  const double left =
      MIN (round ((double) view->visible.start / get_frames_per_pixel (lane)), width - size);

  GTK_WIDGET_CLASS (tierce_overview_parent_class)->snapshot (widget, snapshot);
  tierce_draw_box (snapshot, tierce_rgba (0x000000, 0.55f), 0, 0, left, height);
  tierce_draw_box (snapshot, tierce_rgba (0x000000, 0.55f), left + size, 0, width - left - size,
                   height);
  if (size < width)
    tierce_draw_frame (snapshot, tierce_rgba (0xffffff, 0.9f), left, 0, size, height, 2);
  tierce_draw_box (snapshot, tierce_rgba (TIERCE_PLAYHEAD_COLOUR, 1.0f),
                   round ((double) view->playhead / get_frames_per_pixel (lane)) - 1, 0, 2, height);
}

static char *
describe (TierceLane *lane, double x, double y)
{
  return g_strdup (_ ("The whole recording. Scroll to zoom, and drag to move the view."));
}

static void
drag (TierceOverview *self, double dx)
{
  TierceLane *lane = TIERCE_LANE (self);
  TierceView view = *tierce_lane_get_view (lane);
  const gint64 start = self->drag_start + llround (dx * get_frames_per_pixel (lane));

  view.visible = (TierceSpan){ start, start + tierce_span_length (view.visible) };
  tierce_viewport_set_view (tierce_lane_get_viewport (lane), &view);
}

/* A press outside the frame first brings the frame there. */
static void
begin_drag (TierceOverview *self, double x)
{
  const TierceSpan visible = tierce_lane_get_view (TIERCE_LANE (self))->visible;
  const gint64 position = llround (x * get_frames_per_pixel (TIERCE_LANE (self)));

  self->drag_start = position >= visible.start && position < visible.end
                         ? visible.start
                         : position - tierce_span_length (visible) / 2;
  drag (self, 0.0);
}

static void
tierce_overview_finalize (GObject *object)
{
  g_object_unref (TIERCE_OVERVIEW (object)->tiles);
  G_OBJECT_CLASS (tierce_overview_parent_class)->finalize (object);
}

static void
tierce_overview_class_init (TierceOverviewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_overview_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = tierce_overview_snapshot;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
}

static void
tierce_overview_init (TierceOverview *self)
{
  GtkGesture *gesture = gtk_gesture_drag_new ();

  self->tiles = tierce_tiles_new ();
  g_signal_connect_swapped (self->tiles, "ready", G_CALLBACK (tierce_lane_invalidate), self);
  g_signal_connect_swapped (gesture, "drag-begin", G_CALLBACK (begin_drag), self);
  g_signal_connect_swapped (gesture, "drag-update", G_CALLBACK (drag), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (gesture));
  gtk_widget_add_css_class (GTK_WIDGET (self), "overview");
}

GtkWidget *
tierce_overview_new (TierceWorkspace *workspace)
{
  GtkWidget *self = tierce_lane_new (TIERCE_TYPE_OVERVIEW, workspace, _ ("Overview"));

  g_signal_connect_object (tierce_workspace_get_viewport (workspace), "moved",
                           G_CALLBACK (gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
  return self;
}
