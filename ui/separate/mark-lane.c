#include <glib/gi18n.h>
#include <math.h>

#include "ui/separate/mark-lane-private.h"
#include "ui/widgets.h"

#define MARGIN 5.0
#define JUMP_SECONDS 0.7
/* The level's outline fills a mark's height when the stem is this much above the mix's RMS. */
#define FULL_LEVEL 1.6f

G_DEFINE_FINAL_TYPE (TierceMarkLane, tierce_mark_lane, TIERCE_TYPE_SOURCE_LANE)

TierceProject *
tierce_mark_lane_get_project (TierceMarkLane *self)
{
  return tierce_workspace_get_project (tierce_lane_get_workspace (TIERCE_LANE (self)));
}

guint
tierce_mark_lane_get_id (TierceMarkLane *self)
{
  return tierce_source_lane_get_state (TIERCE_SOURCE_LANE (self)).id;
}

TierceSpan
tierce_mark_lane_find (TierceMarkLane *self, gint64 position)
{
  const TierceSource *source = tierce_source_lane_get_state (TIERCE_SOURCE_LANE (self)).source;

  if (source == NULL
      || !tierce_spans_overlap (source->spans, (TierceSpan){ position, position + 1 }))
    return (TierceSpan){ 0 };
  return tierce_spans_get (source->spans, tierce_spans_search (source->spans, position));
}

TierceSpan
tierce_mark_lane_get_selected (TierceMarkLane *self)
{
  return tierce_span_equal (tierce_mark_lane_find (self, self->selected.start), self->selected)
             ? self->selected
             : (TierceSpan){ 0 };
}

void
tierce_mark_lane_select (TierceMarkLane *self, TierceSpan mark)
{
  g_autofree char *description =
      tierce_span_length (mark) > 0 ? tierce_mark_lane_name_span (self, mark) : g_strdup ("");

  self->selected = mark;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description, -1);
  tierce_lane_invalidate (TIERCE_LANE (self));
}

char *
tierce_mark_lane_name_span (TierceMarkLane *self, TierceSpan span)
{
  TierceViewport *viewport = tierce_lane_get_viewport (TIERCE_LANE (self));
  g_autofree char *start =
      tierce_format_time (tierce_viewport_to_seconds (viewport, span.start), 2);
  g_autofree char *end = tierce_format_time (tierce_viewport_to_seconds (viewport, span.end), 2);

  return g_strdup_printf (_ ("%s to %s"), start, end);
}

void
tierce_mark_lane_put (TierceMarkLane *self, TierceSpan from, TierceSpan to)
{
  if (tierce_span_length (to) == 0)
    return;
  if (tierce_span_length (from) > 0)
    tierce_edit_change_mark (tierce_mark_lane_get_project (self), tierce_mark_lane_get_id (self),
                             from, to);
  else
    tierce_edit_add_mark (tierce_mark_lane_get_project (self), tierce_mark_lane_get_id (self), to);
  tierce_mark_lane_select (self, tierce_mark_lane_find (self, to.start));
}

/* A jump of the playhead, as at the end of a loop, closes one mark and opens the next. */
static void
follow_playhead (TierceMarkLane *self)
{
  const gint64 playhead = tierce_lane_get_view (TIERCE_LANE (self))->playhead;
  const double step_seconds = tierce_viewport_to_seconds (
      tierce_lane_get_viewport (TIERCE_LANE (self)), playhead - self->pending.end);

  if (fabs (step_seconds) > JUMP_SECONDS)
    {
      tierce_mark_lane_put (self, (TierceSpan){ 0 }, self->pending);
      self->pending = (TierceSpan){ playhead, playhead };
    }
  self->pending.end = MAX (playhead, self->pending.end);
  tierce_lane_invalidate (TIERCE_LANE (self));
}

void
tierce_mark_lane_begin_listening (TierceMarkLane *self)
{
  const gint64 playhead = tierce_lane_get_view (TIERCE_LANE (self))->playhead;

  if (self->gesture != TIERCE_GESTURE_NONE)
    return;
  self->gesture = TIERCE_GESTURE_LISTEN;
  self->pending = (TierceSpan){ playhead, playhead };
  g_signal_connect_object (tierce_lane_get_viewport (TIERCE_LANE (self)), "moved",
                           G_CALLBACK (follow_playhead), self, G_CONNECT_SWAPPED);
}

void
tierce_mark_lane_end_listening (TierceMarkLane *self)
{
  if (self->gesture != TIERCE_GESTURE_LISTEN)
    return;
  g_signal_handlers_disconnect_by_func (tierce_lane_get_viewport (TIERCE_LANE (self)),
                                        follow_playhead, self);
  self->gesture = TIERCE_GESTURE_NONE;
  tierce_mark_lane_put (self, (TierceSpan){ 0 }, self->pending);
}

/* The marks as they will be if the gesture ends now. */
static TierceSpans *
dup_shown_marks (TierceMarkLane *self, const TierceSource *source)
{
  TierceSpans *marks = tierce_spans_copy (source->spans);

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

static void
draw_level (TierceLane *lane, cairo_t *cairo, const TierceSourceState *state, double left,
            double right, double height)
{
  for (int x = (int) MAX (left, 0.0); x < MIN (right, gtk_widget_get_width (GTK_WIDGET (lane)));
       x++)
    {
      const TierceSpan column = { tierce_lane_get_position (lane, x),
                                  tierce_lane_get_position (lane, x + 1) };
      const double size =
          (height - 2 * MARGIN - 4)
          * MIN (powf (tierce_separation_get_level (state->separation, state->stem, column)
                           / FULL_LEVEL,
                       0.8f),
                 1.0f);

      cairo_rectangle (cairo, x, (height - size) / 2, 1, size);
    }
  cairo_fill (cairo);
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceMarkLane *self = TIERCE_MARK_LANE (lane);
  const TierceSourceState state = tierce_source_lane_get_state (TIERCE_SOURCE_LANE (lane));
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;

  if (state.source == NULL)
    return;

  g_autoptr (TierceSpans) marks = dup_shown_marks (self, state.source);
  const gboolean is_moving =
      self->gesture != TIERCE_GESTURE_NONE && tierce_span_length (self->pending) > 0;
  const GdkRGBA solid = tierce_rgba (state.colour, 1.0f);
  const GdkRGBA wash = tierce_rgba (state.colour, 0.3f);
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
      cairo_rectangle (cairo, left, MARGIN, right - left, height - 2 * MARGIN);
      cairo_fill (cairo);
      gdk_cairo_set_source_rgba (cairo, &solid);
      if (state.separation != NULL)
        draw_level (lane, cairo, &state, left, right, height);
      gdk_cairo_set_source_rgba (cairo, selected ? &ink : &solid);
      cairo_set_line_width (cairo, line);
      cairo_rectangle (cairo, left + line / 2, MARGIN + line / 2, right - left - line,
                       height - 2 * MARGIN - line);
      cairo_stroke (cairo);
    }
  cairo_destroy (cairo);

  if (tierce_spans_get_count (marks) == 0)
    {
      g_autofree char *hint =
          g_strdup_printf (_ ("Drag here wherever %s plays"), state.source->name);

      tierce_draw_text (snapshot, GTK_WIDGET (lane),
                        tierce_widget_get_ink (GTK_WIDGET (lane), 0.6f), hint, width / 2.0,
                        height / 2.0, 0.5, 0.5);
    }
}

static void
tierce_mark_lane_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GTK_WIDGET_CLASS (tierce_mark_lane_parent_class)->size_allocate (widget, width, height, baseline);
  if (TIERCE_MARK_LANE (widget)->menu != NULL)
    gtk_popover_present (GTK_POPOVER (TIERCE_MARK_LANE (widget)->menu));
}

static void
tierce_mark_lane_dispose (GObject *object)
{
  g_clear_pointer (&TIERCE_MARK_LANE (object)->menu, gtk_widget_unparent);
  G_OBJECT_CLASS (tierce_mark_lane_parent_class)->dispose (object);
}

static void
tierce_mark_lane_class_init (TierceMarkLaneClass *klass)
{
  TierceLaneClass *lane_class = TIERCE_LANE_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_mark_lane_dispose;
  GTK_WIDGET_CLASS (klass)->size_allocate = tierce_mark_lane_size_allocate;
  lane_class->traits = TIERCE_LANE_TIME | TIERCE_LANE_IN_LIST;
  lane_class->draw = draw;
  lane_class->describe = tierce_mark_lane_describe;
  tierce_mark_lane_install_actions (GTK_WIDGET_CLASS (klass));
}

static void
tierce_mark_lane_init (TierceMarkLane *self)
{
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "marks");
  g_signal_connect (self, "notify::has-focus", G_CALLBACK (tierce_lane_invalidate), NULL);
  tierce_mark_lane_add_pointer_input (self);
}
