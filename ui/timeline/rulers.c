#include "ui/timeline/rulers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/widgets.h"

#define TICK_LENGTH 5
#define TIME_TICK_PIXELS 70.0
#define LABEL_PIXELS 20.0
#define UNIT_PIXELS 19
#define BAR_WIDTH 10
#define INK 0.75f

struct _TierceTimeRuler
{
  TierceLane parent_instance;
};

struct _TierceFrequencyRuler
{
  TierceLane parent_instance;
};

struct _TierceColourBar
{
  TierceLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceTimeRuler, tierce_time_ruler, TIERCE_TYPE_LANE)
G_DEFINE_FINAL_TYPE (TierceFrequencyRuler, tierce_frequency_ruler, TIERCE_TYPE_LANE)
G_DEFINE_FINAL_TYPE (TierceColourBar, tierce_colour_bar, TIERCE_TYPE_LANE)

static void
draw_times (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceViewport *viewport = tierce_lane_get_viewport (lane);
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), INK);
  g_autoptr (GArray) ticks = tierce_time_ticks_new (
      tierce_viewport_to_seconds (viewport, visible.start),
      tierce_viewport_to_seconds (viewport, visible.end), TIME_TICK_PIXELS / width);

  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);
      const double x =
          tierce_lane_get_x (lane, llround (tick->value * tierce_viewport_get_rate (viewport)));

      tierce_draw_box (snapshot, ink, MIN (x, width - 1), height - TICK_LENGTH, 1, TICK_LENGTH);
      tierce_draw_text (snapshot, GTK_WIDGET (lane), ink, tick->label, x, height - TICK_LENGTH, 0.5,
                        1.0);
    }
}

static char *
describe_times (TierceLane *lane, double x, double y)
{
  return g_strdup (_ ("Click to move the playhead. Drag to select a passage."));
}

static void
tierce_time_ruler_class_init (TierceTimeRulerClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_TIME | TIERCE_LANE_SELECTS;
  TIERCE_LANE_CLASS (klass)->draw = draw_times;
  TIERCE_LANE_CLASS (klass)->describe = describe_times;
}

static void
tierce_time_ruler_init (TierceTimeRuler *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "time-ruler");
}

/* A tick that ends at @right, with its label to the left. */
static void
draw_side_tick (TierceLane *lane, GtkSnapshot *snapshot, const char *label, double right, double y)
{
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), INK);

  tierce_draw_box (snapshot, ink, right - TICK_LENGTH, floor (y), TICK_LENGTH, 1);
  tierce_draw_text (snapshot, GTK_WIDGET (lane), ink, label, right - TICK_LENGTH - 2, y, 1.0, 0.5);
}

static void
draw_unit (TierceLane *lane, GtkSnapshot *snapshot, const char *unit, double right)
{
  tierce_draw_text (snapshot, GTK_WIDGET (lane), tierce_widget_get_ink (GTK_WIDGET (lane), 1.0f),
                    unit, right - TICK_LENGTH - 2, 0, 1.0, 0.0);
}

static void
draw_frequencies (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceFrequencyAxis *axis = &tierce_lane_get_view (lane)->axis;
  g_autoptr (GArray) ticks = tierce_frequency_ticks_new (axis, LABEL_PIXELS / height);

  draw_unit (lane, snapshot, _ ("Hz"), width);
  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);
      const double y = (1.0 - tierce_frequency_axis_get_height (axis, tick->value)) * (height - 1);

      if (y >= UNIT_PIXELS)
        draw_side_tick (lane, snapshot, tick->label, width, y);
    }
}

static char *
describe_frequencies (TierceLane *lane, double x, double y)
{
  return g_strdup (_ ("Scroll to zoom the frequencies, and drag to move them."));
}

static void
tierce_frequency_ruler_class_init (TierceFrequencyRulerClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_FREQUENCY;
  TIERCE_LANE_CLASS (klass)->draw = draw_frequencies;
  TIERCE_LANE_CLASS (klass)->describe = describe_frequencies;
}

static void
tierce_frequency_ruler_init (TierceFrequencyRuler *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "side-ruler");
}

static void
draw_levels (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceScene scene = tierce_workspace_get_scene (tierce_lane_get_workspace (lane));
  const guint length = (guint) MAX (height - UNIT_PIXELS - (int) LABEL_PIXELS / 2, 2);
  const double left = width - BAR_WIDTH;
  g_autoptr (GArray) ticks = tierce_level_ticks_new (scene.look.floor_db, scene.look.ceiling_db,
                                                     1.5 * LABEL_PIXELS / length);
  guint32 *pixels = g_new (guint32, (gsize) length * BAR_WIDTH);

  /* The left half is for negative values, if there are any. */
  for (guint y = 0; y < length; y++)
    for (guint x = 0; x < BAR_WIDTH; x++)
      {
        const float level = 1.0f - (float) y / (float) length;

        pixels[y * BAR_WIDTH + x] =
            0xff000000u | tierce_scene_get_colour (&scene, x < BAR_WIDTH / 2 ? -level : level);
      }

  g_autoptr (GdkTexture) bar = tierce_texture_new (pixels, BAR_WIDTH, length);

  gtk_snapshot_append_texture (
      snapshot, bar, &GRAPHENE_RECT_INIT ((float) left, UNIT_PIXELS, BAR_WIDTH, (float) length));
  draw_unit (lane, snapshot, _ ("dB"), left);
  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      draw_side_tick (lane, snapshot, tick->label, left,
                      UNIT_PIXELS
                          + (scene.look.ceiling_db - tick->value)
                                / (scene.look.ceiling_db - scene.look.floor_db) * (length - 1));
    }
}

static void
tierce_colour_bar_class_init (TierceColourBarClass *klass)
{
  TIERCE_LANE_CLASS (klass)->draw = draw_levels;
}

static void
tierce_colour_bar_init (TierceColourBar *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "side-ruler");
}
