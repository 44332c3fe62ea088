#include "core/picture/factor-figure.h"

#include <glib/gi18n.h>

#include "core/picture/cost-curve.h"
#include "core/picture/factor-picture.h"

#define PAGE_WIDTH 1400
#define PAGE_HEIGHT 900
#define PLOT_WIDTH 1100
#define PLOT_HEIGHT 600
#define SIDE_WIDTH 300 /* Of the spectra and the cost, on the whole page. */
#define LEFT 80
#define LEGEND_HEIGHT 26
#define SWATCH 12
#define MAX_NAME_CHARACTERS 24
#define ROW_TICK_PIXELS 18.0
#define COLUMN_TICK_PIXELS 34.0
#define N_COST_TICKS 4

const TierceChoice tierce_factor_figures[] = {
  { "all", N_ ("Everything") },  { "spectrogram", N_ ("Spectrogram") },
  { "spectra", N_ ("Spectra") }, { "activations", N_ ("Activations") },
  { "cost", N_ ("Cost") },       { 0 },
};

typedef void (*PlotFunc) (const TierceCanvas *plot, const TierceFactorPage *page);

TierceFactorPage
tierce_factor_page_default (const TierceDecomposition *decomposition)
{
  const TierceRecording *recording = tierce_decomposition_get_recording (decomposition);

  return (TierceFactorPage){
    .scene = { recording, tierce_look_default (recording),
               tierce_frequency_axis_whole (TIERCE_SCALE_LOG,
                                            tierce_recording_get_rate (recording)),
               .factors = { decomposition, .by_group = TRUE } },
    .span = tierce_recording_get_span (recording),
    .rows = { 0, tierce_decomposition_get_rank (decomposition) },
  };
}

static const TierceComponents *
get_components (const TierceFactorPage *page)
{
  return tierce_decomposition_get_components (page->scene.factors.decomposition);
}

static TierceScene
get_strips_scene (const TierceFactorPage *page)
{
  TierceScene scene = page->scene;

  scene.factors.rows = page->rows;
  return scene;
}

static void
paint_along_time (const TierceCanvas *plot, const TierceScene *scene, TierceSpan span)
{
  g_autoptr (TiercePicture) picture = tierce_picture_new (
      scene, (double) span.start, (double) tierce_span_length (span) / plot->width, plot->width,
      plot->height);

  tierce_canvas_paint (plot, picture->pixels, plot->width, plot->height);
  tierce_figure_draw_times (plot, span, tierce_recording_get_rate (scene->recording));
}

/* Numbers as many of the components as there is room for, on the left or on the foot. */
static void
number_components (const TierceCanvas *plot, const TierceFactorPage *page, gboolean on_foot)
{
  const double count = (double) tierce_span_length (page->rows);
  const gint64 stride = (gint64) ceil (
      count * (on_foot ? COLUMN_TICK_PIXELS / plot->width : ROW_TICK_PIXELS / plot->height));
  g_autofree guint *order = tierce_factor_scene_sort (&page->scene.factors);

  for (gint64 row = page->rows.start; row < page->rows.end; row += stride)
    {
      const double place = ((double) (row - page->rows.start) + 0.5) / count;
      g_autofree char *label = g_strdup_printf ("%u", order[row] + 1);

      if (on_foot)
        tierce_figure_tick_foot (plot, place, label);
      else
        tierce_figure_tick_left (plot, 1.0 - place, label);
    }
}

static void
draw_spectrogram (const TierceCanvas *plot, const TierceFactorPage *page)
{
  const TierceComponents *components = get_components (page);
  g_autofree char *title = g_strdup_printf (
      ngettext ("%s · %s · %u component", "%s · %s · %u components", components->rank),
      _ (tierce_factor_layers[page->scene.factors.layer].label),
      _ (tierce_factorisations[components->method].label), components->rank);

  paint_along_time (plot, &page->scene, page->span);
  tierce_figure_draw_title (plot, title);
  tierce_figure_draw_frequencies (plot, &page->scene.axis);
  tierce_figure_draw_colour_bar (plot, &page->scene);
}

static void
draw_spectra (const TierceCanvas *plot, const TierceFactorPage *page)
{
  const TierceScene scene = get_strips_scene (page);
  g_autoptr (TiercePicture) picture =
      tierce_picture_new_spectra (&scene, plot->width, plot->height);
  g_autofree char *title =
      g_strdup_printf (_ ("Spectra: the top %.0f dB of each"), TIERCE_SPECTRUM_RANGE_DB);

  tierce_canvas_paint (plot, picture->pixels, plot->width, plot->height);
  tierce_figure_draw_title (plot, title);
  tierce_figure_draw_frequencies (plot, &scene.axis);
  number_components (plot, page, TRUE);
}

static void
draw_activations (const TierceCanvas *plot, const TierceFactorPage *page)
{
  const TierceScene scene = get_strips_scene (page);

  paint_along_time (plot, &scene, page->span);
  tierce_figure_draw_title (plot, _ ("Activations by component, each scaled to its peak"));
  number_components (plot, page, FALSE);
}

static void
draw_cost (const TierceCanvas *plot, const TierceFactorPage *page)
{
  const GArray *costs = get_components (page)->costs;

  if (costs->len == 0)
    {
      tierce_canvas_write (plot, _ ("Only NMF has a cost curve"), plot->width / 2.0,
                           plot->height / 2.0, 0.5, 0.5);
      return;
    }

  const double first = g_array_index (costs, double, 0);
  const double last = g_array_index (costs, double, costs->len - 1);
  const guint n_steps = MIN (N_COST_TICKS, costs->len - 1);

  tierce_figure_draw_title (plot, _ ("Cost after each iteration"));
  tierce_canvas_fill (plot, 0.0, 0.0, 1.0, plot->height);
  tierce_canvas_fill (plot, 0.0, plot->height - 1.0, plot->width, 1.0);
  for (guint i = 0; i <= n_steps; i++)
    {
      const double part = (double) i / MAX (n_steps, 1);
      const guint index = (guint) (part * (costs->len - 1));
      const double cost = first > last && last > 0.0 ? first * pow (last / first, part) : first;
      g_autofree char *iteration = g_strdup_printf ("%u", index + 1);
      g_autofree char *value = g_strdup_printf (cost >= 1e3 && cost < 1e7 ? "%.0f" : "%.3g", cost);

      tierce_figure_tick_foot (plot, index / MAX (costs->len - 1.0, 1.0), iteration);
      tierce_figure_tick_left (plot, tierce_cost_curve_get_height (costs, cost), value);
    }
  tierce_cost_curve_draw (costs, plot->cairo, plot->width, plot->height);
}

/* Returns: how far the next entry is. */
static double
draw_key (const TierceCanvas *canvas, double x, TierceColour colour, const char *text)
{
  const double y = canvas->height - LEGEND_HEIGHT / 2.0;
  int width = 0;

  tierce_canvas_set_ink (canvas, colour);
  tierce_canvas_fill (canvas, x, y - SWATCH / 2.0, SWATCH, SWATCH);
  tierce_canvas_set_ink (canvas, 0x000000);
  tierce_canvas_write (canvas, text, x + 1.5 * SWATCH, y, 0.0, 0.5);
  pango_layout_get_pixel_size (canvas->layout, &width, NULL);
  return width + 3.0 * SWATCH;
}

static void
draw_legend (const TierceCanvas *canvas, const TierceFactorPage *page)
{
  const TierceScene strips = get_strips_scene (page);
  const TierceFactorScene *factors = &page->scene.factors;
  const gboolean has_spectrogram = page->figure <= TIERCE_FACTOR_FIGURE_SPECTROGRAM;
  const gboolean has_strips = page->figure != TIERCE_FACTOR_FIGURE_SPECTROGRAM;
  const gboolean signed_spectrogram = tierce_factor_scene_is_signed (factors);
  const gboolean signed_strips = tierce_factor_scene_is_signed (&strips.factors);
  const gboolean has_tints =
      (has_spectrogram && !signed_spectrogram) || (has_strips && !signed_strips);
  double x = LEFT;

  if ((has_spectrogram && signed_spectrogram) || (has_strips && signed_strips))
    {
      x += draw_key (canvas, x, TIERCE_POSITIVE_COLOUR, _ ("Positive"));
      x += draw_key (canvas, x, TIERCE_NEGATIVE_COLOUR, _ ("Negative"));
    }
  for (guint i = 0; has_tints && i < factors->n_groups; i++)
    {
      g_autofree char *name = tierce_shorten (
          page->group_names[i], MIN (MAX_NAME_CHARACTERS, 120 / (glong) factors->n_groups));

      x += draw_key (canvas, x, factors->colours[i], name);
    }
}

/* Draws a plot, with its title and its axes, into a cell of the page. */
static void
place (const TierceCanvas *canvas, const TierceFactorPage *page, PlotFunc func, guint x, guint y,
       guint width, guint height)
{
  const TierceCanvas plot = tierce_canvas_enter (canvas, x, y + TIERCE_FIGURE_TOP, width,
                                                 height - TIERCE_FIGURE_TOP - TIERCE_FIGURE_BOTTOM);

  func (&plot, page);
  tierce_canvas_leave (&plot);
}

static void
draw (const TierceCanvas *canvas, gconstpointer user_data)
{
  static const PlotFunc plots[] = {
    [TIERCE_FACTOR_FIGURE_SPECTROGRAM] = draw_spectrogram,
    [TIERCE_FACTOR_FIGURE_SPECTRA] = draw_spectra,
    [TIERCE_FACTOR_FIGURE_ACTIVATIONS] = draw_activations,
    [TIERCE_FACTOR_FIGURE_COST] = draw_cost,
  };
  const TierceFactorPage *page = user_data;
  const guint width = canvas->width - LEFT - TIERCE_FIGURE_RIGHT;
  const guint height = canvas->height - LEGEND_HEIGHT;

  if (page->figure == TIERCE_FACTOR_FIGURE_ALL)
    {
      const guint right = 2 * LEFT + SIDE_WIDTH;
      const guint wide = width - LEFT - SIDE_WIDTH;

      place (canvas, page, draw_spectra, LEFT, 0, SIDE_WIDTH, height / 2);
      place (canvas, page, draw_spectrogram, right, 0, wide, height / 2);
      place (canvas, page, draw_cost, LEFT, height / 2, SIDE_WIDTH, height / 2);
      place (canvas, page, draw_activations, right, height / 2, wide, height / 2);
    }
  else
    place (canvas, page, plots[page->figure], LEFT, 0, width, height);
  if (page->figure != TIERCE_FACTOR_FIGURE_COST)
    draw_legend (canvas, page);
}

GBytes *
tierce_factor_page_encode (const TierceFactorPage *self, const char *path, GError **error)
{
  const gboolean is_whole = self->figure == TIERCE_FACTOR_FIGURE_ALL;

  return tierce_canvas_encode (path, is_whole ? PAGE_WIDTH : PLOT_WIDTH,
                               is_whole ? PAGE_HEIGHT : PLOT_HEIGHT, draw, self, error);
}
