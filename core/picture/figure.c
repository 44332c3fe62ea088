#include "core/picture/figure.h"

#include <glib/gi18n.h>

#define TICK_LENGTH 5
#define LABEL_GAP (TICK_LENGTH + 3)
#define TITLE_GAP 10.0
#define BAR_GAP 16
#define BAR_WIDTH 14
#define BAR_STEPS 256
#define TIME_TICK_PIXELS 80.0
#define FREQUENCY_TICK_PIXELS 22.0

typedef struct
{
  const TierceScene *scene;
  TierceSpan span;
  const char *title;
} Figure;

void
tierce_figure_tick_foot (const TierceCanvas *plot, double place, const char *label)
{
  const double x = place * (plot->width - 1);

  tierce_canvas_fill (plot, x, plot->height, 1.0, TICK_LENGTH);
  tierce_canvas_write (plot, label, x, plot->height + LABEL_GAP - 1, 0.5, 0.0);
}

void
tierce_figure_tick_left (const TierceCanvas *plot, double place, const char *label)
{
  const double y = (1.0 - place) * (plot->height - 1);

  tierce_canvas_fill (plot, -TICK_LENGTH, y, TICK_LENGTH, 1.0);
  tierce_canvas_write (plot, label, -LABEL_GAP, y, 1.0, 0.5);
}

void
tierce_figure_tick_right (const TierceCanvas *plot, double place, const char *label)
{
  const double y = (1.0 - place) * (plot->height - 1);

  tierce_canvas_fill (plot, plot->width, y, TICK_LENGTH, 1.0);
  tierce_canvas_write (plot, label, plot->width + LABEL_GAP, y, 0.0, 0.5);
}

void
tierce_figure_draw_title (const TierceCanvas *plot, const char *title)
{
  const int page_width = pango_layout_get_width (plot->layout);

  pango_layout_set_width (plot->layout, (int) plot->width * PANGO_SCALE);
  tierce_canvas_write (plot, title, plot->width / 2.0, -TITLE_GAP, 0.5, 1.0);
  pango_layout_set_width (plot->layout, page_width);
}

void
tierce_figure_draw_times (const TierceCanvas *plot, TierceSpan span, guint rate)
{
  g_autoptr (GArray) ticks = tierce_time_ticks_new (
      (double) span.start / rate, (double) span.end / rate, TIME_TICK_PIXELS / plot->width);

  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      tierce_figure_tick_foot (
          plot, (tick->value * rate - (double) span.start) / (double) tierce_span_length (span),
          tick->label);
    }
}

void
tierce_figure_draw_frequencies (const TierceCanvas *plot, const TierceFrequencyAxis *axis)
{
  g_autoptr (GArray) ticks =
      tierce_frequency_ticks_new (axis, FREQUENCY_TICK_PIXELS / plot->height);

  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      tierce_figure_tick_left (plot, tierce_frequency_axis_get_height (axis, tick->value),
                               tick->label);
    }
  tierce_canvas_write (plot, _ ("Hz"), -LABEL_GAP, -TITLE_GAP, 1.0, 1.0);
}

void
tierce_figure_draw_colour_bar (const TierceCanvas *plot, const TierceScene *scene)
{
  const TierceLook *look = &scene->look;
  const TierceCanvas bar =
      tierce_canvas_enter (plot, plot->width + BAR_GAP, 0.0, BAR_WIDTH, plot->height);
  g_autoptr (GArray) ticks = tierce_level_ticks_new (look->floor_db, look->ceiling_db,
                                                     1.5 * FREQUENCY_TICK_PIXELS / plot->height);
  guint32 pixels[BAR_STEPS][2]; /* For negative values, and for positive ones. */

  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      tierce_figure_tick_right (
          &bar, (tick->value - look->floor_db) / (look->ceiling_db - look->floor_db), tick->label);
    }
  tierce_canvas_write (&bar, _ ("dB"), BAR_WIDTH + LABEL_GAP, -TITLE_GAP, 0.0, 1.0);
  for (guint y = 0; y < BAR_STEPS; y++)
    {
      const float level = 1.0f - (float) y / BAR_STEPS;

      pixels[y][0] = tierce_scene_get_colour (scene, -level);
      pixels[y][1] = tierce_scene_get_colour (scene, level);
    }
  tierce_canvas_paint (&bar, (const guint32 *) pixels, 2, BAR_STEPS);
  tierce_canvas_leave (&bar);
}

static void
draw (const TierceCanvas *page, gconstpointer user_data)
{
  const Figure *figure = user_data;
  const TierceScene *scene = figure->scene;
  const TierceCanvas plot =
      tierce_canvas_enter (page, TIERCE_FIGURE_LEFT, TIERCE_FIGURE_TOP,
                           page->width - TIERCE_FIGURE_LEFT - TIERCE_FIGURE_RIGHT,
                           page->height - TIERCE_FIGURE_TOP - TIERCE_FIGURE_BOTTOM);
  g_autoptr (TiercePicture) picture = tierce_picture_new (
      scene, (double) figure->span.start, (double) tierce_span_length (figure->span) / plot.width,
      plot.width, plot.height);

  tierce_canvas_paint (&plot, picture->pixels, plot.width, plot.height);
  tierce_figure_draw_title (&plot, figure->title);
  tierce_figure_draw_times (&plot, figure->span, tierce_recording_get_rate (scene->recording));
  tierce_figure_draw_frequencies (&plot, &scene->axis);
  tierce_figure_draw_colour_bar (&plot, scene);
  tierce_canvas_leave (&plot);
}

GBytes *
tierce_figure_encode (const char *path, const TierceScene *scene, TierceSpan span,
                      const char *title, guint width, guint height, GError **error)
{
  g_return_val_if_fail (MIN (width, height) >= TIERCE_MIN_FIGURE_PIXELS
                            && MAX (width, height) <= TIERCE_MAX_FIGURE_PIXELS,
                        NULL);

  return tierce_canvas_encode (path, width, height, draw, &(Figure){ scene, span, title }, error);
}
