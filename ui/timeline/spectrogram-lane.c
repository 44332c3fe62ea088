#include "ui/timeline/spectrogram-lane.h"

#include <glib/gi18n.h>

#include "ui/timeline/tiles.h"
#include "ui/widgets.h"

#define LOWEST_NAMED_HZ 16.0

struct _TierceSpectrogramLane
{
  TierceLane parent_instance;
  TierceTiles *tiles;
};

G_DEFINE_FINAL_TYPE (TierceSpectrogramLane, tierce_spectrogram_lane, TIERCE_TYPE_LANE)

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceScene scene = tierce_workspace_get_scene (tierce_lane_get_workspace (lane));

  tierce_draw_box (snapshot, tierce_rgba (tierce_scene_get_colour (&scene, 0.0f), 1.0f), 0, 0,
                   width, height);
  tierce_tiles_draw (TIERCE_SPECTROGRAM_LANE (lane)->tiles, snapshot, GTK_WIDGET (lane), &scene,
                     tierce_lane_get_view (lane)->visible);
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
  if (tierce_tiles_get_level (TIERCE_SPECTROGRAM_LANE (lane)->tiles, position, height, &level_db)
      && level_db > TIERCE_LOWEST_DB)
    g_string_append_printf (text, _ (" · %.0f dB"), level_db);
  return g_string_free (text, FALSE);
}

static void
tierce_spectrogram_lane_finalize (GObject *object)
{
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
}

static void
tierce_spectrogram_lane_init (TierceSpectrogramLane *self)
{
  self->tiles = tierce_tiles_new ();
  g_signal_connect_swapped (self->tiles, "ready", G_CALLBACK (tierce_lane_invalidate), self);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "crosshair");
  gtk_widget_add_css_class (GTK_WIDGET (self), "spectrogram");
}
