#include "ui/explore/component-lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/project/explore-edits.h"
#include "ui/widgets.h"

#define WHEEL_ROWS 2.0
#define TOUCHPAD_ROWS_PER_PIXEL 0.05
#define MIN_CURSOR_PIXELS 5.0

typedef struct
{
  TiercePicker *picker;
} TierceComponentLanePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TierceComponentLane, tierce_component_lane, TIERCE_TYPE_LANE)

TiercePicker *
tierce_component_lane_get_picker (gpointer self)
{
  return ((TierceComponentLanePrivate *) tierce_component_lane_get_instance_private (self))->picker;
}

static const TierceFactorScene *
get_factors (gpointer self)
{
  return tierce_picker_get_scene (tierce_component_lane_get_picker (self));
}

TierceScene
tierce_component_lane_get_scene (gpointer self)
{
  TierceScene scene = tierce_workspace_get_scene (tierce_lane_get_workspace (self));

  scene.factors = *get_factors (self);
  scene.factors.layer = TIERCE_FACTOR_LAYER_RECORDING;
  return scene;
}

static gboolean
is_upright (gpointer self)
{
  return TIERCE_COMPONENT_LANE_GET_CLASS (self)->is_upright;
}

static double
get_strip_pixels (gpointer self)
{
  const int room = is_upright (self) ? gtk_widget_get_width (self) : gtk_widget_get_height (self);

  return MAX (room, 1) / (double) MAX (tierce_span_length (get_factors (self)->rows), 1);
}

double
tierce_component_lane_get_edge (gpointer self, gint64 row)
{
  return round ((double) (row - get_factors (self)->rows.start) * get_strip_pixels (self));
}

/* Returns: -1 if there are no components. */
static int
find_row (gpointer self, double x, double y)
{
  const TierceSpan rows = get_factors (self)->rows;
  const gint64 row = rows.start + (gint64) ((is_upright (self) ? x : y) / get_strip_pixels (self));

  return tierce_span_length (rows) > 0 ? (int) CLAMP (row, rows.start, rows.end - 1) : -1;
}

void
tierce_component_lane_draw_cursor (gpointer self, GtkSnapshot *snapshot, GdkRGBA colour)
{
  const int row = tierce_picker_get_cursor (tierce_component_lane_get_picker (self));
  const double edge = tierce_component_lane_get_edge (self, row);
  const double size = tierce_component_lane_get_edge (self, row + 1) - edge;
  /* Round a thin strip, the frame must not hide it. */
  const double margin = size < MIN_CURSOR_PIXELS ? 2.0 : 0.0;

  if (row < 0)
    return;
  if (is_upright (self))
    tierce_draw_frame (snapshot, colour, edge - margin, 0, size + 2 * margin,
                       gtk_widget_get_height (self), 1);
  else
    tierce_draw_frame (snapshot, colour, 0, edge - margin, gtk_widget_get_width (self),
                       size + 2 * margin, 1);
}

static char *
describe (TierceLane *lane, double x, double y)
{
  TiercePicker *picker = tierce_component_lane_get_picker (lane);
  const int row = find_row (lane, x, y);

  return row >= 0
             ? tierce_picker_describe (picker, tierce_picker_get_component (picker, (guint) row))
             : NULL;
}

/* What is dragged or given a menu is the component at the pointer, with all that are lit if it is
 * one of them. */
static gboolean
grasp (gpointer self, double x, double y)
{
  TiercePicker *picker = tierce_component_lane_get_picker (self);
  const int row = find_row (self, x, y);

  if (row >= 0
      && !tierce_component_set_has (&get_factors (self)->lit,
                                    tierce_picker_get_component (picker, (guint) row)))
    tierce_picker_pick (picker, (guint) row, TIERCE_PICK_ONLY);
  return row >= 0;
}

static void
click (gpointer self, int n_presses, double x, double y, GtkEventController *gesture)
{
  TiercePicker *picker = tierce_component_lane_get_picker (self);
  const GdkModifierType keys = gtk_event_controller_get_current_event_state (gesture);
  const int row = find_row (self, x, y);

  if (row < 0)
    return;
  gtk_widget_activate_action (self, "page.focus-components", NULL);
  tierce_picker_pick (picker, (guint) row,
                      (keys & GDK_SHIFT_MASK) != 0     ? TIERCE_PICK_RANGE
                      : (keys & GDK_CONTROL_MASK) != 0 ? TIERCE_PICK_TOGGLE
                                                       : TIERCE_PICK_ONLY);
  tierce_picker_hear (picker);
}

static void
show_menu (gpointer self, double x, double y)
{
  g_autoptr (GMenu) items = g_menu_new ();
  g_autoptr (GMenu) moves = g_menu_new ();

  g_menu_append (items, _ ("_Hear Alone"), "explore.hear");
  g_menu_append (items, _ ("_Export as Audio…"), "explore-export.lit");
  tierce_picker_fill_move_menu (tierce_component_lane_get_picker (self), moves);
  g_menu_append_section (items, NULL, G_MENU_MODEL (moves));
  tierce_lane_show_menu (self, G_MENU_MODEL (items), &(GdkRectangle){ (int) x, (int) y, 1, 1 });
}

static void
click_for_menu (gpointer self, int n_presses, double x, double y)
{
  if (grasp (self, x, y))
    show_menu (self, x, y);
}

static void
on_menu (GtkWidget *self, const char *name, GVariant *parameter)
{
  const int row = tierce_picker_get_cursor (tierce_component_lane_get_picker (self));
  const double height = gtk_widget_get_height (self);

  if (row >= 0)
    show_menu (self, gtk_widget_get_width (self) / 2.0,
               CLAMP (tierce_component_lane_get_edge (self, row + 1), 0.0, height - 1.0));
}

static void
on_step (GtkWidget *self, const char *name, GVariant *direction)
{
  TiercePicker *picker = tierce_component_lane_get_picker (self);
  const int rank = (int) tierce_factor_scene_get_rank (get_factors (self));
  const int cursor = tierce_picker_get_cursor (picker);
  const int step = direction != NULL ? g_variant_get_int32 (direction) : 0;
  const int row = cursor >= 0 ? cursor + step : (int) get_factors (self)->rows.start;
  const TiercePick pick = g_str_equal (name, "component.step")     ? TIERCE_PICK_ONLY
                          : g_str_equal (name, "component.extend") ? TIERCE_PICK_RANGE
                          : g_str_equal (name, "component.pass")   ? TIERCE_PICK_PASS
                                                                   : TIERCE_PICK_TOGGLE;

  if (rank > 0)
    tierce_picker_pick (picker, (guint) CLAMP (row, 0, rank - 1), pick);
}

static gboolean
scroll (gpointer self, double dx, double dy, GtkEventControllerScroll *controller)
{
  GtkAdjustment *rows = tierce_picker_get_adjustment (tierce_component_lane_get_picker (self));
  const double step = gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE
                          ? TOUCHPAD_ROWS_PER_PIXEL
                          : WHEEL_ROWS;

  gtk_adjustment_set_value (rows, gtk_adjustment_get_value (rows) + step * dy);
  return GDK_EVENT_STOP;
}

static GdkContentProvider *
prepare_drag (gpointer self, double x, double y)
{
  return grasp (self, x, y) ? gdk_content_provider_new_typed (
             TIERCE_TYPE_PICKER, tierce_component_lane_get_picker (self))
                            : NULL;
}

static void
begin_drag (gpointer self, GdkDrag *drag)
{
  g_autofree char *text = tierce_picker_describe_lit (tierce_component_lane_get_picker (self));
  GtkWidget *label = gtk_label_new (text);

  gtk_widget_add_css_class (label, "dragged");
  gtk_drag_icon_set_child (GTK_DRAG_ICON (gtk_drag_icon_get_for_drag (drag)), label);
}

/* They join the group of the component that they are dropped on. */
static gboolean
drop (gpointer self, const GValue *value, double x, double y)
{
  const TierceFactorScene *scene = get_factors (self);

  if (scene->n_groups == 0)
    return FALSE;

  const guint component = tierce_picker_get_component (tierce_component_lane_get_picker (self),
                                                       (guint) find_row (self, x, y));

  /* A drag that ends where it began must not move the others that are lit. */
  if (!tierce_component_set_has (&scene->lit, component))
    tierce_edit_move_components (tierce_lane_get_project (self), &scene->lit,
                                 scene->groups[component]);
  return TRUE;
}

static gpointer
attach (gpointer self, gpointer controller, const char *signal, GCallback handler)
{
  g_signal_connect_swapped (controller, signal, handler, self);
  gtk_widget_add_controller (self, controller);
  return controller;
}

void
tierce_widget_accept_components (GtkWidget *widget, GCallback dropped)
{
  attach (widget, gtk_drop_target_new (TIERCE_TYPE_PICKER, GDK_ACTION_COPY), "drop", dropped);
}

static void
tierce_component_lane_finalize (GObject *object)
{
  g_object_unref (tierce_component_lane_get_picker (object));
  G_OBJECT_CLASS (tierce_component_lane_parent_class)->finalize (object);
}

static void
tierce_component_lane_class_init (TierceComponentLaneClass *klass)
{
  static const struct
  {
    const char *name;
    GdkModifierType modifiers;
  } steps[] = { { "component.step", 0 },
                { "component.extend", GDK_SHIFT_MASK },
                { "component.pass", GDK_CONTROL_MASK } };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_component_lane_finalize;
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->describe = describe;
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      gtk_widget_class_install_action (widget_class, steps[i].name, "i", on_step);
      tierce_widget_class_bind_keys (widget_class, GDK_KEY_Up, GDK_KEY_Down, steps[i].modifiers,
                                     steps[i].name);
    }
  gtk_widget_class_install_action (widget_class, "component.toggle", NULL, on_step);
  gtk_widget_class_install_action (widget_class, "component.menu", NULL, on_menu);
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_space, 0, GDK_CONTROL_MASK,
                                 "component.toggle");
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_F10, 0, GDK_SHIFT_MASK, "component.menu");
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_Menu, 0, 0, "component.menu");
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_Return, 0, 0, "explore.hear");
}

static void
tierce_component_lane_init (TierceComponentLane *self)
{
  gpointer controller = attach (self, gtk_drag_source_new (), "prepare", G_CALLBACK (prepare_drag));

  g_signal_connect_swapped (controller, "drag-begin", G_CALLBACK (begin_drag), self);
  attach (self, gtk_gesture_click_new (), "released", G_CALLBACK (click));
  controller = attach (self, gtk_gesture_click_new (), "pressed", G_CALLBACK (click_for_menu));
  gtk_gesture_single_set_button (controller, GDK_BUTTON_SECONDARY);
  attach (self, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), "scroll",
          G_CALLBACK (scroll));
  tierce_widget_accept_components (GTK_WIDGET (self), G_CALLBACK (drop));
}

gpointer
tierce_component_lane_new (GType type, TiercePicker *picker, const char *accessible_name)
{
  TierceComponentLane *self =
      tierce_lane_new (type, tierce_picker_get_workspace (picker), accessible_name);
  TierceComponentLanePrivate *priv = tierce_component_lane_get_instance_private (self);

  priv->picker = g_object_ref (picker);
  g_signal_connect_object (picker, "changed", G_CALLBACK (tierce_lane_invalidate), self,
                           G_CONNECT_SWAPPED);
  return self;
}
