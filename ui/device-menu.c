#include "ui/device-menu.h"

#include <glib/gi18n.h>

#include "core/audio/device.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

static void
append_device (GMenu *menu, const char *label, const char *name)
{
  tierce_menu_append_text (menu, label, "sound.output-device", g_variant_new_string (name));
}

static void
list_devices (GTask *task, gpointer menu, gpointer data, GCancellable *cancellable)
{
  g_task_return_pointer (task, tierce_device_list_outputs (), (GDestroyNotify) g_strfreev);
}

static void
show_devices (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_auto (GStrv) names = g_task_propagate_pointer (G_TASK (result), NULL);
  GMenu *menu = G_MENU (source);

  g_menu_remove_all (menu);
  if (names[0] == NULL)
    g_menu_append (menu, _ ("No Sound Device Found"), "sound.none");
  else
    append_device (menu, _ ("System Default"), "");
  for (char **name = names; *name != NULL; name++)
    if (!g_str_equal (*name, "default"))
      append_device (menu, *name, *name);
}

static void
refresh (GtkMenuButton *button, gpointer menu)
{
  g_autoptr (GTask) task = g_task_new (menu, NULL, show_devices, NULL);

  g_task_run_in_thread (task, list_devices);
}

void
tierce_device_menu_attach (GtkMenuButton *button)
{
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  g_autoptr (GAction) action =
      g_settings_create_action (tierce_preferences_get (), "output-device");
  GMenu *menu = g_menu_new ();

  g_action_map_add_action (G_ACTION_MAP (actions), action);
  gtk_widget_insert_action_group (GTK_WIDGET (button), "sound", G_ACTION_GROUP (actions));
  append_device (menu, _ ("System Default"), "");
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
  gtk_menu_button_set_create_popup_func (button, refresh, menu, g_object_unref);
}
