/* Drawing, moving, resizing and erasing marks with the pointer. */
#include <glib/gi18n.h>
#include <math.h>

#include "ui/timeline/span-editor-private.h"

#define EDGE_PIXELS 6.0
#define SNAP_PIXELS 5.0
#define CLICK_PIXELS 3.0

typedef struct
{
  TierceGesture gesture;
  TierceSpan mark;
  gint64 anchor;
} Hit;

/* What a drag from @x would do. An edge can also be caught from just outside. */
static Hit
hit_test (TierceSpanEditor *self, double x)
{
  TierceLane *lane = self->lane;
  const double offsets[] = { 0.0, -EDGE_PIXELS / 2, EDGE_PIXELS / 2 };
  const gint64 position = tierce_lane_get_position (lane, x);

  for (gsize i = 0; i < G_N_ELEMENTS (offsets); i++)
    {
      const TierceSpan mark =
          tierce_span_editor_find (self, tierce_lane_get_position (lane, x + offsets[i]));
      const double left = tierce_lane_get_x (lane, mark.start);
      const double right = tierce_lane_get_x (lane, mark.end);
      const double edge = MIN (EDGE_PIXELS, (right - left) / 3);

      if (tierce_span_length (mark) == 0)
        continue;
      if (x < left + edge || x > right - edge)
        return (Hit){ TIERCE_GESTURE_RESIZE, mark, x < left + edge ? mark.end : mark.start };
      return (Hit){ TIERCE_GESTURE_MOVE, mark, position };
    }
  return (Hit){ TIERCE_GESTURE_DRAW, { 0 }, position };
}

static void
consider (gint64 target, gint64 position, gint64 *reach, gint64 *best)
{
  if (ABS (target - position) <= *reach)
    {
      *reach = ABS (target - position);
      *best = target;
    }
}

/* Draws @position to the recording's ends, the playhead and the edges of other lanes' marks, so
 * that no sliver is left unmarked by accident. */
static gint64
snap (TierceSpanEditor *self, gint64 position)
{
  const TierceSpans *spans = NULL;
  const TierceView *view = tierce_lane_get_view (self->lane);
  gint64 reach = llround (SNAP_PIXELS * (double) tierce_span_length (view->visible)
                          / MAX (gtk_widget_get_width (GTK_WIDGET (self->lane)), 1));
  gint64 best = position;

  consider (view->playhead, position, &reach, &best);
  for (guint i = 0; (spans = self->owner->get_sibling (self->lane, i)) != NULL; i++)
    {
      const guint index = tierce_spans_search (spans, position - reach - 1);

      if (spans != self->owner->get_spans (self->lane) && index < tierce_spans_get_count (spans))
        {
          consider (tierce_spans_get (spans, index).start, position, &reach, &best);
          consider (tierce_spans_get (spans, index).end, position, &reach, &best);
        }
    }
  consider (0, position, &reach, &best);
  consider (tierce_viewport_get_whole (tierce_lane_get_viewport (self->lane)).end, position, &reach,
            &best);
  return best;
}

static TierceSpan
move_selected (TierceSpanEditor *self, gint64 distance)
{
  const TierceSpan mark = self->selected;
  const gint64 start_pull = snap (self, mark.start + distance) - (mark.start + distance);
  const gint64 end_pull = snap (self, mark.end + distance) - (mark.end + distance);

  return tierce_span_shift_within (
      mark, distance + (start_pull != 0 ? start_pull : end_pull),
      tierce_viewport_get_whole (tierce_lane_get_viewport (self->lane)));
}

static void
begin_drag (TierceSpanEditor *self, double x, double y, GtkEventController *controller)
{
  const gboolean erases =
      (gtk_event_controller_get_current_event_state (controller) & GDK_SHIFT_MASK) != 0;
  const Hit hit =
      erases ? (Hit){ TIERCE_GESTURE_ERASE, { 0 }, tierce_lane_get_position (self->lane, x) }
             : hit_test (self, x);

  tierce_span_editor_end_listening (self->lane);
  self->gesture = hit.gesture;
  self->anchor = tierce_span_length (hit.mark) > 0 ? hit.anchor : snap (self, hit.anchor);
  self->pending = (TierceSpan){ 0 };
  gtk_widget_grab_focus (GTK_WIDGET (self->lane));
  tierce_span_editor_select (self, hit.mark);
}

static void
go_on_dragging (TierceSpanEditor *self, double dx, double dy, GtkGestureDrag *gesture)
{
  double x = 0.0;

  if (tierce_span_length (self->pending) == 0 && fabs (dx) <= CLICK_PIXELS)
    return;
  gtk_gesture_drag_get_start_point (gesture, &x, NULL);

  const gint64 position = tierce_lane_get_position (self->lane, x + dx);

  self->pending = self->gesture == TIERCE_GESTURE_MOVE
                      ? move_selected (self, position - self->anchor)
                      : tierce_span_between (self->anchor, snap (self, position));

  tierce_lane_invalidate (self->lane);
}

static void
end_drag (TierceSpanEditor *self)
{
  const TierceGesture gesture = self->gesture;

  self->gesture = TIERCE_GESTURE_NONE;
  if (gesture == TIERCE_GESTURE_ERASE)
    self->owner->erase (self->lane, self->pending);
  else if (gesture == TIERCE_GESTURE_DRAW && tierce_span_length (self->pending) == 0)
    tierce_transport_seek (tierce_workspace_get_transport (tierce_lane_get_workspace (self->lane)),
                           self->anchor);
  else if (gesture != TIERCE_GESTURE_NONE)
    tierce_span_editor_put (self, tierce_span_editor_get_selected (self), self->pending);
  tierce_lane_invalidate (self->lane);
}

static void
cancel_drag (TierceSpanEditor *self)
{
  if (self->gesture != TIERCE_GESTURE_LISTEN)
    self->gesture = TIERCE_GESTURE_NONE;
}

static void
open_menu (TierceSpanEditor *self, int n_presses, double x)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->lane));
  tierce_span_editor_show_menu (self, tierce_lane_get_position (self->lane, x));
}

static void
choose_cursor (TierceSpanEditor *self, double x)
{
  const TierceGesture gesture =
      self->gesture != TIERCE_GESTURE_NONE ? self->gesture : hit_test (self, x).gesture;

  gtk_widget_set_cursor_from_name (GTK_WIDGET (self->lane), gesture == TIERCE_GESTURE_MOVE ? "grab"
                                                            : gesture == TIERCE_GESTURE_RESIZE
                                                                ? "ew-resize"
                                                                : "crosshair");
}

char *
tierce_span_editor_describe (TierceLane *lane, double x, double y)
{
  TierceSpanEditor *self = tierce_span_editor_get (lane);

  if (self->gesture != TIERCE_GESTURE_NONE && tierce_span_length (self->pending) > 0)
    return tierce_span_editor_name_span (self, self->pending);

  const TierceSpan mark = hit_test (self, x).mark;
  g_autofree char *times = tierce_span_editor_name_span (self, mark);

  if (tierce_span_length (mark) == 0)
    return g_strdup (_ (self->owner->hint));
  return g_strdup_printf (_ ("%s · Shift-drag erases; right-click for more"), times);
}

void
tierce_span_editor_add_pointer_input (TierceSpanEditor *self)
{
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *click = gtk_gesture_click_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();

  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (begin_drag), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (go_on_dragging), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (end_drag), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (cancel_drag), self);
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), GDK_BUTTON_SECONDARY);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (open_menu), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (choose_cursor), self);
  gtk_widget_add_controller (GTK_WIDGET (self->lane), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (GTK_WIDGET (self->lane), GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_controller (GTK_WIDGET (self->lane), motion);
}
