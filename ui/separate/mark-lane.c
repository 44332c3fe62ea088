#include "ui/separate/mark-lane.h"

#include <glib/gi18n.h>

#include "core/project/edits.h"
#include "ui/timeline/span-editor.h"
#include "ui/widgets.h"

struct _TierceMarkLane
{
  TierceSourceLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceMarkLane, tierce_mark_lane, TIERCE_TYPE_SOURCE_LANE)

static TierceSourceState
get_state (TierceLane *lane)
{
  return tierce_source_lane_get_state (TIERCE_SOURCE_LANE (lane));
}

static const TierceSpans *
get_spans (TierceLane *lane)
{
  const TierceSource *source = get_state (lane).source;

  return source != NULL ? source->spans : NULL;
}

static const TierceSpans *
get_sibling (TierceLane *lane, guint index)
{
  const TierceMarks *marks = tierce_project_get_document (tierce_lane_get_project (lane))->marks;

  return index < tierce_marks_get_n_sources (marks) ? tierce_marks_get (marks, index)->spans : NULL;
}

static void
put (TierceLane *lane, TierceSpan from, TierceSpan to)
{
  if (tierce_span_length (from) > 0)
    tierce_edit_change_mark (tierce_lane_get_project (lane), get_state (lane).id, from, to);
  else
    tierce_edit_add_mark (tierce_lane_get_project (lane), get_state (lane).id, to);
}

static void
erase (TierceLane *lane, TierceSpan span)
{
  tierce_edit_erase_marks (tierce_lane_get_project (lane), get_state (lane).id, span);
}

static void
split (TierceLane *lane, gint64 position)
{
  tierce_edit_split_mark (tierce_lane_get_project (lane), get_state (lane).id, position);
}

static void
draw_level (TierceLane *lane, cairo_t *cairo, double left, double right)
{
  const TierceSourceState state = get_state (lane);
  const double height = gtk_widget_get_height (GTK_WIDGET (lane));

  if (state.separation == NULL)
    return;
  for (int x = (int) MAX (left, 0.0); x < MIN (right, gtk_widget_get_width (GTK_WIDGET (lane)));
       x++)
    {
      const TierceSpan column = { tierce_lane_get_position (lane, x),
                                  tierce_lane_get_position (lane, x + 1) };

      tierce_outline_level (cairo, x, height,
                            tierce_separation_get_level (state.separation, state.stem, column));
    }
  cairo_fill (cairo);
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceSourceState state = get_state (lane);

  if (state.source != NULL
      && !tierce_span_editor_draw (lane, snapshot, state.colour, TIERCE_LEVEL_MARGIN, draw_level))
    {
      g_autofree char *hint =
          g_strdup_printf (_ ("Drag here wherever %s plays"), state.source->name);

      tierce_draw_text (snapshot, GTK_WIDGET (lane),
                        tierce_widget_get_ink (GTK_WIDGET (lane), 0.6f), hint, width / 2.0,
                        height / 2.0, 0.5, 0.5);
    }
}

static void
tierce_mark_lane_class_init (TierceMarkLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->draw = draw;
  tierce_span_editor_install (TIERCE_LANE_CLASS (klass));
}

static void
tierce_mark_lane_init (TierceMarkLane *self)
{
  static const TierceSpanOwner owner = {
    get_spans, get_sibling, put,
    erase,     split,       N_ ("Drag to mark, or hold the source's number key during playback.")
  };

  tierce_span_editor_attach (TIERCE_LANE (self), &owner);
}
