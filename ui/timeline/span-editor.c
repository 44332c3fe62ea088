#include <math.h>

#include "ui/timeline/span-editor-private.h"
#include "ui/widgets.h"

#define EDITOR_KEY "tierce-span-editor"
#define JUMP_SECONDS 0.7

TierceSpanEditor *
tierce_span_editor_get (gpointer lane)
{
  return g_object_get_data (lane, EDITOR_KEY);
}

TierceSpan
tierce_span_editor_find (TierceSpanEditor *self, gint64 position)
{
  const TierceSpans *spans = self->owner->get_spans (self->lane);

  if (spans == NULL || !tierce_spans_overlap (spans, (TierceSpan){ position, position + 1 }))
    return (TierceSpan){ 0 };
  return tierce_spans_get (spans, tierce_spans_search (spans, position));
}

TierceSpan
tierce_span_editor_get_selected (TierceSpanEditor *self)
{
  return tierce_span_equal (tierce_span_editor_find (self, self->selected.start), self->selected)
             ? self->selected
             : (TierceSpan){ 0 };
}

void
tierce_span_editor_select (TierceSpanEditor *self, TierceSpan mark)
{
  g_autofree char *description =
      tierce_span_length (mark) > 0 ? tierce_span_editor_name_span (self, mark) : g_strdup ("");

  self->selected = mark;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->lane), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description, -1);
  tierce_lane_invalidate (self->lane);
}

char *
tierce_span_editor_name_span (TierceSpanEditor *self, TierceSpan span)
{
  return tierce_viewport_name_region (tierce_lane_get_viewport (self->lane),
                                      tierce_patch_over (span));
}

void
tierce_span_editor_put (TierceSpanEditor *self, TierceSpan from, TierceSpan to)
{
  if (tierce_span_length (to) == 0)
    return;
  self->owner->put (self->lane, from, to);
  tierce_span_editor_select (self, tierce_span_editor_find (self, to.start));
}

/* A jump of the playhead, as at the end of a loop, closes one mark and opens the next. */
static void
follow_playhead (TierceLane *lane)
{
  TierceSpanEditor *self = tierce_span_editor_get (lane);
  const gint64 playhead = tierce_lane_get_view (self->lane)->playhead;
  const double step_seconds = tierce_viewport_to_seconds (tierce_lane_get_viewport (self->lane),
                                                          playhead - self->pending.end);

  if (fabs (step_seconds) > JUMP_SECONDS)
    {
      tierce_span_editor_put (self, (TierceSpan){ 0 }, self->pending);
      self->pending = (TierceSpan){ playhead, playhead };
    }
  self->pending.end = MAX (playhead, self->pending.end);
  tierce_lane_invalidate (self->lane);
}

void
tierce_span_editor_begin_listening (TierceLane *lane)
{
  TierceSpanEditor *self = tierce_span_editor_get (lane);
  const gint64 playhead = tierce_lane_get_view (self->lane)->playhead;

  if (self->gesture != TIERCE_GESTURE_NONE)
    return;
  self->gesture = TIERCE_GESTURE_LISTEN;
  self->pending = (TierceSpan){ playhead, playhead };
  g_signal_connect_object (tierce_lane_get_viewport (self->lane), "moved",
                           G_CALLBACK (follow_playhead), lane, G_CONNECT_SWAPPED);
}

void
tierce_span_editor_end_listening (TierceLane *lane)
{
  TierceSpanEditor *self = tierce_span_editor_get (lane);

  if (self->gesture != TIERCE_GESTURE_LISTEN)
    return;
  g_signal_handlers_disconnect_by_func (tierce_lane_get_viewport (self->lane), follow_playhead,
                                        lane);
  self->gesture = TIERCE_GESTURE_NONE;
  tierce_span_editor_put (self, (TierceSpan){ 0 }, self->pending);
}

/* The marks as they will be if the gesture ends now. */
static TierceSpans *
dup_shown_marks (TierceSpanEditor *self)
{
  TierceSpans *marks = tierce_spans_copy (self->owner->get_spans (self->lane));

  if (self->gesture == TIERCE_GESTURE_NONE || tierce_span_length (self->pending) == 0)
    return marks;
  if (self->gesture == TIERCE_GESTURE_MOVE || self->gesture == TIERCE_GESTURE_RESIZE)
    tierce_spans_subtract (marks, self->selected);
  if (self->gesture == TIERCE_GESTURE_ERASE)
    tierce_spans_subtract (marks, self->pending);
  else
    tierce_spans_add (marks, self->pending);
  return marks;
}

gboolean
tierce_span_editor_draw (TierceLane *lane, GtkSnapshot *snapshot, TierceColour colour,
                         double margin, TierceSpanFillFunc fill)
{
  TierceSpanEditor *self = tierce_span_editor_get (lane);
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;
  const int width = gtk_widget_get_width (GTK_WIDGET (lane));
  const int height = gtk_widget_get_height (GTK_WIDGET (lane));
  g_autoptr (TierceSpans) marks = dup_shown_marks (self);
  const gboolean is_moving =
      self->gesture != TIERCE_GESTURE_NONE && tierce_span_length (self->pending) > 0;
  const GdkRGBA solid = tierce_rgba (colour, 1.0f);
  const GdkRGBA wash = tierce_rgba (colour, 0.3f);
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (lane), 1.0f);
  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  for (guint i = tierce_spans_search (marks, visible.start);
       i < tierce_spans_get_count (marks) && tierce_spans_get (marks, i).start < visible.end; i++)
    {
      const TierceSpan mark = tierce_spans_get (marks, i);
      const gboolean selected =
          gtk_widget_is_focus (GTK_WIDGET (lane))
          && tierce_span_equal (mark, is_moving ? self->pending : self->selected);
      const double left = tierce_lane_get_x (lane, mark.start);
      const double right = MAX (tierce_lane_get_x (lane, mark.end) - 1, left + 2);
      const double line = selected ? 2.0 : 1.0;

      gdk_cairo_set_source_rgba (cairo, &wash);
      cairo_rectangle (cairo, left, margin, right - left, height - 2 * margin);
      cairo_fill (cairo);
      gdk_cairo_set_source_rgba (cairo, &solid);
      fill (lane, cairo, left, right);
      gdk_cairo_set_source_rgba (cairo, selected ? &ink : &solid);
      cairo_set_line_width (cairo, line);
      cairo_rectangle (cairo, left + line / 2, margin + line / 2, right - left - line,
                       height - 2 * margin - line);
      cairo_stroke (cairo);
    }
  cairo_destroy (cairo);
  return tierce_spans_get_count (marks) > 0;
}

void
tierce_span_editor_install (TierceLaneClass *lane_class)
{
  lane_class->traits = TIERCE_LANE_TIME | TIERCE_LANE_IN_LIST;
  lane_class->describe = tierce_span_editor_describe;
  tierce_span_editor_install_actions (GTK_WIDGET_CLASS (lane_class));
}

void
tierce_span_editor_attach (TierceLane *lane, const TierceSpanOwner *owner)
{
  TierceSpanEditor *self = g_new0 (TierceSpanEditor, 1);

  self->lane = lane;
  self->owner = owner;
  g_object_set_data_full (G_OBJECT (lane), EDITOR_KEY, self, g_free);
  gtk_widget_set_focusable (GTK_WIDGET (lane), TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (lane), "marks");
  g_signal_connect (lane, "notify::has-focus", G_CALLBACK (tierce_lane_invalidate), NULL);
  tierce_span_editor_add_pointer_input (self);
}
