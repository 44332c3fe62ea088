#include "core/organ/sheet.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>
#include <pango/pangocairo.h>

#include "core/organ/sections.h"
#include "core/picture/axis.h"

/* In points. */
#define PAGE_WIDTH 595.0
#define PAGE_HEIGHT 842.0
#define MARGIN 48.0
#define BOTTOM 760.0
#define TEXT_WIDTH (PAGE_WIDTH - 2 * MARGIN)
#define TIME_WIDTH 56.0
#define PADDING 5.0
#define CHART_NAME_WIDTH 140.0
#define CHART_ROW_HEIGHT 12.0
#define CHART_TICK_GAP 48.0

#define REED_MARKUP "#b3171f"
#define FAINT_MARKUP "#666666"

typedef struct
{
  const TierceRegistration *registration;
  const TierceOrgan *organ;
  cairo_t *cairo;
  PangoLayout *layout;
  double y;
  guint page;
} Sheet;

/* Returns: the height of @markup when it is wrapped to @width. */
static double
set_markup (Sheet *sheet, const char *markup, double width)
{
  int height = 0;

  pango_layout_set_width (sheet->layout, pango_units_from_double (width));
  pango_layout_set_markup (sheet->layout, markup, -1);
  pango_layout_get_size (sheet->layout, NULL, &height);
  return pango_units_to_double (height);
}

static double
write_markup (Sheet *sheet, const char *markup, double x, double y, double width)
{
  const double height = set_markup (sheet, markup, width);

  cairo_set_source_rgb (sheet->cairo, 0.0, 0.0, 0.0);
  cairo_move_to (sheet->cairo, x, y);
  pango_cairo_show_layout (sheet->cairo, sheet->layout);
  return height;
}

static double
write_small (Sheet *sheet, const char *text, double x, double y, double width)
{
  g_autofree char *markup =
      g_markup_printf_escaped ("<span size='7pt' color='" FAINT_MARKUP "'>%s</span>", text);

  return write_markup (sheet, markup, x, y, width);
}

static void
fill (const Sheet *sheet, double grey, double x, double y, double width, double height)
{
  cairo_set_source_rgb (sheet->cairo, grey, grey, grey);
  cairo_rectangle (sheet->cairo, x, y, width, height);
  cairo_fill (sheet->cairo);
}

static void
end_page (Sheet *sheet)
{
  g_autofree char *footer =
      g_strdup_printf (_ ("Page %u · Identified by Tierce from the sound, which cannot show a stop "
                          "while its division rests."),
                       ++sheet->page);

  write_small (sheet, footer, MARGIN, BOTTOM + 2 * PADDING, TEXT_WIDTH);
  cairo_show_page (sheet->cairo);
  sheet->y = MARGIN;
}

/* Returns: whether that took a new page. */
static gboolean
make_room (Sheet *sheet, double height)
{
  if (sheet->y + height <= BOTTOM || sheet->y == MARGIN)
    return FALSE;
  end_page (sheet);
  return TRUE;
}

static double
to_seconds (const Sheet *sheet, gint64 position)
{
  return (double) position / tierce_registration_get_rate (sheet->registration);
}

static void
write_title (Sheet *sheet, const char *title)
{
  g_autofree char *length = tierce_format_time (
      to_seconds (sheet, tierce_registration_get_whole (sheet->registration).end), 0);
  g_autofree char *markup =
      g_markup_printf_escaped ("<span size='20pt' weight='bold'>%s</span>\n%s · %s", title,
                               tierce_organ_get_name (sheet->organ), length);

  sheet->y += write_markup (sheet, markup, MARGIN, sheet->y, TEXT_WIDTH) + 3 * PADDING;
}

/* @before has the stops that were drawn when the division last played. */
static char *
make_cell (const Sheet *sheet, const TierceSection *section, guint division, gboolean *before)
{
  g_autoptr (GString) drawn = g_string_new (NULL);
  g_autoptr (GString) retired = g_string_new (NULL);
  gboolean plays = FALSE;

  for (guint i = 0; i < tierce_organ_get_n_stops (sheet->organ); i++)
    plays |= section->drawn[i] && tierce_organ_get_division_of (sheet->organ, i) == division;
  if (!plays)
    return g_strdup ("<span color='" FAINT_MARKUP "'>—</span>");

  for (guint i = 0; i < tierce_organ_get_n_stops (sheet->organ); i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (sheet->organ, i);
      g_autofree char *name = g_markup_escape_text (stop->name, -1);

      if (tierce_organ_get_division_of (sheet->organ, i) != division)
        continue;
      if (section->drawn[i])
        g_string_append_printf (drawn, "<span color='%s' weight='%s'>%s%s%s</span>\n",
                                stop->family == TIERCE_FAMILY_REED ? REED_MARKUP : "black",
                                before[i] ? "normal" : "bold", before[i] ? "" : "+ ", name,
                                section->unsure[i] ? " ?" : "");
      else if (before[i])
        g_string_append_printf (retired, "<span color='" FAINT_MARKUP "'>− <s>%s</s></span>\n",
                                name);
      before[i] = section->drawn[i];
    }
  return g_strchomp (g_strconcat (drawn->str, retired->str, NULL));
}

/* @cells has the time, and then a cell for each division. Returns: the row's height. */
static double
lay_row (Sheet *sheet, const GPtrArray *cells, gboolean writes)
{
  const double width = (TEXT_WIDTH - TIME_WIDTH) / (cells->len - 1);
  double height = 0.0;

  for (guint i = 0; i < cells->len; i++)
    {
      const double x = MARGIN + (i > 0 ? TIME_WIDTH + (i - 1) * width : 0.0);
      const double room = (i > 0 ? width : TIME_WIDTH) - PADDING;

      height =
          fmax (height, writes ? write_markup (sheet, cells->pdata[i], x, sheet->y + PADDING, room)
                               : set_markup (sheet, cells->pdata[i], room));
    }
  return height + 2 * PADDING;
}

static void
write_row (Sheet *sheet, const GPtrArray *cells, gboolean is_heading)
{
  sheet->y += lay_row (sheet, cells, TRUE);
  fill (sheet, is_heading ? 0.0 : 0.7, MARGIN, sheet->y, TEXT_WIDTH, is_heading ? 1.0 : 0.5);
}

static void
write_table (Sheet *sheet)
{
  g_autoptr (GArray) sections = tierce_registration_list_sections (sheet->registration);
  g_autoptr (GPtrArray) heading = g_ptr_array_new_with_free_func (g_free);
  const guint n_divisions = tierce_organ_get_n_divisions (sheet->organ);
  gboolean before[TIERCE_MAX_STOPS] = { 0 };

  g_ptr_array_add (heading, g_markup_printf_escaped ("<b>%s</b>", _ ("From")));
  for (guint division = 0; division < n_divisions; division++)
    g_ptr_array_add (heading, g_markup_printf_escaped ("<b>%s</b>", tierce_organ_get_division_name (
                                                                        sheet->organ, division)));
  write_row (sheet, heading, TRUE);

  for (guint i = 0; i < sections->len; i++)
    {
      const TierceSection *section = &g_array_index (sections, TierceSection, i);
      g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);

      g_ptr_array_add (cells, tierce_format_time (to_seconds (sheet, section->span.start), 0));
      for (guint division = 0; division < n_divisions; division++)
        g_ptr_array_add (cells, make_cell (sheet, section, division, before));
      if (make_room (sheet, lay_row (sheet, cells, FALSE)))
        write_row (sheet, heading, TRUE);
      write_row (sheet, cells, FALSE);
    }
  sheet->y += PADDING;
  make_room (sheet, CHART_ROW_HEIGHT);
  sheet->y += write_small (sheet,
                           sections->len > 0
                               ? _ ("+ newly drawn     − put in     ? unsure     — not played")
                               : _ ("No stop was heard for long."),
                           MARGIN, sheet->y, TEXT_WIDTH)
              + 4 * PADDING;
}

static double
get_chart_x (const Sheet *sheet, double seconds)
{
  const double whole_seconds =
      to_seconds (sheet, MAX (tierce_registration_get_whole (sheet->registration).end, 1));

  return MARGIN + CHART_NAME_WIDTH + (TEXT_WIDTH - CHART_NAME_WIDTH) * seconds / whole_seconds;
}

static void
draw_chart_row (Sheet *sheet, guint stop, const GArray *ticks)
{
  const TierceSpans *spans =
      tierce_registration_get_spans (sheet->registration, stop, TIERCE_SPANS_SOUNDING);
  g_autofree char *name = tierce_organ_dup_label (sheet->organ, stop);
  g_autofree char *markup = g_markup_printf_escaped (
      "<span size='8pt' color='%s'>%s</span>",
      tierce_organ_get_stop (sheet->organ, stop)->family == TIERCE_FAMILY_REED ? REED_MARKUP
                                                                               : "black",
      name);
  const double height =
      fmax (set_markup (sheet, markup, CHART_NAME_WIDTH - PADDING), CHART_ROW_HEIGHT);

  make_room (sheet, height + CHART_ROW_HEIGHT);
  write_markup (sheet, markup, MARGIN, sheet->y, CHART_NAME_WIDTH - PADDING);
  for (guint i = 0; i < ticks->len; i++)
    fill (sheet, 0.8, get_chart_x (sheet, g_array_index (ticks, TierceTick, i).value), sheet->y,
          0.4, height);
  for (guint i = 0; i < tierce_spans_get_count (spans); i++)
    {
      const double left =
          get_chart_x (sheet, to_seconds (sheet, tierce_spans_get (spans, i).start));
      const double right = get_chart_x (sheet, to_seconds (sheet, tierce_spans_get (spans, i).end));

      fill (sheet, 0.3, left, sheet->y + 2.0, right - left, CHART_ROW_HEIGHT - 4.0);
    }
  sheet->y += height;
}

/* Only the stops that were used. */
static void
draw_chart (Sheet *sheet)
{
  g_autoptr (GArray) ticks = tierce_time_ticks_new (
      0.0, to_seconds (sheet, MAX (tierce_registration_get_whole (sheet->registration).end, 1)),
      CHART_TICK_GAP / (TEXT_WIDTH - CHART_NAME_WIDTH));
  g_autoptr (GArray) used = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint division = 0; division < tierce_organ_get_n_divisions (sheet->organ); division++)
    for (guint stop = 0; stop < tierce_organ_get_n_stops (sheet->organ); stop++)
      if (tierce_organ_get_division_of (sheet->organ, stop) == division
          && tierce_spans_get_count (
                 tierce_registration_get_spans (sheet->registration, stop, TIERCE_SPANS_SOUNDING))
                 > 0)
        g_array_append_val (used, stop);
  if (used->len == 0)
    return;
  make_room (sheet, (used->len + 1) * CHART_ROW_HEIGHT);
  for (guint i = 0; i < used->len; i++)
    draw_chart_row (sheet, g_array_index (used, guint, i), ticks);
  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      write_small (sheet, tick->label, get_chart_x (sheet, tick->value), sheet->y + 1.0,
                   CHART_TICK_GAP);
    }
}

static cairo_status_t
append_bytes (void *file, const unsigned char *data, unsigned int n_bytes)
{
  g_byte_array_append (file, data, n_bytes);
  return CAIRO_STATUS_SUCCESS;
}

GBytes *
tierce_sheet_encode (const TierceRegistration *registration, const char *title)
{
  GByteArray *file = g_byte_array_new ();
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream (append_bytes, file, PAGE_WIDTH, PAGE_HEIGHT);
  Sheet sheet = { registration, tierce_registration_get_organ (registration),
                  cairo_create (surface), .y = MARGIN };
  g_autoptr (PangoLayout) layout = sheet.layout = pango_cairo_create_layout (sheet.cairo);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Cantarell, Sans 10");

  pango_cairo_context_set_resolution (pango_layout_get_context (layout), 72.0);
  pango_context_set_round_glyph_positions (pango_layout_get_context (layout), FALSE);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, title);

  write_title (&sheet, title);
  write_table (&sheet);
  draw_chart (&sheet);
  end_page (&sheet);

  cairo_destroy (sheet.cairo);
  cairo_surface_finish (surface);
  cairo_surface_destroy (surface);
  return g_byte_array_free_to_bytes (file);
}
