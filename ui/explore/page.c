#include "ui/explore/page.h"

#include <glib/gi18n.h>

#include "ui/explore/actions.h"
#include "ui/explore/cost-lane.h"
#include "ui/explore/factor-lanes.h"
#include "ui/explore/panel.h"
#include "ui/timeline/spectrogram-lane.h"
#include "ui/timeline/timeline.h"
#include "ui/widgets.h"

/* A click finds a partial that is this near. */
#define REACH_PIXELS 3.0
#define N_NUMBER_KEYS 9

struct _TierceExplorePage
{
  GtkBox parent_instance;
  TiercePicker *picker;
  GtkWidget *spectrogram;
  GtkWidget *activations;
  GtkWidget *spectra;
  gboolean updating;

  GtkBox *column;
  GtkWidget *spectra_title;
  GtkBox *corner;
  GtkScrollbar *scrollbar;
  GtkLabel *legend;
  GtkWidget *bar;
  GtkDropDown *order;
  GtkToggleButton *by_group;
  GtkToggleButton *tall_rows;
  GtkWidget *lit_box;
  GtkLabel *lit_label;
  GtkToggleButton *alone;
  GtkMenuButton *move_button;
};

G_DEFINE_FINAL_TYPE (TierceExplorePage, tierce_explore_page, GTK_TYPE_BOX)

static void
update_legend (TierceExplorePage *self, const TierceFactorScene *scene)
{
  const gboolean is_residual = scene->layer == TIERCE_FACTOR_LAYER_RESIDUAL;
  g_autofree char *markup = g_markup_printf_escaped (
      "<span color='#%06x'>■</span> %s   <span color='#%06x'>■</span> %s", TIERCE_POSITIVE_COLOUR,
      is_residual ? _ ("+ left over") : _ ("+ positive"), TIERCE_NEGATIVE_COLOUR,
      is_residual ? _ ("− too much") : _ ("− negative"));

  gtk_label_set_markup (self->legend, markup);
  gtk_widget_set_visible (GTK_WIDGET (self->legend),
                          tierce_factor_scene_is_signed (scene) || is_residual);
}

static void
update (TierceExplorePage *self)
{
  const TierceFactorScene *scene = tierce_picker_get_scene (self->picker);
  const TierceExploreView *view = tierce_picker_get_view (self->picker);
  const gboolean has_components = scene->decomposition != NULL;
  g_autofree char *lit = tierce_picker_describe_lit (self->picker);

  self->updating = TRUE;
  gtk_widget_set_visible (self->spectra, has_components);
  gtk_widget_set_visible (self->spectra_title, has_components);
  gtk_widget_set_visible (GTK_WIDGET (self->corner), has_components);
  gtk_widget_set_visible (GTK_WIDGET (self->scrollbar), view->tall_rows);
  gtk_widget_set_sensitive (self->bar, has_components);
  gtk_widget_set_sensitive (GTK_WIDGET (self->by_group), scene->n_groups > 0);
  gtk_drop_down_set_selected (self->order, view->order);
  gtk_toggle_button_set_active (self->by_group, !view->ignores_groups);
  gtk_toggle_button_set_active (self->tall_rows, view->tall_rows);
  gtk_toggle_button_set_active (self->alone, !view->hears_all);
  gtk_widget_set_visible (self->lit_box, *lit != '\0');
  gtk_label_set_text (self->lit_label, lit);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->activations),
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, lit, -1);
  update_legend (self, scene);
  self->updating = FALSE;
}

static void
take_controls (TierceExplorePage *self)
{
  if (self->updating)
    return;

  TierceExploreView view = *tierce_picker_get_view (self->picker);

  view.order = gtk_drop_down_get_selected (self->order);
  view.ignores_groups = !gtk_toggle_button_get_active (self->by_group);
  view.tall_rows = gtk_toggle_button_get_active (self->tall_rows);
  view.hears_all = !gtk_toggle_button_get_active (self->alone);
  tierce_picker_set_view (self->picker, &view);
}

static void
fill_move_menu (GtkMenuButton *button, gpointer self)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  tierce_picker_fill_move_menu (TIERCE_EXPLORE_PAGE (self)->picker, menu);
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static TierceComponentSet
find_at (TierceExplorePage *self, double x, double y)
{
  TierceLane *lane = TIERCE_LANE (self->spectrogram);
  const TierceFactorScene *scene = tierce_picker_get_scene (self->picker);

  if (scene->decomposition == NULL)
    return (TierceComponentSet){ 0 };
  return tierce_factor_scene_find_at (
      scene, tierce_lane_get_position (lane, x), tierce_lane_get_hz (lane, y + REACH_PIXELS),
      tierce_lane_get_hz (lane, y - REACH_PIXELS), tierce_lane_get_view (lane)->look.floor_db);
}

static void
click_spectrogram (gpointer self, double x, double y)
{
  const TierceComponentSet found = find_at (self, x, y);

  tierce_picker_light (TIERCE_EXPLORE_PAGE (self)->picker, &found);
}

static char *
describe_spectrogram (gpointer self, double x, double y)
{
  const TierceComponentSet found = find_at (self, x, y);
  const guint count = tierce_component_set_get_count (&found);

  if (count == 1)
    return g_strdup_printf (_ ("component %d"), tierce_component_set_get_first (&found) + 1);
  return count > 0 ? g_strdup_printf (ngettext ("%u component", "%u components", count), count)
                   : NULL;
}

static void
focus_components (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_widget_grab_focus (TIERCE_EXPLORE_PAGE (widget)->activations);
}

static void
step_layer (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TiercePicker *picker = TIERCE_EXPLORE_PAGE (widget)->picker;
  TierceExploreView view = *tierce_picker_get_view (picker);

  if (tierce_picker_get_scene (picker)->decomposition != NULL)
    view.layer = (view.layer + 1) % (TIERCE_FACTOR_LAYER_RESIDUAL + 1);
  tierce_picker_set_view (picker, &view);
}

static gboolean
tierce_explore_page_grab_focus (GtkWidget *widget)
{
  return gtk_widget_get_mapped (widget)
         && gtk_widget_grab_focus (TIERCE_EXPLORE_PAGE (widget)->activations);
}

static void
tierce_explore_page_dispose (GObject *object)
{
  TIERCE_EXPLORE_PAGE (object)->updating = TRUE;
  g_clear_object (&TIERCE_EXPLORE_PAGE (object)->picker);
  G_OBJECT_CLASS (tierce_explore_page_parent_class)->dispose (object);
}

static void
tierce_explore_page_class_init (TierceExplorePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_explore_page_dispose;
  widget_class->grab_focus = tierce_explore_page_grab_focus;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "explore-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, column);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, spectra_title);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, corner);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, scrollbar);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, legend);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, bar);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, order);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, by_group);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, tall_rows);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, lit_box);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, lit_label);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, alone);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePage, move_button);
  gtk_widget_class_bind_template_callback (widget_class, take_controls);
  gtk_widget_class_install_action (widget_class, "page.focus-components", NULL, focus_components);
  gtk_widget_class_install_action (widget_class, "page.step-layer", NULL, step_layer);

  /* While something is lit, these come before the editor's keys. The template has the others. */
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_Escape, 0, 0, "explore.unlight");
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_x, 0, 0, "explore.swap");
  /* Menus show the key that is bound last. */
  for (int group = 0; group < N_NUMBER_KEYS; group++)
    {
      gtk_widget_class_add_binding_action (widget_class, GDK_KEY_KP_1 + group, 0, "explore.move",
                                           "i", group);
      gtk_widget_class_add_binding_action (widget_class, GDK_KEY_1 + group, 0, "explore.move", "i",
                                           group);
    }
}

static void
tierce_explore_page_init (TierceExplorePage *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_drop_down_set_choices (self->order, tierce_component_orders);
  gtk_menu_button_set_create_popup_func (self->move_button, fill_move_menu, self, NULL);
}

/* The timeline's grid gets another column and another row, so that the axes are shared. */
static GtkWidget *
make_plots (TierceExplorePage *self, TierceWorkspace *workspace)
{
  static const TierceLayer layer = { .click = click_spectrogram, .describe = describe_spectrogram };
  GtkGrid *grid = GTK_GRID (tierce_timeline_new (workspace, &self->spectrogram));

  tierce_spectrogram_lane_add_layer (TIERCE_SPECTROGRAM_LANE (self->spectrogram), &layer, self);
  gtk_overlay_add_overlay (GTK_OVERLAY (gtk_widget_get_parent (self->spectrogram)),
                           GTK_WIDGET (self->legend));
  self->spectra = tierce_component_lane_new (TIERCE_TYPE_SPECTRA, self->picker, _ ("Spectra"));
  self->activations =
      tierce_component_lane_new (TIERCE_TYPE_ACTIVATION_ROWS, self->picker, _ ("Activations"));
  gtk_scrollbar_set_adjustment (self->scrollbar, tierce_picker_get_adjustment (self->picker));
  gtk_box_append (self->corner, tierce_lane_new (TIERCE_TYPE_COST_LANE, workspace, _ ("Cost")));

  /* The activations go first, since their height decides how many rows the others show. */
  gtk_grid_attach (grid, gtk_separator_new (GTK_ORIENTATION_HORIZONTAL), 0, 3, 3, 1);
  gtk_grid_attach (grid, self->activations, 1, 4, 1, 1);
  gtk_grid_attach (grid,
                   tierce_component_lane_new (TIERCE_TYPE_COMPONENT_NAMES, self->picker,
                                              _ ("Names of the components")),
                   0, 4, 1, 1);
  gtk_grid_attach (grid, self->spectra_title, 2, 0, 1, 2);
  gtk_grid_attach (grid, self->spectra, 2, 2, 1, 1);
  gtk_grid_attach (grid, GTK_WIDGET (self->corner), 2, 4, 1, 1);
  return GTK_WIDGET (grid);
}

GtkWidget *
tierce_explore_page_new (TierceWorkspace *workspace)
{
  TierceExplorePage *self = g_object_new (TIERCE_TYPE_EXPLORE_PAGE, NULL);

  self->picker = tierce_picker_new (workspace);
  tierce_explore_actions_insert (GTK_WIDGET (self), self->picker);
  tierce_explore_exports_insert (GTK_WIDGET (self), self->picker);
  gtk_box_prepend (self->column, make_plots (self, workspace));
  gtk_box_append (GTK_BOX (self), tierce_explore_panel_new (self->picker));
  g_signal_connect_object (self->picker, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
