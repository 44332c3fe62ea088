#include "ui/device-menu.h"

#include <glib/gi18n.h>

#include "ui/preferences.h"
#include "ui/widgets.h"

#define DIRECTION_KEY "tierce-direction"

static const char *const keys[] = {
  [TIERCE_DIRECTION_OUTPUT] = "output-device",
  [TIERCE_DIRECTION_INPUT] = "input-device",
};

static TierceDirection
get_direction (gpointer menu)
{
  return GPOINTER_TO_INT (g_object_get_data (menu, DIRECTION_KEY));
}

static void
append_device (GMenu *menu, const char *label, const char *name)
{
  g_autofree char *action = g_strconcat ("sound.", keys[get_direction (menu)], NULL);

  tierce_menu_append_text (menu, label, action, g_variant_new_string (name));
}

static void
list_devices (GTask *task, gpointer menu, gpointer data, GCancellable *cancellable)
{
  g_task_return_pointer (task, tierce_device_list (get_direction (menu)),
                         (GDestroyNotify) g_strfreev);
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
tierce_device_menu_attach (GtkMenuButton *button, TierceDirection direction)
{
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  g_autoptr (GAction) action =
      g_settings_create_action (tierce_preferences_get (), keys[direction]);
  GMenu *menu = g_menu_new ();

  g_object_set_data (G_OBJECT (menu), DIRECTION_KEY, GINT_TO_POINTER (direction));
  g_action_map_add_action (G_ACTION_MAP (actions), action);
  gtk_widget_insert_action_group (GTK_WIDGET (button), "sound", G_ACTION_GROUP (actions));
  append_device (menu, _ ("System Default"), "");
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
  gtk_menu_button_set_create_popup_func (button, refresh, menu, g_object_unref);
}
