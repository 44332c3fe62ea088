/* Editing marks with the keyboard and the context menu. */
#include <glib/gi18n.h>

#include "ui/separate/mark-lane-private.h"
#include "ui/widgets.h"

#define NEW_MARK_SECONDS 2
#define NUDGES_PER_VIEW 200

static const TierceView *
get_view (GtkWidget *widget)
{
  return tierce_lane_get_view (TIERCE_LANE (widget));
}

static TierceViewport *
get_viewport (GtkWidget *widget)
{
  return tierce_lane_get_viewport (TIERCE_LANE (widget));
}

static TierceTransport *
get_transport (GtkWidget *widget)
{
  return tierce_workspace_get_transport (tierce_lane_get_workspace (TIERCE_LANE (widget)));
}

/* The selected mark, or else the one under the playhead. */
static TierceSpan
get_target (GtkWidget *widget)
{
  const TierceSpan selected = tierce_mark_lane_get_selected (TIERCE_MARK_LANE (widget));

  return tierce_span_length (selected) > 0
             ? selected
             : tierce_mark_lane_find (TIERCE_MARK_LANE (widget), get_view (widget)->playhead);
}

static void
erase (GtkWidget *widget, TierceSpan span)
{
  tierce_edit_erase_marks (tierce_mark_lane_get_project (TIERCE_MARK_LANE (widget)),
                           tierce_mark_lane_get_id (TIERCE_MARK_LANE (widget)), span);
}

static void
on_add (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const TierceView *view = get_view (widget);
  const TierceSpan from_playhead = {
    view->playhead,
    view->playhead + (gint64) NEW_MARK_SECONDS * tierce_viewport_get_rate (get_viewport (widget))
  };

  tierce_mark_lane_put (TIERCE_MARK_LANE (widget), (TierceSpan){ 0 },
                        tierce_span_length (view->selection) > 0 ? view->selection : from_playhead);
}

static void
on_add_all (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_mark_lane_put (TIERCE_MARK_LANE (widget), (TierceSpan){ 0 },
                        tierce_viewport_get_whole (get_viewport (widget)));
}

static void
on_delete (GtkWidget *widget, const char *name, GVariant *parameter)
{
  erase (widget, get_target (widget));
}

static void
on_erase_selection (GtkWidget *widget, const char *name, GVariant *parameter)
{
  erase (widget, get_view (widget)->selection);
}

static void
on_split (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceMarkLane *self = TIERCE_MARK_LANE (widget);
  const gint64 position =
      g_str_equal (name, "mark.split-here") ? self->menu_position : get_view (widget)->playhead;

  tierce_edit_split_mark (tierce_mark_lane_get_project (self), tierce_mark_lane_get_id (self),
                          position);
  tierce_mark_lane_select (self, tierce_mark_lane_find (self, position));
}

static void
on_loop (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceView view = *get_view (widget);

  view.selection = get_target (widget);
  view.playhead = view.selection.start;
  view.looping = TRUE;
  tierce_viewport_set_view (get_viewport (widget), &view);
  tierce_transport_play (get_transport (widget));
}

static void
on_nudge (GtkWidget *widget, const char *name, GVariant *direction)
{
  const TierceSpan mark = get_target (widget);
  const gint64 distance = g_variant_get_int32 (direction)
                          * (tierce_span_length (get_view (widget)->visible) / NUDGES_PER_VIEW + 1);

  tierce_mark_lane_put (
      TIERCE_MARK_LANE (widget), mark,
      tierce_span_shift_within (mark, distance, tierce_viewport_get_whole (get_viewport (widget))));
}

static void
on_set_edge (GtkWidget *widget, const char *name, GVariant *direction)
{
  const TierceSpan mark = get_target (widget);
  const gint64 playhead = get_view (widget)->playhead;

  if (tierce_span_length (mark) > 0)
    tierce_mark_lane_put (TIERCE_MARK_LANE (widget), mark,
                          g_variant_get_int32 (direction) < 0
                              ? (TierceSpan){ playhead, mark.end }
                              : (TierceSpan){ mark.start, playhead });
}

static void
on_step (GtkWidget *widget, const char *name, GVariant *direction)
{
  TierceMarkLane *self = TIERCE_MARK_LANE (widget);
  const TierceSpans *marks =
      tierce_source_lane_get_state (TIERCE_SOURCE_LANE (widget)).source->spans;
  const TierceSpan selected = tierce_mark_lane_get_selected (self);
  const gboolean has_selected = tierce_span_length (selected) > 0;
  const int step = g_variant_get_int32 (direction);
  const int index =
      (int) tierce_spans_search (marks, has_selected ? selected.start : get_view (widget)->playhead)
      + (has_selected || step < 0 ? step : 0);

  if (index < 0 || index >= (int) tierce_spans_get_count (marks))
    return;
  tierce_mark_lane_select (self, tierce_spans_get (marks, (guint) index));
  tierce_transport_seek (get_transport (widget), self->selected.start);
  tierce_viewport_reveal (get_viewport (widget), self->selected.start);
}

static void
on_menu (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_mark_lane_show_menu (TIERCE_MARK_LANE (widget), get_view (widget)->playhead);
}

void
tierce_mark_lane_show_menu (TierceMarkLane *self, gint64 position)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const GdkRectangle place = { (int) CLAMP (tierce_lane_get_x (TIERCE_LANE (self), position), 0,
                                            gtk_widget_get_width (widget) - 1),
                               gtk_widget_get_height (widget) / 2, 1, 1 };
  g_autoptr (GMenu) items = g_menu_new ();

  self->menu_position = position;
  tierce_mark_lane_select (self, tierce_mark_lane_find (self, position));
  if (tierce_span_length (self->selected) > 0)
    {
      g_menu_append (items, _ ("_Play Mark in a Loop"), "mark.loop");
      g_menu_append (items, _ ("_Split Mark Here"), "mark.split-here");
      g_menu_append (items, _ ("_Delete Mark"), "mark.delete");
    }
  if (tierce_span_length (get_view (widget)->selection) > 0)
    {
      g_menu_append (items, _ ("_Mark the Selection"), "mark.add");
      g_menu_append (items, _ ("_Unmark the Selection"), "mark.erase-selection");
    }
  g_menu_append (items, _ ("Mark the _Whole Recording"), "mark.add-all");

  g_clear_pointer (&self->menu, gtk_widget_unparent);
  self->menu = gtk_popover_menu_new_from_model (G_MENU_MODEL (items));
  gtk_widget_set_parent (self->menu, widget);
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu), &place);
  gtk_popover_popup (GTK_POPOVER (self->menu));
}

void
tierce_mark_lane_install_actions (GtkWidgetClass *widget_class)
{
  static const struct
  {
    const char *name;
    GtkWidgetActionActivateFunc func;
    GdkModifierType modifiers;
    guint key;
    guint other_key; /* If there is one, the first key passes -1 and this one 1. */
  } actions[] = {
    { "mark.add", on_add, 0, GDK_KEY_Return },
    { "mark.add-all", on_add_all, GDK_CONTROL_MASK, GDK_KEY_a },
    { "mark.delete", on_delete, 0, GDK_KEY_Delete },
    { "mark.erase-selection", on_erase_selection, 0, GDK_KEY_BackSpace },
    { "mark.split", on_split, 0, GDK_KEY_s },
    { "mark.split-here", on_split },
    { "mark.loop", on_loop },
    { "mark.nudge", on_nudge, GDK_ALT_MASK, GDK_KEY_Left, GDK_KEY_Right },
    { "mark.set-edge", on_set_edge, 0, GDK_KEY_bracketleft, GDK_KEY_bracketright },
    { "mark.step", on_step, GDK_CONTROL_MASK, GDK_KEY_Left, GDK_KEY_Right },
    { "mark.menu", on_menu, GDK_SHIFT_MASK, GDK_KEY_F10 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      gtk_widget_class_install_action (widget_class, actions[i].name,
                                       actions[i].other_key != 0 ? "i" : NULL, actions[i].func);
      if (actions[i].key != 0)
        tierce_widget_class_bind_keys (widget_class, actions[i].key, actions[i].other_key,
                                       actions[i].modifiers, actions[i].name);
    }
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Menu, 0, "mark.menu", NULL);
}
