#include "core/compare/chart.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/compare/report.h"
#include "core/picture/axis.h"

#define LEFT 44
#define RIGHT 10
#define LINE 15.0
#define TOP 34
#define SWATCH 14.0
#define FONT "Sans 11px"
#define MIN_GROUP_PIXELS 54
#define MIN_BAR_PIXELS 11
#define MAX_BAR_PIXELS 36.0
#define BAR_PART 0.8
#define MIN_SQUEEZE 0.8
#define TICK_PIXELS 20.0
/* The untouched mix has no artefacts, and its SAR would flatten all the other bars. */
#define MAX_SHOWN_DB 40.0
#define FILE_GROUP_PIXELS 84
#define FILE_MIN_WIDTH 720
#define FILE_MAX_WIDTH 32000
#define FILE_HEIGHT 480

/* Where the bars go, and what they span. */
typedef struct
{
  TierceCanvas canvas;
  double low_db;
  double high_db;
} Plot;

static guint
count_groups (const TierceChart *self)
{
  return self->count > 0 ? self->count : self->results->len;
}

static const TierceResult *
get_result (const TierceChart *self, guint group)
{
  return self->results->pdata[self->first + group];
}

static double
get_group_pixels (const TierceChart *self, double plot_width)
{
  return plot_width / MAX (count_groups (self), 1);
}

static double
get_bar_pixels (const TierceChart *self, double plot_width)
{
  return floor (MIN (BAR_PART * get_group_pixels (self, plot_width) / self->comparison->n_sources,
                     MAX_BAR_PIXELS));
}

static double
get_bar_left (const TierceChart *self, double plot_width, guint group, guint source)
{
  return round ((group + 0.5) * get_group_pixels (self, plot_width)
                + (source - 0.5 * self->comparison->n_sources) * get_bar_pixels (self, plot_width));
}

static double
get_y (const Plot *plot, double db)
{
  return round (plot->canvas.height * (plot->high_db - CLAMP (db, plot->low_db, plot->high_db))
                / (plot->high_db - plot->low_db));
}

static void
set_ink (const TierceChart *self, const TierceCanvas *canvas, double alpha)
{
  cairo_set_source_rgba (canvas->cairo, tierce_colour_get (self->ink, 0) / 255.0,
                         tierce_colour_get (self->ink, 1) / 255.0,
                         tierce_colour_get (self->ink, 2) / 255.0, alpha);
}

/* Centred, and shortened to @width. */
static void
write_within (const TierceCanvas *canvas, const char *text, double x, double y, double width)
{
  int natural_width = 0;

  pango_layout_set_text (canvas->layout, text, -1);
  pango_layout_get_pixel_size (canvas->layout, &natural_width, NULL);

  /* Letters are narrowed a little before any are left out. */
  const double squeeze = CLAMP (width / MAX (natural_width, 1), MIN_SQUEEZE, 1.0);

  cairo_save (canvas->cairo);
  cairo_translate (canvas->cairo, x, 0.0);
  cairo_scale (canvas->cairo, squeeze, 1.0);
  pango_layout_set_width (canvas->layout, (int) ceil (width / squeeze) * PANGO_SCALE);
  tierce_canvas_write (canvas, text, 0.0, y, 0.5, 0.0);
  pango_layout_set_width (canvas->layout, -1);
  cairo_restore (canvas->cairo);
}

/* A source's number tells its bars from the others without their colour. */
static void
write_number (const TierceCanvas *canvas, guint source, double x, double y, double down)
{
  g_autofree char *number = g_strdup_printf ("%u", source + 1);

  tierce_canvas_write (canvas, number, x, y, 0.5, down);
}

static void
draw_legend (const TierceChart *self, const TierceCanvas *canvas)
{
  const guint n_sources = self->comparison->n_sources;
  g_autofree char *unit = g_strdup_printf (_ ("%s, dB"), _ (tierce_metrics[self->metric].label));
  double x = 2.0 * LEFT;
  int width = 0;

  set_ink (self, canvas, 0.7);
  tierce_canvas_write (canvas, _ ("* Used the true sources"), canvas->width - RIGHT, LINE, 1.0,
                       0.5);
  pango_layout_get_pixel_size (canvas->layout, &width, NULL);

  const double right = (double) canvas->width - RIGHT - width;

  set_ink (self, canvas, 1.0);
  tierce_canvas_write (canvas, unit, 6.0, LINE, 0.0, 0.5);
  for (guint source = 0; source < n_sources; source++)
    {
      const double room = (right - x) / (n_sources - source) - 2.0 * SWATCH - 4.0;

      tierce_canvas_set_ink (canvas, tierce_source_colour_get (source));
      tierce_canvas_fill (canvas, x, LINE - SWATCH / 2.0, SWATCH, SWATCH);
      tierce_canvas_set_ink (canvas, 0x000000);
      write_number (canvas, source, x + SWATCH / 2.0, LINE, 0.5);
      set_ink (self, canvas, 1.0);
      pango_layout_set_width (canvas->layout, (int) MAX (room, 1.0) * PANGO_SCALE);
      tierce_canvas_write (canvas, self->comparison->names[source], x + SWATCH + 4.0, LINE, 0.0,
                           0.5);
      pango_layout_get_pixel_size (canvas->layout, &width, NULL);
      pango_layout_set_width (canvas->layout, -1);
      x += width + 2.0 * SWATCH + 4.0;
    }
}

static void
find_range (const TierceChart *self, Plot *plot)
{
  plot->low_db = 0.0;
  plot->high_db = 1.0;
  for (guint i = 0; i < self->results->len; i++)
    for (guint source = 0; source < self->comparison->n_sources; source++)
      {
        const TierceResult *result = self->results->pdata[i];
        const double score = result->scores_db[self->metric][source];
        const double spread = fmax (result->spreads_db[self->metric][source], 0.0);

        plot->low_db = fmin (plot->low_db, floor (score - spread));
        plot->high_db = fmax (plot->high_db, ceil (score + spread));
      }
  plot->low_db = MAX (plot->low_db, -MAX_SHOWN_DB);
  plot->high_db = MIN (plot->high_db, MAX_SHOWN_DB);
}

static void
draw_grid (const TierceChart *self, const Plot *plot)
{
  const TierceCanvas *canvas = &plot->canvas;
  g_autoptr (GArray) ticks =
      tierce_level_ticks_new (plot->low_db, plot->high_db, TICK_PIXELS / canvas->height);

  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      set_ink (self, canvas, tick->value == 0.0 ? 0.7 : 0.12);
      tierce_canvas_fill (canvas, 0.0, get_y (plot, tick->value), canvas->width, 1.0);
      set_ink (self, canvas, 0.8);
      tierce_canvas_write (canvas, tick->label, -6.0, get_y (plot, tick->value), 1.0, 0.5);
    }
}

static void
draw_bar (const TierceChart *self, const Plot *plot, guint group, guint source)
{
  const TierceCanvas *canvas = &plot->canvas;
  const TierceResult *result = get_result (self, group);
  const double score = result->scores_db[self->metric][source];
  const double spread = result->spreads_db[self->metric][source];
  const double left = get_bar_left (self, canvas->width, group, source);
  const double width = get_bar_pixels (self, canvas->width) - 1.0;
  const double middle = left + width / 2.0;

  set_ink (self, canvas, 0.6);
  write_number (canvas, source, middle, canvas->height + 2.0, 0.0);
  if (isnan (score))
    return;

  const double top = get_y (plot, MAX (score, 0.0));
  const double height = MAX (get_y (plot, MIN (score, 0.0)) - top, 2.0);

  if (result == self->chosen && source == self->chosen_source)
    {
      set_ink (self, canvas, 0.18);
      tierce_canvas_fill (canvas, left - 1.0, 0.0, width + 2.0, canvas->height + LINE + 2.0);
      set_ink (self, canvas, 1.0);
      tierce_canvas_fill (canvas, left - 1.0, top - 2.0, width + 2.0, height + 4.0);
    }
  tierce_canvas_set_ink (canvas, tierce_source_colour_get (source));
  tierce_canvas_fill (canvas, left, top, width, height);
  set_ink (self, canvas, 1.0);
  if (fabs (score) > MAX_SHOWN_DB)
    tierce_canvas_write (canvas, score > 0.0 ? "↑" : "↓", middle, get_y (plot, score), 0.5,
                         score > 0.0 ? 0.0 : 1.0);
  if (isnan (spread))
    return;

  const double upper = get_y (plot, score + spread);
  const double lower = get_y (plot, score - spread);

  tierce_canvas_fill (canvas, middle, upper, 1.0, lower - upper);
  tierce_canvas_fill (canvas, middle - 2.0, upper, 5.0, 1.0);
  tierce_canvas_fill (canvas, middle - 2.0, lower, 5.0, 1.0);
}

/* The parts of its label, one to a line, with a star if the true sources helped. */
static char **
split_label (const TierceChart *self, const TierceResult *result)
{
  g_autofree char *label = tierce_result_dup_label (result, self->comparison);
  char **lines = g_strsplit_set (label, ",", -1);
  const gboolean had_help = tierce_entrant_get_help (result->attempt.entrant) > TIERCE_HELP_NAMES;

  if (lines[1] == NULL)
    {
      g_strfreev (lines);
      lines = g_strsplit (label, " ", 2);
    }

  g_autofree char *first = lines[0];

  lines[0] = g_strconcat (first, had_help ? "*" : "", NULL);
  return lines;
}

static guint
count_lines (const TierceChart *self)
{
  guint n_lines = 1;

  for (guint i = 0; i < self->results->len; i++)
    {
      g_auto (GStrv) lines = split_label (self, self->results->pdata[i]);

      n_lines = MAX (n_lines, g_strv_length (lines));
    }
  return n_lines;
}

static void
draw_group (const TierceChart *self, const Plot *plot, guint group, guint n_lines)
{
  const TierceCanvas *canvas = &plot->canvas;
  const TierceResult *result = get_result (self, group);
  const double width = get_group_pixels (self, canvas->width);
  const double middle = (group + 0.5) * width;
  g_auto (GStrv) lines = split_label (self, result);
  g_autofree char *time = result->failure == NULL ? g_strdup_printf (_ ("%.2f s"), result->seconds)
                                                  : g_strdup (_ ("failed"));

  for (guint source = 0; source < self->comparison->n_sources; source++)
    draw_bar (self, plot, group, source);
  set_ink (self, canvas, 1.0);
  for (guint line = 0; lines[line] != NULL; line++)
    write_within (canvas, g_strstrip (lines[line]), middle,
                  canvas->height + 4.0 + (line + 1) * LINE, width - 4.0);
  set_ink (self, canvas, 0.6);
  write_within (canvas, time, middle, canvas->height + 4.0 + (n_lines + 1) * LINE, width);
}

static guint
get_least_group_pixels (const TierceChart *self)
{
  return MAX ((guint) ceil (self->comparison->n_sources * MIN_BAR_PIXELS / BAR_PART),
              MIN_GROUP_PIXELS);
}

guint
tierce_chart_count_fitting (const TierceChart *self, guint width)
{
  const guint plot_width = MAX (width, LEFT + RIGHT) - LEFT - RIGHT;

  return CLAMP (plot_width / get_least_group_pixels (self), 1, self->results->len);
}

void
tierce_chart_draw (const TierceChart *self, const TierceCanvas *canvas)
{
  const guint n_lines = count_lines (self);
  const guint bottom = (guint) ((n_lines + 2) * LINE) + 8;
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (FONT);

  pango_layout_set_font_description (canvas->layout, font);
  pango_layout_set_ellipsize (canvas->layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_width (canvas->layout, -1);
  if (canvas->width <= LEFT + RIGHT || canvas->height <= TOP + bottom)
    return;
  draw_legend (self, canvas);

  Plot plot = { tierce_canvas_enter (canvas, LEFT, TOP, canvas->width - LEFT - RIGHT,
                                     canvas->height - TOP - bottom) };

  find_range (self, &plot);
  draw_grid (self, &plot);
  for (guint group = 0; group < count_groups (self); group++)
    draw_group (self, &plot, group, n_lines);
  tierce_canvas_leave (&plot.canvas);
}

const TierceResult *
tierce_chart_find (const TierceChart *self, guint width, double x, guint *source)
{
  const double plot_width = (double) width - LEFT - RIGHT;
  const double group = floor ((x - LEFT) / get_group_pixels (self, plot_width));

  if (plot_width <= 0.0 || group < 0.0 || group >= count_groups (self))
    return NULL;

  const double bar = (x - LEFT - get_bar_left (self, plot_width, (guint) group, 0))
                     / MAX (get_bar_pixels (self, plot_width), 1.0);

  *source = (guint) CLAMP (bar, 0.0, self->comparison->n_sources - 1.0);
  return get_result (self, (guint) group);
}

/* A file has no table beside it to give the settings. */
static void
draw_page (const TierceCanvas *canvas, gconstpointer user_data)
{
  const TierceChart *self = user_data;
  const TierceCanvas upper =
      tierce_canvas_enter (canvas, 0.0, 0.0, canvas->width, canvas->height - (guint) LINE);
  g_autofree char *summary = tierce_comparison_summarise (self->comparison);

  tierce_chart_draw (self, &upper);
  tierce_canvas_leave (&upper);
  set_ink (self, canvas, 0.7);
  tierce_canvas_write (canvas, summary, 6.0, canvas->height - 4.0, 0.0, 1.0);
}

GBytes *
tierce_chart_encode (const TierceChart *self, const char *path, GError **error)
{
  const guint roomy =
      LEFT + RIGHT + self->results->len * MAX (get_least_group_pixels (self), FILE_GROUP_PIXELS);
  const TierceChart printed = { self->comparison, self->results, self->metric };

  return tierce_canvas_encode (path, CLAMP (roomy, FILE_MIN_WIDTH, FILE_MAX_WIDTH), FILE_HEIGHT,
                               draw_page, &printed, error);
}
