#include "ui/welcome.h"

#include "core/project/project-file.h"
#include "ui/widgets.h"

#define MAX_RECENT 5
/* File choosers add whatever they were used for, under our name but in no group. */
#define GROUP "tierce-opened"

struct _TierceWelcome
{
  AdwBin parent_instance;
  GtkWidget *recent_group;
  GtkListBox *recent_list;
  GMenu *recent_menu;
};

G_DEFINE_FINAL_TYPE (TierceWelcome, tierce_welcome, ADW_TYPE_BIN)

void
tierce_recent_add (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *uri = g_file_get_uri (file);
  g_autofree char *type = g_str_has_suffix (path, TIERCE_PROJECT_EXTENSION)
                              ? g_strdup ("application/x-tierce-project")
                              : g_content_type_guess (path, NULL, 0, NULL);
  char *groups[] = { GROUP, NULL };
  const GtkRecentData data = {
    .mime_type = type, .app_name = "Tierce", .groups = groups, .app_exec = "tierce %f"
  };

  gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

static void
add_recent (TierceWelcome *self, const char *path)
{
  g_autoptr (GVariant) target = g_variant_ref_sink (g_variant_new_bytestring (path));
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *folder_name = g_filename_display_name (folder);
  g_autofree char *title = g_markup_escape_text (name, -1);
  g_autofree char *subtitle = g_markup_escape_text (folder_name, -1);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                 "title-lines", 1, "subtitle-lines", 1, "activatable", TRUE,
                                 "action-target", target, "action-name", "win.open-path", NULL);

  tierce_widget_set_label (row, name);
  gtk_list_box_append (self->recent_list, row);
  tierce_menu_append_text (self->recent_menu, name, "win.open-path", target);
}

static void
update_recent (TierceWelcome *self)
{
  GList *items = g_list_sort (gtk_recent_manager_get_items (gtk_recent_manager_get_default ()),
                              compare_newest_first);
  guint count = 0;

  g_menu_remove_all (self->recent_menu);
  for (GtkWidget *row; (row = gtk_widget_get_first_child (GTK_WIDGET (self->recent_list))) != NULL;)
    gtk_list_box_remove (self->recent_list, row);
  for (const GList *item = items; item != NULL && count < MAX_RECENT; item = item->next)
    {
      g_autofree char *path =
          g_filename_from_uri (gtk_recent_info_get_uri (item->data), NULL, NULL);

      if (path != NULL && gtk_recent_info_has_group (item->data, GROUP))
        {
          add_recent (self, path);
          count++;
        }
    }
  gtk_widget_set_visible (self->recent_group, count > 0);
  g_list_free_full (items, (GDestroyNotify) gtk_recent_info_unref);
}

GMenuModel *
tierce_welcome_get_recent_menu (TierceWelcome *self)
{
  return G_MENU_MODEL (self->recent_menu);
}

static void
tierce_welcome_finalize (GObject *object)
{
  g_object_unref (TIERCE_WELCOME (object)->recent_menu);
  G_OBJECT_CLASS (tierce_welcome_parent_class)->finalize (object);
}

static void
tierce_welcome_class_init (TierceWelcomeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_welcome_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "welcome.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceWelcome, recent_group);
  gtk_widget_class_bind_template_child (widget_class, TierceWelcome, recent_list);
}

static void
tierce_welcome_init (TierceWelcome *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->recent_menu = g_menu_new ();
  g_signal_connect_object (gtk_recent_manager_get_default (), "changed", G_CALLBACK (update_recent),
                           self, G_CONNECT_SWAPPED);
  update_recent (self);
}
