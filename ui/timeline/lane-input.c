/* How the wheel, pinches, drags and arrow keys on any lane move the view. */
#include "ui/timeline/lane-input.h"

#include <math.h>

#define WHEEL_ZOOM 1.25
#define WHEEL_PAN 0.08
#define TOUCHPAD_PIXELS_PER_CLICK 24.0
#define KEY_ZOOM 1.5
#define KEY_PAN 0.15
#define KEY_STEP_PIXELS 8.0
#define CLICK_PIXELS 4.0
/* A drag that is meant to be level strays up or down by less than this. */
#define LEVEL_PIXELS 20.0

typedef struct
{
  TierceLane *lane;
  TierceViewport *viewport;
  gboolean in_time;
  gboolean in_frequency;
  gboolean in_list;
  double x; /* The pointer. */
  double y;
  double pinch_scale;
  double dragged_x; /* How much of a panning drag has been applied. */
  double dragged_y;
  gint64 anchor; /* Where a selecting drag began. */
  gboolean is_selecting;
  gboolean has_band;
  gboolean is_cancelled;
} Input;

static double
get_width (const Input *input)
{
  return MAX (gtk_widget_get_width (GTK_WIDGET (input->lane)), 1);
}

static double
get_height (const Input *input)
{
  return MAX (gtk_widget_get_height (GTK_WIDGET (input->lane)), 1);
}

static void
seek (const Input *input, gint64 position)
{
  tierce_transport_seek (tierce_workspace_get_transport (tierce_lane_get_workspace (input->lane)),
                         position);
}

static void
follow_pointer (Input *input, double x, double y)
{
  const TierceLaneClass *klass = TIERCE_LANE_GET_CLASS (input->lane);
  g_autofree char *hint = klass->describe != NULL ? klass->describe (input->lane, x, y) : NULL;

  input->x = x;
  input->y = y;
  tierce_workspace_set_hint (tierce_lane_get_workspace (input->lane), hint != NULL ? hint : "");
}

static void
lose_pointer (Input *input)
{
  tierce_workspace_set_hint (tierce_lane_get_workspace (input->lane), "");
}

static void
zoom (const Input *input, gboolean in_frequency, double factor)
{
  if (in_frequency)
    tierce_viewport_zoom_frequency (
        input->viewport, factor, input->in_frequency ? 1.0 - input->y / get_height (input) : 0.5);
  else
    tierce_viewport_zoom_time (input->viewport, factor,
                               input->in_time ? input->x / get_width (input) : 0.5);
}

static gboolean
scroll (Input *input, double dx, double dy, GtkEventControllerScroll *controller)
{
  const GdkModifierType keys =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller));
  const gboolean touchpad =
      gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE;
  const gboolean control = (keys & GDK_CONTROL_MASK) != 0;
  const gboolean shift = (keys & GDK_SHIFT_MASK) != 0;
  const gboolean only_frequency = input->in_frequency && !input->in_time;
  const double across = touchpad ? dx / TOUCHPAD_PIXELS_PER_CLICK : dx;
  const double down = touchpad ? dy / TOUCHPAD_PIXELS_PER_CLICK : dy;

  if (control)
    zoom (input, shift || only_frequency, pow (WHEEL_ZOOM, -(across + down)));
  else if ((keys & GDK_ALT_MASK) != 0 || (shift && only_frequency))
    tierce_viewport_pan_frequency (input->viewport, -WHEEL_PAN * (across + down));
  else if (shift || fabs (across) > fabs (down))
    tierce_viewport_pan_time (input->viewport, WHEEL_PAN * (shift ? across + down : across));
  else if (input->in_list)
    return GDK_EVENT_PROPAGATE;
  else if (touchpad && input->in_frequency)
    tierce_viewport_pan_frequency (input->viewport, -WHEEL_PAN * down);
  else
    zoom (input, only_frequency, pow (WHEEL_ZOOM, -down));
  return GDK_EVENT_STOP;
}

static void
begin_pinch (Input *input)
{
  input->pinch_scale = 1.0;
}

/* Fingers one above the other zoom the frequencies. */
static void
pinch (Input *input, double scale, GtkGesture *gesture)
{
  GdkRectangle box = { 0 };

  gtk_gesture_get_bounding_box (gesture, &box);
  gtk_gesture_get_bounding_box_center (gesture, &input->x, &input->y);
  zoom (input, input->in_frequency && (!input->in_time || box.height > 2 * box.width),
        scale / input->pinch_scale);
  input->pinch_scale = scale;
}

static void
begin_pan (Input *input)
{
  input->dragged_x = input->dragged_y = 0.0;
}

static void
pan (Input *input, double dx, double dy)
{
  if (input->in_time)
    tierce_viewport_pan_time (input->viewport, (input->dragged_x - dx) / get_width (input));
  if (input->in_frequency)
    tierce_viewport_pan_frequency (input->viewport, (dy - input->dragged_y) / get_height (input));
  input->dragged_x = dx;
  input->dragged_y = dy;
}

static void
begin_selecting (Input *input, double x)
{
  input->anchor = tierce_lane_get_position (input->lane, x);
  input->is_selecting = input->has_band = input->is_cancelled = FALSE;
  gtk_widget_grab_focus (GTK_WIDGET (input->lane));
}

static void
go_on_selecting (Input *input, double dx, double dy, GtkGestureDrag *gesture)
{
  double x = 0.0;
  double y = 0.0;

  gtk_gesture_drag_get_start_point (gesture, &x, &y);

  const TierceSpan span =
      tierce_span_between (input->anchor, tierce_lane_get_position (input->lane, x + dx));

  input->is_selecting |= fabs (dx) > CLICK_PIXELS;
  /* Once it is a box it stays one, so that it can be made as flat as a partial. */
  input->has_band |= input->in_frequency && fabs (dy) > LEVEL_PIXELS;
  if (input->is_selecting)
    tierce_viewport_select_region (input->viewport, input->has_band ? tierce_patch_between (
                                                        span, tierce_lane_get_hz (input->lane, y),
                                                        tierce_lane_get_hz (input->lane, y + dy))
                                                                    : tierce_patch_over (span));
}

static void
cancel_selecting (Input *input)
{
  input->is_cancelled = TRUE;
}

static void
end_selecting (Input *input, double dx, double dy, GtkGestureDrag *gesture)
{
  const TierceLaneClass *klass = TIERCE_LANE_GET_CLASS (input->lane);
  const TierceSpan selection = tierce_lane_get_view (input->lane)->selection;
  double x = 0.0;
  double y = 0.0;

  if (input->is_cancelled)
    return;
  if (!input->is_selecting && (input->anchor < selection.start || input->anchor > selection.end))
    tierce_viewport_select (input->viewport, (TierceSpan){ 0 });
  seek (input, input->is_selecting ? selection.start : input->anchor);
  if (!input->is_selecting && klass->click != NULL
      && gtk_gesture_drag_get_start_point (gesture, &x, &y))
    klass->click (input->lane, x, y);
}

/* As in a text, Shift drags the selection's nearer end along with the playhead. */
static void
step_playhead (const Input *input, int direction, gboolean extends)
{
  const TierceView *view = tierce_lane_get_view (input->lane);
  const gint64 from = view->playhead;
  const gint64 to = from
                    + direction
                          * MAX (llround (KEY_STEP_PIXELS / get_width (input)
                                          * (double) tierce_span_length (view->visible)),
                                 1);

  if (extends)
    {
      const gboolean has_selection = tierce_span_length (view->selection) > 0;
      const gint64 anchor = has_selection && from == view->selection.end     ? view->selection.start
                            : has_selection && from == view->selection.start ? view->selection.end
                                                                             : from;
      TiercePatch region = tierce_viewport_get_region (input->viewport);

      region.span = tierce_span_between (anchor, to);
      tierce_viewport_select_region (input->viewport, region);
    }
  seek (input, to);
  tierce_viewport_reveal (input->viewport, view->playhead);
}

static gboolean
press_key (Input *input, guint key, guint code, GdkModifierType keys)
{
  const gboolean shift = (keys & GDK_SHIFT_MASK) != 0;

  if ((keys & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
    return GDK_EVENT_PROPAGATE;
  if (input->in_time && (key == GDK_KEY_Left || key == GDK_KEY_Right))
    step_playhead (input, key == GDK_KEY_Left ? -1 : 1, shift);
  else if (!input->in_frequency || (key != GDK_KEY_Up && key != GDK_KEY_Down))
    return GDK_EVENT_PROPAGATE;
  else if (shift)
    tierce_viewport_zoom_frequency (input->viewport, key == GDK_KEY_Up ? KEY_ZOOM : 1.0 / KEY_ZOOM,
                                    0.5);
  else
    tierce_viewport_pan_frequency (input->viewport, key == GDK_KEY_Up ? KEY_PAN : -KEY_PAN);
  return GDK_EVENT_STOP;
}

/* Adds @controller to the lane, and returns it. */
static gpointer
attach (Input *input, gpointer controller, const char *signal, GCallback handler)
{
  g_signal_connect_swapped (controller, signal, handler, input);
  gtk_widget_add_controller (GTK_WIDGET (input->lane), controller);
  return controller;
}

void
tierce_lane_add_input (TierceLane *lane)
{
  const TierceLaneTraits traits = TIERCE_LANE_GET_CLASS (lane)->traits;
  Input *input = g_new0 (Input, 1);
  gpointer controller;

  input->lane = lane;
  input->viewport = tierce_lane_get_viewport (lane);
  input->in_time = (traits & TIERCE_LANE_TIME) != 0;
  input->in_frequency = (traits & TIERCE_LANE_FREQUENCY) != 0;
  input->in_list = (traits & TIERCE_LANE_IN_LIST) != 0;
  g_object_set_data_full (G_OBJECT (lane), "tierce-input", input, g_free);

  attach (input, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), "scroll",
          G_CALLBACK (scroll));
  attach (input, gtk_event_controller_key_new (), "key-pressed", G_CALLBACK (press_key));
  controller =
      attach (input, gtk_event_controller_motion_new (), "motion", G_CALLBACK (follow_pointer));
  g_signal_connect_swapped (controller, "enter", G_CALLBACK (follow_pointer), input);
  g_signal_connect_swapped (controller, "leave", G_CALLBACK (lose_pointer), input);
  controller = attach (input, gtk_gesture_zoom_new (), "begin", G_CALLBACK (begin_pinch));
  g_signal_connect_swapped (controller, "scale-changed", G_CALLBACK (pinch), input);
  controller = attach (input, gtk_gesture_drag_new (), "drag-begin", G_CALLBACK (begin_pan));
  g_signal_connect_swapped (controller, "drag-update", G_CALLBACK (pan), input);
  gtk_gesture_single_set_button (controller,
                                 input->in_time ? GDK_BUTTON_MIDDLE : GDK_BUTTON_PRIMARY);

  if ((traits & TIERCE_LANE_SELECTS) != 0)
    {
      controller =
          attach (input, gtk_gesture_drag_new (), "drag-begin", G_CALLBACK (begin_selecting));
      g_signal_connect_swapped (controller, "drag-update", G_CALLBACK (go_on_selecting), input);
      g_signal_connect_swapped (controller, "drag-end", G_CALLBACK (end_selecting), input);
      g_signal_connect_swapped (controller, "cancel", G_CALLBACK (cancel_selecting), input);
    }
}
