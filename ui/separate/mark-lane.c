#include "ui/separate/mark-lane.h"

#include <glib/gi18n.h>

#include "core/project/edits.h"
#include "core/project/paint-edits.h"
#include "ui/timeline/span-editor.h"
#include "ui/widgets.h"

#define TAG_MARGIN 3.0
#define UNDERLINE_PIXELS 3.0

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
add_band_item (GMenu *items, const char *label, TiercePatch band)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, NULL);

  g_menu_item_set_action_and_target (item, "mark.set-band", "(xxdd)", band.span.start,
                                     band.span.end, band.low_hz, band.high_hz);
  g_menu_append_item (items, item);
}

static void
extend_menu (TierceLane *lane, GMenu *items, TierceSpan mark)
{
  const TiercePatch region = tierce_viewport_get_region (tierce_lane_get_viewport (lane));

  if (tierce_patch_has_band (region))
    add_band_item (items, _ ("_Limit Mark to the Selected Frequencies"),
                   (TiercePatch){ mark, region.low_hz, region.high_hz });
  if (tierce_spans_overlap (tierce_region_get_spans (get_state (lane).source->bands), mark))
    add_band_item (items, _ ("Allow All _Frequencies"), tierce_patch_over (mark));
}

static void
set_band (GtkWidget *widget, const char *name, GVariant *band)
{
  TierceSpan span = { 0 };
  double low_hz = 0.0;
  double high_hz = 0.0;

  g_variant_get (band, "(xxdd)", &span.start, &span.end, &low_hz, &high_hz);
  tierce_edit_set_band (tierce_lane_get_project (TIERCE_LANE (widget)),
                        get_state (TIERCE_LANE (widget)).id,
                        tierce_patch_between (span, low_hz, high_hz));
}

/* Writes its band on each mark that has one, or as much as there is room for. */
static void
draw_bands (TierceLane *lane, GtkSnapshot *snapshot, const TierceSourceState *state)
{
  const double top_hz = tierce_viewport_get_rate (tierce_lane_get_viewport (lane)) / 2.0;
  TierceRegionIter iter =
      tierce_region_overlapping (state->source->bands, tierce_lane_get_view (lane)->visible);
  double taken = 0.0;

  for (const TiercePatch *band; (band = tierce_region_iter_next (&iter)) != NULL;)
    {
      const double left = MAX (tierce_lane_get_x (lane, band->span.start), taken) + TAG_MARGIN;
      const double room = tierce_lane_get_x (lane, band->span.end) - TAG_MARGIN - left;

      if (room <= 0.0)
        continue;

      g_autofree char *text =
          g_strdup_printf (_ ("%.0f–%.0f Hz"), band->low_hz, MIN (band->high_hz, top_hz));
      const graphene_rect_t tag = tierce_draw_tag (snapshot, GTK_WIDGET (lane), 0xffffff, text,
                                                   left, TIERCE_LEVEL_MARGIN + TAG_MARGIN, room);

      taken = left + tag.size.width;
    }
}

/* Paint lets a source sound outside its marks too, so the lane should not look empty there. */
static void
underline_paint (TierceLane *lane, GtkSnapshot *snapshot, const TierceSourceState *state)
{
  const TierceSpans *painted = tierce_region_get_spans (state->source->paint);
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;

  for (guint i = tierce_spans_search (painted, visible.start);
       i < tierce_spans_get_count (painted) && tierce_spans_get (painted, i).start < visible.end;
       i++)
    {
      const graphene_rect_t box =
          tierce_lane_get_box (lane, tierce_patch_over (tierce_spans_get (painted, i)));

      tierce_draw_box (snapshot, tierce_rgba (state->colour, 1.0f), box.origin.x,
                       box.size.height - UNDERLINE_PIXELS - 1, box.size.width, UNDERLINE_PIXELS);
    }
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

  if (state.source == NULL)
    return;
  underline_paint (lane, snapshot, &state);
  if (tierce_span_editor_draw (lane, snapshot, state.colour, TIERCE_LEVEL_MARGIN, draw_level))
    draw_bands (lane, snapshot, &state);
  else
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
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (klass), "mark.set-band", "(xxdd)", set_band);
}

static void
tierce_mark_lane_init (TierceMarkLane *self)
{
  static const TierceSpanOwner owner = {
    get_spans,  get_sibling, put,
    erase,      split,       N_ ("Drag to mark, or hold the source's number key during playback."),
    extend_menu
  };

  tierce_span_editor_attach (TIERCE_LANE (self), &owner);
}
