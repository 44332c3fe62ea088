#include "ui/organ/full-screen.h"

#include "ui/widgets.h"

static void
mirror (TierceConsole *console, TierceConsole *copy)
{
  tierce_console_set_organ (copy, tierce_console_get_organ (console));
  tierce_console_light (copy, tierce_console_get_lamps (console));
}

static gboolean
pass_on (GtkWidget *window, GVariant *action, gpointer console)
{
  return gtk_widget_activate_action (console, g_variant_get_string (action, NULL), NULL);
}

void
tierce_full_screen_show (TierceConsole *console, GtkLabel *caption, const char *keys,
                         const char *action)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (TIERCE_RESOURCES "full-screen.ui");
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));
  TierceConsole *copy = TIERCE_CONSOLE (gtk_builder_get_object (builder, "console"));
  GtkWindow *parent = GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (console)));
  GtkShortcut *shortcut = gtk_shortcut_new_with_arguments (
      gtk_shortcut_trigger_parse_string (keys), gtk_callback_action_new (pass_on, console, NULL),
      "s", action);

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (gtk_builder_get_object (builder, "keys")), shortcut);
  g_object_bind_property (caption, "label", gtk_builder_get_object (builder, "caption"), "label",
                          G_BINDING_SYNC_CREATE);
  g_signal_connect_object (console, "changed", G_CALLBACK (mirror), copy, G_CONNECT_DEFAULT);
  g_signal_connect_object (console, "unmap", G_CALLBACK (gtk_window_destroy), window,
                           G_CONNECT_SWAPPED);
  mirror (console, copy);
  gtk_window_fullscreen_on_monitor (
      window, gdk_display_get_monitor_at_surface (gtk_widget_get_display (GTK_WIDGET (parent)),
                                                  gtk_native_get_surface (GTK_NATIVE (parent))));
  gtk_window_present (window);
}
