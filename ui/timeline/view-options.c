#include "ui/timeline/view-options.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

struct _TierceViewOptions
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  TierceViewport *viewport;
  gboolean updating;
  int shown_values[TIERCE_MAX_STEMS + 2]; /* A TierceView's "shown" for each item of the list. */

  GtkDropDown *shown;
  GtkDropDown *transform;
  GtkDropDown *scale;
  GtkDropDown *window;
  GtkDropDown *colour_map;
  GtkAdjustment *ceiling;
  GtkAdjustment *range;
};

G_DEFINE_FINAL_TYPE (TierceViewOptions, tierce_view_options, GTK_TYPE_BOX)

static gboolean
lists_labels (GtkStringList *list, const GPtrArray *labels)
{
  for (guint i = 0; i <= labels->len; i++)
    if (g_strcmp0 (gtk_string_list_get_string (list, i), labels->pdata[i]) != 0)
      return FALSE;
  return TRUE;
}

/* Where there are no stems or layers to choose from, the list has the kinds of analysis. */
static gboolean
lists_stems (TierceViewOptions *self)
{
  const TierceStemSet stems =
      tierce_project_get_visible_stems (tierce_workspace_get_project (self->workspace));

  return tierce_viewport_get_view (self->viewport)->page == TIERCE_PAGE_SEPARATE
         && tierce_stem_set_get_count (&stems) > 0;
}

static gboolean
lists_layers (TierceViewOptions *self)
{
  return tierce_viewport_get_view (self->viewport)->page == TIERCE_PAGE_EXPLORE
         && tierce_workspace_get_document (self->workspace)->exploration.decomposition != NULL;
}

/* Returns: the index of the one that is shown. */
static guint
list_stems (TierceViewOptions *self, GPtrArray *labels)
{
  const TierceStemSet stems =
      tierce_project_get_visible_stems (tierce_workspace_get_project (self->workspace));
  guint selected = 0;

  self->shown_values[labels->len] = TIERCE_SHOW_TINTED;
  g_ptr_array_add (labels, _ ("Mix, by Source"));
  self->shown_values[labels->len] = TIERCE_SHOW_MIX;
  g_ptr_array_add (labels, _ ("Mix"));
  for (guint i = 0; i < tierce_stem_set_get_count (&stems); i++)
    {
      const guint id = tierce_stem_set_get_id (&stems, i);
      const char *name =
          tierce_document_find_name (tierce_workspace_get_document (self->workspace), id);

      if (name != NULL)
        {
          self->shown_values[labels->len] = (int) id;
          g_ptr_array_add (labels, (gpointer) name);
        }
    }
  for (guint i = 0; i < labels->len; i++)
    if (self->shown_values[i] == tierce_viewport_get_view (self->viewport)->shown)
      selected = i;
  return selected;
}

static void
update_shown (TierceViewOptions *self)
{
  GtkStringList *list = GTK_STRING_LIST (gtk_drop_down_get_model (self->shown));
  g_autoptr (GPtrArray) labels = g_ptr_array_new_null_terminated (2, NULL, TRUE);
  const gboolean has_stems = lists_stems (self);
  const TierceView *view = tierce_viewport_get_view (self->viewport);
  const gboolean has_layers = lists_layers (self);
  const guint selected = has_stems    ? list_stems (self, labels)
                         : has_layers ? (guint) view->explore.layer
                                      : (guint) view->look.transform;

  for (const TierceChoice *choice = has_layers ? tierce_factor_layers : tierce_transforms;
       !has_stems && choice->name != NULL; choice++)
    g_ptr_array_add (labels, _ (choice->label));
  if (!lists_labels (list, labels))
    gtk_string_list_splice (list, 0, g_list_model_get_n_items (G_LIST_MODEL (list)),
                            (const char *const *) labels->pdata);
  gtk_drop_down_set_selected (self->shown, selected);
  /* A tinted mix has the colours of its sources. */
  gtk_widget_set_sensitive (GTK_WIDGET (self->colour_map), !has_stems || selected != 0);
}

static void
update (TierceViewOptions *self)
{
  const TierceView *view = tierce_viewport_get_view (self->viewport);

  self->updating = TRUE;
  update_shown (self);
  gtk_drop_down_set_selected (self->transform, view->look.transform);
  gtk_drop_down_set_selected (self->scale, view->axis.scale);
  gtk_drop_down_set_selected (
      self->window, (guint) g_bit_nth_msf (view->look.window / TIERCE_MIN_PICTURE_WINDOW, -1));
  gtk_drop_down_set_selected (self->colour_map, view->look.colour_map);
  gtk_adjustment_set_value (self->ceiling, view->look.ceiling_db);
  gtk_adjustment_set_value (self->range, view->look.ceiling_db - view->look.floor_db);
  self->updating = FALSE;
}

static void
take_controls (TierceViewOptions *self)
{
  if (self->updating)
    return;

  TierceView view = *tierce_viewport_get_view (self->viewport);
  const TierceScale scale = gtk_drop_down_get_selected (self->scale);
  TierceTransform transform = gtk_drop_down_get_selected (self->transform);

  if (scale != view.axis.scale)
    view.axis = tierce_frequency_axis_whole (scale, tierce_viewport_get_rate (self->viewport));
  if (lists_stems (self))
    view.shown = self->shown_values[gtk_drop_down_get_selected (self->shown)];
  else if (lists_layers (self))
    view.explore.layer = gtk_drop_down_get_selected (self->shown);
  else if (gtk_drop_down_get_selected (self->shown) != view.look.transform)
    transform = gtk_drop_down_get_selected (self->shown);
  view.look.transform = transform;
  view.look.window = TIERCE_MIN_PICTURE_WINDOW << gtk_drop_down_get_selected (self->window);
  view.look.colour_map = gtk_drop_down_get_selected (self->colour_map);
  view.look.ceiling_db = gtk_adjustment_get_value (self->ceiling);
  view.look.floor_db =
      MAX (view.look.ceiling_db - gtk_adjustment_get_value (self->range), TIERCE_LOWEST_DB);
  tierce_viewport_set_view (self->viewport, &view);
}

static void
list_windows (TierceViewOptions *self)
{
  g_autoptr (GtkStringList) list = gtk_string_list_new (NULL);

  for (guint size = TIERCE_MIN_PICTURE_WINDOW; size <= TIERCE_MAX_PICTURE_WINDOW; size *= 2)
    gtk_string_list_take (
        list, g_strdup_printf (_ ("%u (%.0f ms)"), size,
                               1000.0 * tierce_viewport_to_seconds (self->viewport, size)));
  tierce_drop_down_set_items (self->window, list);
}

static void
tierce_view_options_finalize (GObject *object)
{
  g_object_unref (TIERCE_VIEW_OPTIONS (object)->workspace);
  G_OBJECT_CLASS (tierce_view_options_parent_class)->finalize (object);
}

static void
tierce_view_options_dispose (GObject *object)
{
  /* A drop-down reports a new selection as it is taken apart. */
  TIERCE_VIEW_OPTIONS (object)->updating = TRUE;
  G_OBJECT_CLASS (tierce_view_options_parent_class)->dispose (object);
}

static void
tierce_view_options_class_init (TierceViewOptionsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_view_options_dispose;
  G_OBJECT_CLASS (klass)->finalize = tierce_view_options_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "view-options.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, shown);
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, transform);
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, scale);
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, window);
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, colour_map);
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, ceiling);
  gtk_widget_class_bind_template_child (widget_class, TierceViewOptions, range);
  gtk_widget_class_bind_template_callback (widget_class, take_controls);
}

static void
tierce_view_options_init (TierceViewOptions *self)
{
  g_autoptr (GtkStringList) nothing_yet = gtk_string_list_new (NULL);

  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_drop_down_set_items (self->shown, nothing_yet);
  tierce_drop_down_set_choices (self->transform, tierce_transforms);
  tierce_drop_down_set_choices (self->scale, tierce_scales);
  tierce_drop_down_set_choices (self->colour_map, tierce_colour_maps);
}

GtkWidget *
tierce_view_options_new (TierceWorkspace *workspace)
{
  TierceViewOptions *self = g_object_new (TIERCE_TYPE_VIEW_OPTIONS, NULL);

  self->workspace = g_object_ref (workspace);
  self->viewport = tierce_workspace_get_viewport (workspace);
  list_windows (self);
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed", G_CALLBACK (update),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->viewport, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
