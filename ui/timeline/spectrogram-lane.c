#include "ui/timeline/spectrogram-lane.h"

#include <glib/gi18n.h>

#include "ui/timeline/region-keys.h"
#include "ui/timeline/tiles.h"
#include "ui/widgets.h"

#define LOWEST_NAMED_HZ 16.0

typedef struct
{
  const TierceLayer *funcs;
  gpointer owner;
} Layer;

struct _TierceSpectrogramLane
{
  TierceLane parent_instance;
  TierceTiles *tiles;
  GArray *layers;
  Layer pressed; /* The one that has taken the drag, if any. */
};

G_DEFINE_FINAL_TYPE (TierceSpectrogramLane, tierce_spectrogram_lane, TIERCE_TYPE_LANE)

/* Past the last layer there is one with no members. */
static const Layer *
get_layers (gpointer lane)
{
  return (const Layer *) TIERCE_SPECTROGRAM_LANE (lane)->layers->data;
}

static gboolean
is_covered (TierceLane *lane)
{
  for (const Layer *layer = get_layers (lane); layer->funcs != NULL; layer++)
    if (layer->funcs->covers != NULL && layer->funcs->covers (layer->owner))
      return TRUE;
  return FALSE;
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceScene scene = tierce_workspace_get_scene (tierce_lane_get_workspace (lane));

  tierce_draw_box (snapshot, tierce_rgba (tierce_scene_get_colour (&scene, 0.0f), 1.0f), 0, 0,
                   width, height);
  if (!is_covered (lane))
    tierce_tiles_draw (TIERCE_SPECTROGRAM_LANE (lane)->tiles, snapshot, GTK_WIDGET (lane), &scene,
                       tierce_lane_get_view (lane)->visible);
  for (const Layer *layer = get_layers (lane); layer->funcs != NULL; layer++)
    if (layer->funcs->draw != NULL)
      layer->funcs->draw (layer->owner, snapshot, width, height);
}

static void
draw_live (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  for (const Layer *layer = get_layers (lane); layer->funcs != NULL; layer++)
    if (layer->funcs->draw_live != NULL)
      layer->funcs->draw_live (layer->owner, snapshot, width, height);
}

static void
click (TierceLane *lane, double x, double y)
{
  for (const Layer *layer = get_layers (lane); layer->funcs != NULL; layer++)
    if (layer->funcs->click != NULL)
      layer->funcs->click (layer->owner, x, y);
}

/* Claiming the press keeps it from the lane's own gestures, which come later. */
static void
press (TierceSpectrogramLane *self, double x, double y, GtkGesture *gesture)
{
  const GdkModifierType keys =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));

  for (guint i = self->layers->len; i > 0; i--)
    {
      const Layer layer = get_layers (self)[i - 1];

      if (layer.funcs->press != NULL && layer.funcs->press (layer.owner, x, y, keys))
        {
          self->pressed = layer;
          gtk_widget_grab_focus (GTK_WIDGET (self));
          gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
          return;
        }
    }
}

static void
drag (TierceSpectrogramLane *self, double dx, double dy, GtkGestureDrag *gesture)
{
  double x = 0.0;
  double y = 0.0;

  gtk_gesture_drag_get_start_point (gesture, &x, &y);
  if (self->pressed.funcs != NULL && self->pressed.funcs->drag != NULL)
    self->pressed.funcs->drag (self->pressed.owner, x + dx, y + dy);
}

static void
release (TierceSpectrogramLane *self, gboolean is_cancelled)
{
  const Layer layer = self->pressed;

  self->pressed = (Layer){ 0 };
  if (layer.funcs != NULL && layer.funcs->release != NULL)
    layer.funcs->release (layer.owner, is_cancelled);
}

static void
end_drag (TierceSpectrogramLane *self)
{
  release (self, FALSE);
}

static void
cancel_drag (TierceSpectrogramLane *self)
{
  release (self, TRUE);
}

static void
drop_layer (gpointer user_data, GObject *owner)
{
  TierceSpectrogramLane *self = user_data;
  guint index = 0;

  while (get_layers (self)[index].owner != owner)
    index++;
  g_array_remove_index (self->layers, index);
  self->pressed = (Layer){ 0 };
}

void
tierce_spectrogram_lane_add_layer (TierceSpectrogramLane *self, const TierceLayer *layer,
                                   gpointer owner)
{
  g_array_append_vals (self->layers, &(Layer){ layer, owner }, 1);
  g_object_weak_ref (owner, drop_layer, self);
  tierce_lane_invalidate (TIERCE_LANE (self));
}

static char *
describe (TierceLane *lane, double x, double y)
{
  const double height =
      CLAMP (1.0 - y / MAX (gtk_widget_get_height (GTK_WIDGET (lane)), 1), 0.0, 1.0);
  const double hz = tierce_frequency_axis_get_hz (&tierce_lane_get_view (lane)->axis, height);
  const gint64 position = tierce_lane_get_position (lane, x);
  g_autofree char *time = tierce_format_time (
      tierce_viewport_to_seconds (tierce_lane_get_viewport (lane), position), 2);
  g_autofree char *pitch = tierce_format_pitch (MAX (hz, LOWEST_NAMED_HZ), 0.0);
  GString *text = g_string_new (NULL);
  float level_db = 0.0f;

  g_string_printf (text, _ ("%s · %.0f Hz"), time, hz);
  if (hz >= LOWEST_NAMED_HZ)
    g_string_append_printf (text, " (%s)", pitch);
  if (!is_covered (lane)
      && tierce_tiles_get_level (TIERCE_SPECTROGRAM_LANE (lane)->tiles, position, height, &level_db)
      && level_db > TIERCE_LOWEST_DB)
    g_string_append_printf (text, _ (" · %.0f dB"), level_db);
  for (const Layer *layer = get_layers (lane); layer->funcs != NULL; layer++)
    {
      g_autofree char *more =
          layer->funcs->describe != NULL ? layer->funcs->describe (layer->owner, x, y) : NULL;

      if (more != NULL)
        g_string_append_printf (text, " · %s", more);
    }
  return g_string_free (text, FALSE);
}

static void
tierce_spectrogram_lane_finalize (GObject *object)
{
  for (const Layer *layer = get_layers (object); layer->funcs != NULL; layer++)
    g_object_weak_unref (layer->owner, drop_layer, object);
  g_array_unref (TIERCE_SPECTROGRAM_LANE (object)->layers);
  g_object_unref (TIERCE_SPECTROGRAM_LANE (object)->tiles);
  G_OBJECT_CLASS (tierce_spectrogram_lane_parent_class)->finalize (object);
}

static void
tierce_spectrogram_lane_class_init (TierceSpectrogramLaneClass *klass)
{
  TierceLaneClass *lane_class = TIERCE_LANE_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_spectrogram_lane_finalize;
  lane_class->traits = TIERCE_LANE_TIME | TIERCE_LANE_FREQUENCY | TIERCE_LANE_SELECTS;
  lane_class->draw = draw;
  lane_class->describe = describe;
  lane_class->draw_live = draw_live;
  lane_class->click = click;
  tierce_region_keys_install (GTK_WIDGET_CLASS (klass));
}

static void
tierce_spectrogram_lane_init (TierceSpectrogramLane *self)
{
  GtkEventController *gesture = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());

  self->layers = g_array_new (TRUE, TRUE, sizeof (Layer));
  gtk_event_controller_set_propagation_phase (gesture, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (gesture, "drag-begin", G_CALLBACK (press), self);
  g_signal_connect_swapped (gesture, "drag-update", G_CALLBACK (drag), self);
  g_signal_connect_swapped (gesture, "drag-end", G_CALLBACK (end_drag), self);
  g_signal_connect_swapped (gesture, "cancel", G_CALLBACK (cancel_drag), self);
  gtk_widget_add_controller (GTK_WIDGET (self), gesture);

  self->tiles = tierce_tiles_new ();
  g_signal_connect_swapped (self->tiles, "ready", G_CALLBACK (tierce_lane_invalidate), self);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "crosshair");
  gtk_widget_add_css_class (GTK_WIDGET (self), "spectrogram");
}
