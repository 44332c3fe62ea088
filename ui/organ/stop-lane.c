#include "ui/organ/stop-lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/organ/stop-names.h"
#include "core/project/stop-edits.h"
#include "ui/timeline/span-editor.h"
#include "ui/widgets.h"

#define MARGIN 2.0
#define HATCH_PIXELS 6
#define KEY_PIXELS 2
#define DIVISION_CHARACTERS 9

struct _TierceStopLane
{
  TierceLane parent_instance;
  guint stop;
  gboolean shows_pipes;
};

G_DEFINE_FINAL_TYPE (TierceStopLane, tierce_stop_lane, TIERCE_TYPE_LANE)

static guint
get_stop (TierceLane *lane)
{
  return TIERCE_STOP_LANE (lane)->stop;
}

static const TierceRegistration *
get_registration (TierceLane *lane)
{
  return tierce_project_get_document (tierce_lane_get_project (lane))->registration;
}

static const TierceSpans *
get_sibling (TierceLane *lane, guint stop)
{
  const TierceRegistration *registration = get_registration (lane);

  return registration != NULL
                 && stop < tierce_organ_get_n_stops (tierce_registration_get_organ (registration))
             ? tierce_registration_get_spans (registration, stop, TIERCE_SPANS_SOUNDING)
             : NULL;
}

static const TierceSpans *
get_spans (TierceLane *lane)
{
  return get_sibling (lane, get_stop (lane));
}

static void
put (TierceLane *lane, TierceSpan from, TierceSpan to)
{
  if (get_spans (lane) != NULL)
    tierce_edit_correct_stop (tierce_lane_get_project (lane), get_stop (lane), from, to);
}

static void
erase (TierceLane *lane, TierceSpan span)
{
  put (lane, span, (TierceSpan){ 0 });
}

static void
split (TierceLane *lane, gint64 position)
{
  tierce_edit_split_stop (tierce_lane_get_project (lane), get_stop (lane), position);
}

/* Adds to the path a band across each visible span of this @kind. */
static void
trace (TierceLane *lane, cairo_t *cairo, TierceSpanKind kind, double top, double height)
{
  const TierceSpans *spans =
      tierce_registration_get_spans (get_registration (lane), get_stop (lane), kind);
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;

  for (guint i = tierce_spans_search (spans, visible.start);
       i < tierce_spans_get_count (spans) && tierce_spans_get (spans, i).start < visible.end; i++)
    {
      const double left = tierce_lane_get_x (lane, tierce_spans_get (spans, i).start);

      cairo_rectangle (cairo, left, top,
                       tierce_lane_get_x (lane, tierce_spans_get (spans, i).end) - left, height);
    }
}

static void
fill_span (TierceLane *lane, cairo_t *cairo, double left, double right)
{
  if (TIERCE_STOP_LANE (lane)->shows_pipes)
    return;
  cairo_rectangle (cairo, left, MARGIN, right - left,
                   gtk_widget_get_height (GTK_WIDGET (lane)) - 2 * MARGIN);
  cairo_fill (cairo);
}

/* Stripes where Tierce is unsure, and a line under what the user has corrected. */
static void
draw_notes (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), 1.0f);
  const GdkRGBA faint = tierce_widget_get_ink (GTK_WIDGET (lane),
                                               TIERCE_STOP_LANE (lane)->shows_pipes ? 0.15f : 0.5f);
  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  gdk_cairo_set_source_rgba (cairo, &ink);
  trace (lane, cairo, TIERCE_SPANS_CORRECTED, height - MARGIN, MARGIN);
  cairo_fill (cairo);

  trace (lane, cairo, TIERCE_SPANS_UNSURE, MARGIN, height - 2 * MARGIN);
  cairo_clip (cairo);
  for (int x = -height; x < width; x += HATCH_PIXELS)
    {
      cairo_move_to (cairo, x, height);
      cairo_rel_line_to (cairo, height, -height);
    }
  gdk_cairo_set_source_rgba (cairo, &faint);
  cairo_set_line_width (cairo, 1.0);
  cairo_stroke (cairo);
  cairo_destroy (cairo);
}

/* Each column shows one moment, so the time taken follows the width and not the length. */
static void
draw_pipes (TierceLane *lane, GtkSnapshot *snapshot, const TierceStop *stop, int width, int height)
{
  const int n_keys = stop->last_key - stop->first_key + 1;
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), 1.0f);
  guint32 *pixels = g_new0 (guint32, (gsize) width * height);

  for (int x = 0; x < width; x++)
    {
      const gint64 position = tierce_lane_get_position (lane, x + 0.5);
      gsize count = 0;
      const TierceActivation *all = tierce_registration_get_activations (
          get_registration (lane), (TierceSpan){ position, position + 1 }, &count);

      for (gsize i = 0; i < count; i++)
        {
          const int row = stop->last_key - (int) all[i].key;
          const float alpha = 255.0f * fminf (all[i].amplitude, 1.0f);

          if ((guint) all[i].stop != get_stop (lane) || row < 0 || row >= n_keys)
            continue;
          for (int y = row * height / n_keys; y < (row + 1) * height / n_keys; y++)
            pixels[y * width + x] =
                (guint32) alpha << 24 | (guint32) (alpha * ink.green) * 0x010101u;
        }
    }

  g_autoptr (GdkTexture) texture = tierce_texture_new (pixels, (guint) width, (guint) height);

  gtk_snapshot_append_texture (snapshot, texture,
                               &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));
  for (int key = (stop->first_key + 11) / 12 * 12; key <= stop->last_key; key += 12)
    {
      const double y = floor ((stop->last_key - key + 1.0) * height / n_keys);
      g_autofree char *name = tierce_format_key (key);

      tierce_draw_box (snapshot, tierce_widget_get_ink (GTK_WIDGET (lane), 0.1f), 0, y, width, 1);
      tierce_draw_text (snapshot, GTK_WIDGET (lane),
                        tierce_widget_get_ink (GTK_WIDGET (lane), 0.6f), name, 2, y, 0.0, 1.0);
    }
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  if (get_spans (lane) == NULL)
    return;

  const TierceOrgan *organ = tierce_registration_get_organ (get_registration (lane));

  tierce_span_editor_draw (
      lane, snapshot,
      tierce_source_colour_get (tierce_organ_get_division_of (organ, get_stop (lane))), MARGIN,
      fill_span);
  draw_notes (lane, snapshot, width, height);
  if (TIERCE_STOP_LANE (lane)->shows_pipes)
    draw_pipes (lane, snapshot, tierce_organ_get_stop (organ, get_stop (lane)), width, height);
}

static void
tierce_stop_lane_class_init (TierceStopLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->draw = draw;
  tierce_span_editor_install (TIERCE_LANE_CLASS (klass));
}

static void
tierce_stop_lane_init (TierceStopLane *self)
{
  static const TierceSpanOwner owner = {
    get_spans, get_sibling, put,
    erase,     split,       N_ ("Drag where this stop sounds. Stripes are where Tierce is unsure.")
  };

  tierce_span_editor_attach (TIERCE_LANE (self), &owner);
}

GtkWidget *
tierce_stop_row_new (TierceWorkspace *workspace, guint stop, gboolean names_division,
                     gboolean shows_pipes)
{
  const TierceOrgan *organ =
      tierce_registration_get_organ (tierce_workspace_get_document (workspace)->registration);
  const TierceStop *about = tierce_organ_get_stop (organ, stop);
  g_autofree char *label = tierce_organ_dup_label (organ, stop);
  TierceStopLane *self = tierce_lane_new (TIERCE_TYPE_STOP_LANE, workspace, "");
  GtkWidget *header =
      g_object_new (GTK_TYPE_BOX, "width-request", TIERCE_HEADER_WIDTH, "hexpand", FALSE, NULL);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  self->stop = stop;
  /* A stop that is never drawn would only take up room. */
  self->shows_pipes = shows_pipes && tierce_spans_get_count (get_spans (TIERCE_LANE (self))) > 0;
  tierce_widget_set_label_for (GTK_WIDGET (self), _ ("Spans"), label);
  if (self->shows_pipes)
    gtk_widget_set_size_request (GTK_WIDGET (self), -1,
                                 KEY_PIXELS * (about->last_key - about->first_key + 1));
  gtk_box_append (GTK_BOX (header),
                  tierce_label_new (about->name, tierce_families[about->family].name));
  if (names_division)
    {
      GtkWidget *division = tierce_label_new (about->division, "division");

      g_object_set (division, "hexpand", FALSE, "max-width-chars", DIVISION_CHARACTERS, NULL);
      gtk_box_append (GTK_BOX (header), division);
    }
  gtk_box_append (GTK_BOX (row), header);
  gtk_box_append (GTK_BOX (row), GTK_WIDGET (self));
  gtk_widget_add_css_class (row, "stop-row");
  tierce_widget_set_css_class (row, "first", names_division);
  return row;
}
