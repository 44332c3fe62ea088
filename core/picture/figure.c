#include "core/picture/figure.h"

#include <glib/gi18n.h>
#include <math.h>
#include <pango/pangocairo.h>

#include "core/base/error.h"

#define MARGIN_LEFT 58
#define MARGIN_RIGHT 84
#define MARGIN_TOP 36
#define MARGIN_BOTTOM 32
#define TICK_LENGTH 5
#define BAR_GAP 16
#define BAR_WIDTH 14
#define TIME_TICK_PIXELS 80.0
#define FREQUENCY_TICK_PIXELS 22.0

/* The origin is at the top left of the spectrogram. */
typedef struct
{
  cairo_t *cairo;
  PangoLayout *layout;
  guint width;
  guint height;
} Plot;

/* @x and @y are where the point of the text given by @across and @down, from 0 to 1, goes. */
static void
write_text (const Plot *plot, const char *text, double x, double y, double across, double down)
{
  int width;
  int height;

  pango_layout_set_text (plot->layout, text, -1);
  pango_layout_get_pixel_size (plot->layout, &width, &height);
  cairo_move_to (plot->cairo, round (x - across * width), round (y - down * height));
  pango_cairo_show_layout (plot->cairo, plot->layout);
}

static void
fill (const Plot *plot, double x, double y, double width, double height)
{
  cairo_rectangle (plot->cairo, floor (x), floor (y), width, height);
  cairo_fill (plot->cairo);
}

static void
draw_picture (const Plot *plot, const TierceScene *scene, TierceSpan span)
{
  g_autoptr (TiercePicture) picture = tierce_picture_new (
      scene, (double) span.start, (double) tierce_span_length (span) / plot->width, plot->width,
      plot->height);
  cairo_surface_t *image = cairo_image_surface_create_for_data (
      (guchar *) picture->pixels, CAIRO_FORMAT_RGB24, (int) plot->width, (int) plot->height,
      (int) (plot->width * sizeof (guint32)));

  cairo_set_source_surface (plot->cairo, image, 0.0, 0.0);
  cairo_paint (plot->cairo);
  cairo_set_source_rgb (plot->cairo, 0.0, 0.0, 0.0);
  cairo_surface_destroy (image);
}

static void
draw_axes (const Plot *plot, const TierceScene *scene, TierceSpan span)
{
  const double rate = tierce_recording_get_rate (scene->recording);
  g_autoptr (GArray) times = tierce_time_ticks_new (
      (double) span.start / rate, (double) span.end / rate, TIME_TICK_PIXELS / plot->width);
  g_autoptr (GArray) frequencies =
      tierce_frequency_ticks_new (&scene->axis, FREQUENCY_TICK_PIXELS / plot->height);

  for (guint i = 0; i < times->len; i++)
    {
      const TierceTick *tick = &g_array_index (times, TierceTick, i);
      const double x = (tick->value * rate - (double) span.start)
                       / (double) tierce_span_length (span) * (plot->width - 1);

      fill (plot, x, plot->height, 1.0, TICK_LENGTH);
      write_text (plot, tick->label, x, plot->height + TICK_LENGTH + 2, 0.5, 0.0);
    }
  for (guint i = 0; i < frequencies->len; i++)
    {
      const TierceTick *tick = &g_array_index (frequencies, TierceTick, i);
      const double y =
          (1.0 - tierce_frequency_axis_get_height (&scene->axis, tick->value)) * (plot->height - 1);

      fill (plot, -TICK_LENGTH, y, TICK_LENGTH, 1.0);
      write_text (plot, tick->label, -TICK_LENGTH - 3, y, 1.0, 0.5);
    }
  write_text (plot, _ ("Hz"), -TICK_LENGTH - 3, -10.0, 1.0, 1.0);
}

static void
draw_colour_bar (const Plot *plot, const TierceLook *look)
{
  const double x = plot->width + BAR_GAP;
  const double range_db = look->ceiling_db - look->floor_db;
  g_autoptr (GArray) ticks = tierce_level_ticks_new (look->floor_db, look->ceiling_db,
                                                     1.5 * FREQUENCY_TICK_PIXELS / plot->height);

  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);
      const double y = (look->ceiling_db - tick->value) / range_db * (plot->height - 1);

      fill (plot, x + BAR_WIDTH, y, TICK_LENGTH, 1.0);
      write_text (plot, tick->label, x + BAR_WIDTH + TICK_LENGTH + 3, y, 0.0, 0.5);
    }
  write_text (plot, _ ("dB"), x + BAR_WIDTH + TICK_LENGTH + 3, -10.0, 0.0, 1.0);
  for (guint y = 0; y < plot->height; y++)
    {
      const TierceColour colour =
          tierce_colour_map_get (look->colour_map, 1.0f - (float) y / (float) plot->height);

      cairo_set_source_rgb (plot->cairo, tierce_colour_get (colour, 0) / 255.0,
                            tierce_colour_get (colour, 1) / 255.0,
                            tierce_colour_get (colour, 2) / 255.0);
      fill (plot, x, y, BAR_WIDTH, 1.0);
    }
}

static cairo_status_t
append_to_string (void *string, const guchar *data, guint length)
{
  g_string_append_len (string, (const char *) data, length);
  return CAIRO_STATUS_SUCCESS;
}

GBytes *
tierce_figure_encode_png (const TierceScene *scene, TierceSpan span, const char *title, guint width,
                          guint height, GError **error)
{
  g_return_val_if_fail (MIN (width, height) >= TIERCE_MIN_FIGURE_PIXELS
                            && MAX (width, height) <= TIERCE_MAX_FIGURE_PIXELS,
                        NULL);

  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) width, (int) height);
  cairo_t *cairo = cairo_create (surface);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cairo);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Sans 13px");
  g_autoptr (GString) file = g_string_new (NULL);
  const Plot plot = { cairo, layout, width - MARGIN_LEFT - MARGIN_RIGHT,
                      height - MARGIN_TOP - MARGIN_BOTTOM };

  cairo_set_source_rgb (cairo, 1.0, 1.0, 1.0);
  cairo_paint (cairo);
  cairo_translate (cairo, MARGIN_LEFT, MARGIN_TOP);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_width (layout, (int) plot.width * PANGO_SCALE);
  draw_picture (&plot, scene, span);
  write_text (&plot, title, plot.width / 2.0, -10.0, 0.5, 1.0);
  draw_axes (&plot, scene, span);
  draw_colour_bar (&plot, &scene->look);

  const cairo_status_t status = cairo_surface_write_to_png_stream (surface, append_to_string, file);

  cairo_destroy (cairo);
  cairo_surface_destroy (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return g_string_free_to_bytes (g_steal_pointer (&file));
  tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("The picture could not be drawn: %s."),
               cairo_status_to_string (status));
  return NULL;
}
