#include <glib/gi18n.h>

#include "config.h"
#include "ui/bells/catalogue-window.h"
#include "ui/dialogs.h"
#include "ui/editor.h"
#include "ui/organ/actions.h"
#include "ui/preferences.h"
#include "ui/separate/actions.h"
#include "ui/widgets.h"
#include "ui/window-private.h"

G_DEFINE_FINAL_TYPE (TierceWindow, tierce_window, ADW_TYPE_APPLICATION_WINDOW)

static TierceProject *
get_project (TierceWindow *self)
{
  return self->workspace != NULL ? tierce_workspace_get_project (self->workspace) : NULL;
}

static void
update_title (TierceWindow *self)
{
  TierceProject *project = get_project (self);

  if (project == NULL)
    {
      gtk_window_set_title (GTK_WINDOW (self), _ ("Tierce"));
      adw_window_title_set_subtitle (self->title, "");
      return;
    }

  const TierceDocument *document = tierce_project_get_document (project);
  const guint n_channels = tierce_recording_get_n_channels (document->recording);
  g_autofree char *name = g_filename_display_basename (tierce_project_get_path (project) != NULL
                                                           ? tierce_project_get_path (project)
                                                           : document->recording_path);
  g_autofree char *title =
      g_strconcat (tierce_project_is_modified (project) ? "• " : "", name, NULL);
  g_autofree char *length =
      tierce_format_time (tierce_recording_get_seconds (document->recording), 0);
  g_autofree char *channels =
      n_channels <= 2
          ? g_strdup (n_channels == 1 ? _ ("mono") : _ ("stereo"))
          : g_strdup_printf (ngettext ("%u channel", "%u channels", n_channels), n_channels);
  g_autofree char *subtitle =
      g_strdup_printf (_ ("%s · %g kHz · %s"), length,
                       tierce_recording_get_rate (document->recording) / 1000.0, channels);

  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_subtitle (self->title, subtitle);
}

static void
name_button (GtkWidget *button, const char *name)
{
  gtk_widget_set_tooltip_text (button, name);
  tierce_widget_set_label (button, name);
}

void
tierce_window_update (TierceWindow *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  TierceProject *project = self->opening == NULL && !self->is_listening ? get_project (self) : NULL;
  const char *undo = project != NULL ? tierce_project_get_undo_label (project) : NULL;
  const char *redo = project != NULL ? tierce_project_get_redo_label (project) : NULL;
  /* Translators: %s is the name of an edit, such as "Move Mark". */
  g_autofree char *undo_name =
      undo != NULL ? g_strdup_printf (_ ("Undo %s"), undo) : g_strdup (_ ("Undo"));
  g_autofree char *redo_name =
      redo != NULL ? g_strdup_printf (_ ("Redo %s"), redo) : g_strdup (_ ("Redo"));

  update_title (self);
  name_button (self->undo_button, undo_name);
  name_button (self->redo_button, redo_name);
  gtk_widget_action_set_enabled (widget, "win.undo", undo != NULL);
  gtk_widget_action_set_enabled (widget, "win.redo", redo != NULL);
  gtk_widget_action_set_enabled (widget, "win.save", project != NULL);
  gtk_widget_action_set_enabled (widget, "win.save-as", project != NULL);
  gtk_widget_action_set_enabled (widget, "win.close-project", project != NULL);
  gtk_stack_set_visible_child_name (self->stack, self->opening != NULL ? "opening"
                                                 : self->is_listening  ? "live"
                                                 : project != NULL     ? "editor"
                                                                       : "welcome");
  gtk_widget_set_visible (GTK_WIDGET (self->switcher), project != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->title), project != NULL);
  tierce_job_bar_set_job (self->opening_bar, self->opening);
}

static void
report_failed_autosave (TierceWindow *self, const char *message)
{
  g_autofree char *body = g_strdup_printf (
      _ ("%s\n\nUntil this is mended, changes that you have not saved would be lost in a crash."),
      message);

  tierce_show_message (GTK_WIDGET (self), _ ("Could Not Keep a Safety Copy"), body);
}

void
tierce_window_set_workspace (TierceWindow *self, TierceWorkspace *workspace, TierceDraft *recovered)
{
  g_autoptr (GSimpleActionGroup) actions =
      workspace != NULL ? tierce_separate_actions_new (workspace, GTK_WIDGET (self)) : NULL;
  GtkWidget *editor = workspace != NULL ? tierce_editor_new (workspace) : NULL;

  if (self->workspace != NULL)
    {
      g_signal_handlers_disconnect_by_data (get_project (self), self);
      tierce_autosave_end (self->autosave);
      g_clear_object (&self->autosave);
      tierce_workspace_close (self->workspace);
      gtk_window_set_focus (GTK_WINDOW (self), NULL);
    }
  g_set_object (&self->workspace, workspace);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "separate", G_ACTION_GROUP (actions));
  gtk_stack_switcher_set_stack (
      self->switcher, editor != NULL ? tierce_editor_get_pages (TIERCE_EDITOR (editor)) : NULL);
  adw_bin_set_child (self->editor_slot, editor);
  tierce_window_update (self);
  if (workspace == NULL)
    return;
  g_signal_connect_object (get_project (self), "changed", G_CALLBACK (tierce_window_update), self,
                           G_CONNECT_SWAPPED);
  self->autosave = tierce_autosave_new (
      get_project (self), tierce_viewport_get_view (tierce_workspace_get_viewport (workspace)),
      recovered, TIERCE_AUTOSAVE_MS);
  g_signal_connect_object (self->autosave, "failed", G_CALLBACK (report_failed_autosave), self,
                           G_CONNECT_SWAPPED);
}

static void
close_project (TierceWindow *self)
{
  tierce_window_set_workspace (self, NULL, NULL);
}

static void
close_window (TierceWindow *self)
{
  if (self->opening != NULL)
    tierce_job_cancel (self->opening);
  close_project (self);
  gtk_window_destroy (GTK_WINDOW (self));
}

static gboolean
tierce_window_close_request (GtkWindow *window)
{
  if (tierce_live_view_may_close (TIERCE_WINDOW (window)->live_view))
    tierce_window_guard_changes (TIERCE_WINDOW (window), close_window);
  return GDK_EVENT_STOP;
}

static void
on_open (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_window_choose_and_open (TIERCE_WINDOW (widget));
}

static void
on_open_path (GtkWidget *widget, const char *name, GVariant *path)
{
  tierce_window_open (TIERCE_WINDOW (widget), g_variant_get_bytestring (path));
}

static void
on_open_at (GtkWidget *widget, const char *name, GVariant *place)
{
  const char *path = NULL;
  double start_seconds = 0.0;
  double end_seconds = 0.0;

  g_variant_get (place, "(^&aydd)", &path, &start_seconds, &end_seconds);
  gtk_window_present (GTK_WINDOW (widget));
  tierce_window_open_at (TIERCE_WINDOW (widget), path, start_seconds, end_seconds);
}

static void
on_open_example (GtkWidget *widget, const char *name, GVariant *example)
{
  const int index = tierce_choice_find (tierce_examples, g_variant_get_string (example, NULL));

  if (index >= 0)
    tierce_window_open_example (TIERCE_WINDOW (widget), index);
}

static void
on_choose_sources (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_window_choose_sources (TIERCE_WINDOW (widget));
}

static void
on_open_sources (GtkWidget *widget, const char *name, GVariant *sources)
{
  g_autofree const char **paths = g_variant_get_bytestring_array (sources, NULL);

  tierce_window_open_sources (widget, paths);
}

static void
on_save (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TIERCE_WINDOW (widget)->after_saving = NULL;
  tierce_window_save (TIERCE_WINDOW (widget), g_str_equal (name, "win.save-as"));
}

static void
on_close_project (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_window_guard_changes (TIERCE_WINDOW (widget), close_project);
}

static void
on_undo_or_redo (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceWindow *self = TIERCE_WINDOW (widget);
  TierceProject *project = get_project (self);
  const gboolean undoes = g_str_equal (name, "win.undo");
  g_autofree char *hint =
      undoes ? g_strdup_printf (_ ("Undone: %s"), tierce_project_get_undo_label (project))
             : g_strdup_printf (_ ("Redone: %s"), tierce_project_get_redo_label (project));

  (undoes ? tierce_project_undo : tierce_project_redo) (project);
  tierce_workspace_set_hint (self->workspace, hint);
}

static void
on_listen (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceWindow *self = TIERCE_WINDOW (widget);

  if (self->workspace != NULL)
    tierce_transport_stop (tierce_workspace_get_transport (self->workspace));
  self->is_listening = g_str_equal (name, "win.listen");
  tierce_window_update (self);
}

static void
on_catalogue (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_catalogue_window_show (GTK_WINDOW (widget), NULL);
}

static void
on_about (GtkWidget *widget, const char *name, GVariant *parameter)
{
  adw_show_about_window (GTK_WINDOW (widget), "application-name", _ ("Tierce"), "application-icon",
                         TIERCE_APP_ID, "version", TIERCE_VERSION, "comments",
                         _ ("Takes a recording apart by its spectrum."), "license-type",
                         GTK_LICENSE_GPL_3_0, NULL);
}

static gboolean
take_drop (TierceWindow *self, const GValue *value)
{
  const GSList *files = g_value_get_boxed (value);
  g_autofree char *path = files != NULL ? g_file_get_path (files->data) : NULL;

  if (path == NULL)
    tierce_show_toast (GTK_WIDGET (self), _ ("Tierce works only with files on this computer"));
  else if (self->workspace != NULL && g_str_has_suffix (path, ".txt"))
    gtk_widget_activate_action (GTK_WIDGET (self), "separate.import-marks-from", "^ay", path);
  else
    tierce_window_open (self, path);
  return path != NULL;
}

static void
tierce_window_finalize (GObject *object)
{
  TierceWindow *self = TIERCE_WINDOW (object);

  g_clear_object (&self->autosave);
  g_clear_object (&self->workspace);
  g_clear_pointer (&self->drafts, g_ptr_array_unref);
  g_clear_pointer (&self->opening_draft, tierce_draft_unref);
  g_free (self->opening_path);
  g_strfreev (self->opening_sources);
  G_OBJECT_CLASS (tierce_window_parent_class)->finalize (object);
}

static void
tierce_window_class_init (TierceWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_window_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = tierce_window_close_request;
  g_type_ensure (TIERCE_TYPE_JOB_BAR);
  g_type_ensure (TIERCE_TYPE_LIVE_VIEW);
  g_type_ensure (TIERCE_TYPE_WELCOME);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "window.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, title);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, switcher);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, open_button);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, undo_button);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, redo_button);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, welcome);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, opening_bar);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, editor_slot);
  gtk_widget_class_bind_template_child (widget_class, TierceWindow, live_view);

  gtk_widget_class_install_action (widget_class, "win.open", NULL, on_open);
  gtk_widget_class_install_action (widget_class, "win.open-path", "ay", on_open_path);
  gtk_widget_class_install_action (widget_class, "win.open-at", "(aydd)", on_open_at);
  gtk_widget_class_install_action (widget_class, "win.open-example", "s", on_open_example);
  gtk_widget_class_install_action (widget_class, "win.choose-sources", NULL, on_choose_sources);
  gtk_widget_class_install_action (widget_class, "win.open-sources", "aay", on_open_sources);
  gtk_widget_class_install_action (widget_class, "win.save", NULL, on_save);
  gtk_widget_class_install_action (widget_class, "win.save-as", NULL, on_save);
  gtk_widget_class_install_action (widget_class, "win.close-project", NULL, on_close_project);
  gtk_widget_class_install_action (widget_class, "win.undo", NULL, on_undo_or_redo);
  gtk_widget_class_install_action (widget_class, "win.redo", NULL, on_undo_or_redo);
  gtk_widget_class_install_action (widget_class, "win.catalogue", NULL, on_catalogue);
  gtk_widget_class_install_action (widget_class, "win.listen", NULL, on_listen);
  gtk_widget_class_install_action (widget_class, "win.stop-listening", NULL, on_listen);
  gtk_widget_class_install_action (widget_class, "win.about", NULL, on_about);

  /* Not accelerators, which would take these keys away from text entries. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "win.undo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                       "win.redo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_y, GDK_CONTROL_MASK, "win.redo", NULL);
}

static void
tierce_window_init (TierceWindow *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  GSettings *preferences = tierce_preferences_get ();

  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_stack_hide_other_pages (self->stack);
  tierce_organ_actions_install (GTK_WINDOW (self));

  GtkWidget *arrow = gtk_widget_get_last_child (GTK_WIDGET (self->open_button));

  g_menu_prepend_section (G_MENU (adw_split_button_get_menu_model (self->open_button)), NULL,
                          tierce_welcome_get_recent_menu (self->welcome));
  /* libadwaita 1.2 leaves the arrow without a name. */
  tierce_widget_set_label (arrow, _ ("Recent Files"));
  tierce_widget_set_label (gtk_widget_get_first_child (arrow), _ ("Recent Files"));
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (take_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->stack), GTK_EVENT_CONTROLLER (drop));
  g_settings_bind (preferences, "window-width", self, "default-width", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (preferences, "window-height", self, "default-height", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (preferences, "window-maximized", self, "maximized", G_SETTINGS_BIND_DEFAULT);
  tierce_window_update (self);
}

TierceWindow *
tierce_window_new (GtkApplication *application)
{
  return g_object_new (TIERCE_TYPE_WINDOW, "application", application, NULL);
}
