/* Editing marks with the keyboard and the context menu. */
#include <glib/gi18n.h>

#include "ui/timeline/span-editor-private.h"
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
  const TierceSpan selected = tierce_span_editor_get_selected (tierce_span_editor_get (widget));

  return tierce_span_length (selected) > 0
             ? selected
             : tierce_span_editor_find (tierce_span_editor_get (widget),
                                        get_view (widget)->playhead);
}

static void
erase (GtkWidget *widget, TierceSpan span)
{
  tierce_span_editor_get (widget)->owner->erase (TIERCE_LANE (widget), span);
}

static void
on_add (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const TierceView *view = get_view (widget);
  const TierceSpan from_playhead = {
    view->playhead,
    view->playhead + (gint64) NEW_MARK_SECONDS * tierce_viewport_get_rate (get_viewport (widget))
  };

  tierce_span_editor_put (tierce_span_editor_get (widget), (TierceSpan){ 0 },
                          tierce_span_length (view->selection) > 0 ? view->selection
                                                                   : from_playhead);
}

static void
on_add_all (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_span_editor_put (tierce_span_editor_get (widget), (TierceSpan){ 0 },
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
  TierceSpanEditor *self = tierce_span_editor_get (widget);
  const gint64 position =
      g_str_equal (name, "mark.split-here") ? self->menu_position : get_view (widget)->playhead;

  self->owner->split (self->lane, position);
  tierce_span_editor_select (self, tierce_span_editor_find (self, position));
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

  tierce_span_editor_put (
      tierce_span_editor_get (widget), mark,
      tierce_span_shift_within (mark, distance, tierce_viewport_get_whole (get_viewport (widget))));
}

static void
on_set_edge (GtkWidget *widget, const char *name, GVariant *direction)
{
  const TierceSpan mark = get_target (widget);
  const gint64 playhead = get_view (widget)->playhead;

  if (tierce_span_length (mark) > 0)
    tierce_span_editor_put (tierce_span_editor_get (widget), mark,
                            g_variant_get_int32 (direction) < 0
                                ? (TierceSpan){ playhead, mark.end }
                                : (TierceSpan){ mark.start, playhead });
}

static void
on_step (GtkWidget *widget, const char *name, GVariant *direction)
{
  TierceSpanEditor *self = tierce_span_editor_get (widget);
  const TierceSpans *marks = self->owner->get_spans (self->lane);
  const TierceSpan selected = tierce_span_editor_get_selected (self);
  const gboolean has_selected = tierce_span_length (selected) > 0;
  const int step = g_variant_get_int32 (direction);
  const int index =
      (int) tierce_spans_search (marks, has_selected ? selected.start : get_view (widget)->playhead)
      + (has_selected || step < 0 ? step : 0);

  if (index < 0 || index >= (int) tierce_spans_get_count (marks))
    return;
  tierce_span_editor_select (self, tierce_spans_get (marks, (guint) index));
  tierce_transport_seek (get_transport (widget), self->selected.start);
  tierce_viewport_reveal (get_viewport (widget), self->selected.start);
}

static void
on_menu (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_span_editor_show_menu (tierce_span_editor_get (widget), get_view (widget)->playhead);
}

void
tierce_span_editor_show_menu (TierceSpanEditor *self, gint64 position)
{
  GtkWidget *widget = GTK_WIDGET (self->lane);
  const GdkRectangle place = { (int) CLAMP (tierce_lane_get_x (self->lane, position), 0,
                                            gtk_widget_get_width (widget) - 1),
                               gtk_widget_get_height (widget) / 2, 1, 1 };
  g_autoptr (GMenu) items = g_menu_new ();

  self->menu_position = position;
  tierce_span_editor_select (self, tierce_span_editor_find (self, position));
  if (tierce_span_length (self->selected) > 0)
    {
      g_menu_append (items, _ ("_Play Mark in a Loop"), "mark.loop");
      g_menu_append (items, _ ("_Split Mark Here"), "mark.split-here");
      g_menu_append (items, _ ("_Delete Mark"), "mark.delete");
      if (self->owner->extend_menu != NULL)
        self->owner->extend_menu (self->lane, items, self->selected);
    }
  if (tierce_span_length (get_view (widget)->selection) > 0)
    {
      g_menu_append (items, _ ("_Mark the Selection"), "mark.add");
      g_menu_append (items, _ ("_Unmark the Selection"), "mark.erase-selection");
    }
  g_menu_append (items, _ ("Mark the _Whole Recording"), "mark.add-all");

  tierce_lane_show_menu (self->lane, G_MENU_MODEL (items), &place);
}

void
tierce_span_editor_install_actions (GtkWidgetClass *widget_class)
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
