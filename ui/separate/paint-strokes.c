/* Painting with the pointer. */
#include <glib/gi18n.h>
#include <math.h>

#include "core/project/paint-edits.h"
#include "core/separate/paint.h"
#include "ui/separate/painter-private.h"
#include "ui/widgets.h"

/* Smaller moves are the hand's tremor. */
#define STEP_PIXELS 3.0
/* A longer move would bend, except on a logarithmic axis. */
#define STRIDE_PIXELS 12.0

/* The rectangle that reaches @radius pixels from a point, even beyond the recording. */
static TierceDab
make_dab (TiercePainter *self, double x, double y, double radius)
{
  const TierceView *view = tierce_lane_get_view (self->lane);
  const double height = MAX (gtk_widget_get_height (GTK_WIDGET (self->lane)), 1);
  const double pixel_frames = (double) tierce_span_length (view->visible)
                              / MAX (gtk_widget_get_width (GTK_WIDGET (self->lane)), 1);
  const gint64 position = view->visible.start + llround (x * pixel_frames);
  const gint64 reach = llround (radius * pixel_frames);
  const double low_hz = tierce_frequency_axis_get_hz (&view->axis, 1.0 - (y + radius) / height);
  const double high_hz = tierce_frequency_axis_get_hz (&view->axis, 1.0 - (y - radius) / height);

  return tierce_patch_between ((TierceSpan){ position - reach, position + reach },
                               CLAMP (low_hz, 0.0, TIERCE_TOP_HZ),
                               CLAMP (high_hz, 0.0, TIERCE_TOP_HZ));
}

static void
add_dab (TiercePainter *self, double x, double y)
{
  const TierceDab dab = make_dab (self, x, y, gtk_adjustment_get_value (self->size) / 2);
  const guint first = MAX (self->dabs->len, 1) - 1;

  g_array_append_val (self->dabs, dab);

  g_autoptr (GArray) swept =
      tierce_brush_sweep (&g_array_index (self->dabs, TierceDab, first), self->dabs->len - first,
                          tierce_viewport_get_whole (tierce_lane_get_viewport (self->lane)));

  g_array_append_vals (self->wet.patches, swept->data, swept->len);
  self->last = GRAPHENE_POINT_INIT ((float) x, (float) y);
}

static void
move_tip (TiercePainter *self, double x, double y)
{
  const graphene_point_t from = self->last;
  const int n_strides = (int) ceil (hypot (x - from.x, y - from.y) / STRIDE_PIXELS);

  for (int i = 1; i <= n_strides; i++)
    add_dab (self, from.x + (x - from.x) * i / n_strides, from.y + (y - from.y) * i / n_strides);
}

static TierceDab
make_corner (TiercePainter *self, double x, double y)
{
  const gint64 position = tierce_lane_get_position (self->lane, x);
  const double hz = tierce_lane_get_hz (self->lane, y);

  return tierce_patch_between ((TierceSpan){ position, position }, hz, hz);
}

static void
stretch_box (TiercePainter *self, double x, double y)
{
  const TierceDab from = g_array_index (self->dabs, TierceDab, 0);
  const TierceDab to = make_corner (self, x, y);
  const TiercePatch box = tierce_patch_between (
      tierce_span_between (from.span.start, to.span.start), from.low_hz, to.low_hz);

  g_array_set_size (self->wet.patches, 0);
  if (!tierce_patch_is_empty (box))
    g_array_append_val (self->wet.patches, box);
}

static gboolean
press (gpointer owner, double x, double y, GdkModifierType keys)
{
  TiercePainter *self = owner;
  const gboolean erases = self->tool == TIERCE_TOOL_ERASER || (keys & GDK_SHIFT_MASK) != 0;

  if (self->tool == TIERCE_TOOL_SELECT || (keys & GDK_CONTROL_MASK) != 0)
    return FALSE;
  tierce_painter_show_paint (self);
  self->stroke_tool = erases && self->tool != TIERCE_TOOL_BOX ? TIERCE_TOOL_ERASER : self->tool;
  self->wet.id = erases ? TIERCE_NO_SOURCE : self->source_id;
  if (self->stroke_tool == TIERCE_TOOL_BOX)
    {
      const TierceDab corner = make_corner (self, x, y);

      g_array_append_val (self->dabs, corner);
      self->last = GRAPHENE_POINT_INIT ((float) x, (float) y);
    }
  else
    add_dab (self, x, y);
  tierce_lane_invalidate (self->lane);
  return TRUE;
}

static void
drag (gpointer owner, double x, double y)
{
  TiercePainter *self = owner;

  self->pointer = GRAPHENE_POINT_INIT ((float) x, (float) y);
  if (hypot (x - self->last.x, y - self->last.y) < STEP_PIXELS)
    return;
  /* What lies out of sight is not painted. */
  x = CLAMP (x, 0.0, gtk_widget_get_width (GTK_WIDGET (self->lane)));
  y = CLAMP (y, 0.0, gtk_widget_get_height (GTK_WIDGET (self->lane)));
  (self->stroke_tool == TIERCE_TOOL_BOX ? stretch_box : move_tip) (self, x, y);
  tierce_lane_invalidate (self->lane);
}

static void
finish_stroke (TiercePainter *self)
{
  const TierceDab *dabs = (TierceDab *) self->dabs->data;

  if (self->stroke_tool == TIERCE_TOOL_HARMONIC)
    tierce_painter_lay_note (self, self->wet.id, dabs, self->dabs->len);
  else if (self->stroke_tool == TIERCE_TOOL_BOX && self->wet.patches->len == 0)
    tierce_transport_seek (tierce_workspace_get_transport (self->workspace), dabs->span.start);
  else
    tierce_painter_lay (self, self->wet.id, (TiercePatch *) self->wet.patches->data,
                        self->wet.patches->len);
}

static void
release (gpointer owner, gboolean is_cancelled)
{
  TiercePainter *self = owner;

  if (!is_cancelled)
    finish_stroke (self);
  g_array_set_size (self->dabs, 0);
  g_array_set_size (self->wet.patches, 0);
  tierce_lane_invalidate (self->lane);
}

static void
draw (gpointer owner, GtkSnapshot *snapshot, int width, int height)
{
  TiercePainter *self = owner;

  if (self->shows_paint)
    tierce_draw_paint (self->lane, snapshot, &self->wet);
}

static void
draw_ring (GtkSnapshot *snapshot, graphene_point_t centre, float radius, GdkRGBA colour)
{
  const graphene_rect_t bounds =
      GRAPHENE_RECT_INIT (centre.x - radius, centre.y - radius, 2 * radius, 2 * radius);
  GskRoundedRect ring;

  gtk_snapshot_append_border (snapshot, gsk_rounded_rect_init_from_rect (&ring, &bounds, radius),
                              (float[]){ 1, 1, 1, 1 },
                              (GdkRGBA[]){ colour, colour, colour, colour });
}

static void
draw_tip (gpointer owner, GtkSnapshot *snapshot, int width, int height)
{
  TiercePainter *self = owner;
  const float radius = (float) gtk_adjustment_get_value (self->size) / 2;

  if (!self->has_pointer || !tierce_painter_has_tip (self))
    return;
  draw_ring (snapshot, self->pointer, radius + 1, tierce_rgba (0x000000, 0.7f));
  draw_ring (snapshot, self->pointer, radius, tierce_rgba (0xffffff, 1.0f));
}

static char *
describe (gpointer owner, double x, double y)
{
  TiercePainter *self = owner;
  const TierceMarks *marks = tierce_painter_get_document (self)->marks;
  const int index = tierce_marks_find_paint (marks, tierce_lane_get_position (self->lane, x),
                                             tierce_lane_get_hz (self->lane, y));

  return index >= 0
             ? g_strdup_printf (_ ("painted for %s"), tierce_marks_get (marks, (guint) index)->name)
             : NULL;
}

static void
follow_pointer (TiercePainter *self, double x, double y)
{
  self->has_pointer = TRUE;
  self->pointer = GRAPHENE_POINT_INIT ((float) x, (float) y);
  if (tierce_painter_has_tip (self))
    gtk_widget_queue_draw (GTK_WIDGET (self->lane));
}

static void
lose_pointer (TiercePainter *self)
{
  self->has_pointer = FALSE;
  gtk_widget_queue_draw (GTK_WIDGET (self->lane));
}

void
tierce_painter_add_pointer_input (TiercePainter *self)
{
  static const TierceLayer layer = { .draw = draw,
                                     .draw_live = draw_tip,
                                     .press = press,
                                     .drag = drag,
                                     .release = release,
                                     .describe = describe };
  GtkEventController *motion = gtk_event_controller_motion_new ();

  /* A stroke keeps its motion from the controllers that come after it. */
  gtk_event_controller_set_propagation_phase (motion, GTK_PHASE_CAPTURE);
  g_signal_connect_object (motion, "motion", G_CALLBACK (follow_pointer), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (motion, "leave", G_CALLBACK (lose_pointer), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (GTK_WIDGET (self->lane), motion);
  tierce_spectrogram_lane_add_layer (TIERCE_SPECTROGRAM_LANE (self->lane), &layer, self);
}
