#include "ui/bells/catalogue-window.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/bells/catalogue-jobs.h"
#include "ui/bells/catalogue-list.h"
#include "ui/dialogs.h"
#include "ui/job-bar.h"
#include "ui/widgets.h"

#define WINDOW_KEY "tierce-catalogue-window"
#define REFRESH_SECONDS 1 /* While a folder is being added. */

G_DECLARE_FINAL_TYPE (TierceCatalogueWindow, tierce_catalogue_window, TIERCE, CATALOGUE_WINDOW,
                      AdwApplicationWindow)

struct _TierceCatalogueWindow
{
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  GtkWidget *entry;
  GtkStack *stack;
  GtkListView *list;
  AdwStatusPage *status;
  GtkWidget *status_button;
  GtkLabel *count;
  TierceJobBar *job_bar;
  GtkWidget *report;
  GtkLabel *summary;
  GtkWidget *details;
  GtkTextBuffer *details_text;

  GtkWindow *owner; /* NULL once it has closed. */
  TierceJob *searching;
  TierceJob *adding;
  guint refresh_source;
};

G_DEFINE_FINAL_TYPE (TierceCatalogueWindow, tierce_catalogue_window, ADW_TYPE_APPLICATION_WINDOW)

static TierceJob *
watch (TierceCatalogueWindow *self, TierceJob *job,
       void (*finished) (TierceCatalogueWindow *, TierceJob *))
{
  g_signal_connect_object (job, "finished", G_CALLBACK (finished), self, G_CONNECT_SWAPPED);
  return job;
}

static void
abandon (TierceCatalogueWindow *self, TierceJob **job)
{
  if (*job == NULL)
    return;
  g_signal_handlers_disconnect_by_data (*job, self);
  tierce_job_cancel (g_steal_pointer (job));
}

static void
show_status (TierceCatalogueWindow *self, const char *icon, const char *title, const char *text)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);
  g_autoptr (GArray) none = g_array_new (FALSE, FALSE, sizeof (TierceEntry));

  adw_status_page_set_icon_name (self->status, icon);
  adw_status_page_set_title (self->status, title);
  adw_status_page_set_description (self->status, markup);
  gtk_widget_set_visible (self->status_button, FALSE);
  gtk_stack_set_visible_child_name (self->stack, "status");
  tierce_catalogue_list_set_entries (self->list, none);
  if (self->adding == NULL)
    gtk_label_set_text (self->count, "");
}

static void
show_entries (TierceCatalogueWindow *self, TierceJob *job)
{
  const TierceCatalogueTask *task = tierce_job_get_data (job);
  const gboolean is_search = task->query.n_keys > 0;

  self->searching = NULL;
  if (tierce_job_get_error (job) != NULL)
    show_status (self, "dialog-warning-symbolic", _ ("Cannot Read the Catalogue"),
                 tierce_job_get_error (job)->message);
  else if (task->entries->len == 0 && is_search)
    show_status (self, "edit-find-symbolic", _ ("No Recording Has This Tune"),
                 _ ("Check the sharps and flats, or try another part of the tune."));
  else if (task->entries->len == 0)
    {
      show_status (self, "folder-music-symbolic", _ ("No Recordings Yet"),
                   _ ("Add a folder of bell recordings. Tierce transcribes them, and then finds "
                      "any tune among them from a few notes."));
      gtk_widget_set_visible (self->status_button, TRUE);
    }
  else
    {
      const guint n = task->entries->len;
      g_autofree char *count =
          g_strdup_printf (is_search ? ngettext ("%u match", "%u matches, the best first", n)
                                     : ngettext ("%u recording", "%u recordings", n),
                           n);

      tierce_catalogue_list_set_entries (self->list, task->entries);
      gtk_stack_set_visible_child_name (self->stack, "list");
      if (self->adding == NULL)
        gtk_label_set_text (self->count, count);
    }
}

static void
refresh (TierceCatalogueWindow *self)
{
  g_autofree char *text = tierce_clean_name (gtk_editable_get_text (GTK_EDITABLE (self->entry)));
  g_autofree char *path = tierce_catalogue_dup_chosen_path ();
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *place = g_filename_display_name (path);
  g_autoptr (GError) error = NULL;
  TierceQuery query = { 0 };

  abandon (self, &self->searching);
  g_clear_handle_id (&self->refresh_source, g_source_remove);
  adw_window_title_set_subtitle (self->title, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->title), place);
  if (*text != '\0' && !tierce_query_parse (&query, text, &error))
    show_status (self, "edit-find-symbolic", _ ("Type the Notes of a Tune"), error->message);
  else
    self->searching = watch (self, tierce_catalogue_start_search (&query), show_entries);
}

static void
search_anew (TierceCatalogueWindow *self)
{
  gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->list)), 0.0);
  if (self->owner != NULL)
    refresh (self);
}

static void
clear_search (TierceCatalogueWindow *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->entry), "");
}

static void
open_entry (TierceCatalogueWindow *self, guint position)
{
  const TierceEntry *entry = tierce_catalogue_list_get_entry (self->list, position);

  if (entry->origin == TIERCE_ORIGIN_IMPORTED)
    {
      tierce_show_toast (GTK_WIDGET (self), _ ("These notes have no recording to open"));
      return;
    }
  gtk_widget_activate_action (GTK_WIDGET (self->owner), "win.open-at", "(^aydd)", entry->path,
                              entry->match.start_seconds, entry->match.end_seconds);
}

static void
set_adding (TierceCatalogueWindow *self, TierceJob *job)
{
  static const char *const actions[] = { "catalogue.add-folder", "catalogue.new", "catalogue.open",
                                         "catalogue.use-default" };

  self->adding = job;
  tierce_job_bar_set_job (self->job_bar, job);
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), actions[i], job == NULL);
}

static void
hide_report (TierceCatalogueWindow *self)
{
  gtk_widget_set_visible (self->report, FALSE);
  gtk_widget_grab_focus (self->entry);
}

static void
append_section (GString *text, const char *heading, const GPtrArray *lines)
{
  if (lines->len > 0)
    g_string_append_printf (text, "%s%s", text->len > 0 ? "\n\n" : "", heading);
  for (guint i = 0; i < lines->len; i++)
    g_string_append_printf (text, "\n• %s", (const char *) lines->pdata[i]);
}

/* Not a dialog, which would break in on other work an hour after the run was started. */
static void
report_folder (TierceCatalogueWindow *self, TierceJob *job)
{
  const TierceCatalogueTask *task = tierce_job_get_data (job);
  const GError *error = tierce_job_get_error (job);
  g_autoptr (GString) summary = g_string_new (NULL);
  g_autoptr (GString) details = g_string_new (NULL);

  g_string_printf (summary, _ ("Added: %u. Already there: %u. Failed: %u."), task->tally.n_added,
                   task->tally.n_skipped, task->tally.n_failed);
  if (error != NULL)
    g_string_append_printf (summary, "\n%s",
                            tierce_error_is_cancelled (error)
                                ? _ ("Stopped. Add the same folder again to do the rest.")
                                : error->message);
  append_section (details, _ ("Not added:"), task->failures);
  append_section (details, _ ("Please note:"), tierce_job_get_warnings (job));
  gtk_label_set_text (self->summary, summary->str);
  gtk_text_buffer_set_text (self->details_text, details->str, -1);
  gtk_widget_set_visible (self->details, details->len > 0);
  gtk_widget_set_visible (self->report, TRUE);
  set_adding (self, NULL);
  refresh (self);
}

static void
refresh_when_due (gpointer user_data)
{
  TierceCatalogueWindow *self = user_data;

  self->refresh_source = 0;
  if (self->searching == NULL)
    refresh (self);
}

static void
count_file (TierceCatalogueWindow *self, const TierceAddTally *tally)
{
  g_autofree char *count =
      g_strdup_printf (ngettext ("%u of %u file", "%u of %u files", tally->n_files),
                       tally->n_added + tally->n_skipped + tally->n_failed, tally->n_files);

  gtk_label_set_text (self->count, count);
  if (self->refresh_source == 0)
    self->refresh_source = g_timeout_add_once (1000 * REFRESH_SECONDS, refresh_when_due, self);
}

static void
add_folder (gpointer object, const char *folder)
{
  TierceCatalogueWindow *self = object;

  if (self->owner == NULL)
    return;
  hide_report (self);
  set_adding (self, watch (self, tierce_catalogue_start_folder (folder), report_folder));
  g_signal_connect_object (self->adding, "preview", G_CALLBACK (count_file), self,
                           G_CONNECT_SWAPPED);
}

static void
on_add_folder (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                      _ ("Add a Folder of Recordings"), _ ("_Add") };

  tierce_choose_file (widget, &request, add_folder, widget);
}

static void
use_catalogue (TierceCatalogueWindow *self, const char *path)
{
  tierce_catalogue_choose (path);
  hide_report (self);
  search_anew (self);
}

static void
finish_check (TierceCatalogueWindow *self, TierceJob *job)
{
  const TierceCatalogueTask *task = tierce_job_get_data (job);

  if (self->owner != NULL
      && tierce_report_job (GTK_WIDGET (self), job, _ ("Cannot Use That Catalogue")))
    use_catalogue (self, task->path);
}

static void
open_catalogue (gpointer self, const char *path)
{
  watch (self, tierce_catalogue_start_check (path, FALSE), finish_check);
}

static void
make_catalogue (gpointer self, const char *path)
{
  watch (self, tierce_catalogue_start_check (path, TRUE), finish_check);
}

static void
on_choose (GtkWidget *widget, const char *name, GVariant *parameter)
{
  static const char *const filter[] = { "tierce-catalogue", NULL };
  g_autofree char *suggestion = g_strconcat (_ ("Melodies"), ".", filter[0], NULL);
  const TierceFileRequest opening = { GTK_FILE_CHOOSER_ACTION_OPEN, _ ("Open a Catalogue"),
                                      _ ("_Open"), .filter_name = _ ("Melody Catalogues"),
                                      .filter = filter };
  const TierceFileRequest making = { GTK_FILE_CHOOSER_ACTION_SAVE, _ ("New Catalogue"),
                                     _ ("C_reate"), .name = suggestion };

  if (g_str_equal (name, "catalogue.open"))
    tierce_choose_file (widget, &opening, open_catalogue, widget);
  else if (g_str_equal (name, "catalogue.new"))
    tierce_choose_file (widget, &making, make_catalogue, widget);
  else
    use_catalogue (TIERCE_CATALOGUE_WINDOW (widget), NULL);
}

static void
finish_change (TierceCatalogueWindow *self, TierceJob *job)
{
  const TierceCatalogueTask *task = tierce_job_get_data (job);
  g_autofree char *name = g_filename_display_basename (task->path);
  g_autofree char *text = g_strdup_printf (
      task->score != NULL ? _ ("Stored the notes of %s") : _ ("Removed %s from the catalogue"),
      name);

  if (self->owner == NULL)
    return;
  if (tierce_report_job (GTK_WIDGET (self), job, _ ("Cannot Change the Catalogue")))
    tierce_show_toast (GTK_WIDGET (self), text);
  refresh (self);
}

static void
remove_confirmed (TierceCatalogueWindow *self, const char *response, GObject *question)
{
  watch (self, tierce_catalogue_start_remove (g_object_get_data (question, "path")), finish_change);
}

static void
on_remove (GtkWidget *widget, const char *action, GVariant *parameter)
{
  char *path = NULL;
  gboolean is_corrected = FALSE;

  g_variant_get (parameter, "(^ayb)", &path, &is_corrected);

  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *body = g_strdup_printf (
      is_corrected
          ? _ ("The catalogue will forget your corrected notes of %s. The file itself stays.")
          : _ ("The catalogue will forget the notes of %s. The file itself stays."),
      name);
  AdwMessageDialog *question = tierce_question_new (widget, _ ("Remove from the Catalogue?"), body);

  adw_message_dialog_add_response (question, "remove", _ ("_Remove"));
  adw_message_dialog_set_response_appearance (question, "remove", ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full (G_OBJECT (question), "path", path, g_free);
  g_signal_connect_object (question, "response::remove", G_CALLBACK (remove_confirmed), widget,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (question));
}

static void
on_find (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_widget_grab_focus (TIERCE_CATALOGUE_WINDOW (widget)->entry);
}

static void
focus_list (TierceCatalogueWindow *self)
{
  gtk_widget_child_focus (GTK_WIDGET (self->stack), GTK_DIR_TAB_FORWARD);
}

static void
tierce_catalogue_window_class_init (TierceCatalogueWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (TIERCE_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               TIERCE_RESOURCES "catalogue-window.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, title);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, entry);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, list);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, status);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, status_button);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, count);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, job_bar);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, report);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, summary);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, details);
  gtk_widget_class_bind_template_child (widget_class, TierceCatalogueWindow, details_text);
  gtk_widget_class_bind_template_callback (widget_class, search_anew);
  gtk_widget_class_bind_template_callback (widget_class, clear_search);
  gtk_widget_class_bind_template_callback (widget_class, focus_list);
  gtk_widget_class_bind_template_callback (widget_class, open_entry);
  gtk_widget_class_bind_template_callback (widget_class, hide_report);

  gtk_widget_class_install_action (widget_class, "catalogue.add-folder", NULL, on_add_folder);
  gtk_widget_class_install_action (widget_class, "catalogue.new", NULL, on_choose);
  gtk_widget_class_install_action (widget_class, "catalogue.open", NULL, on_choose);
  gtk_widget_class_install_action (widget_class, "catalogue.use-default", NULL, on_choose);
  gtk_widget_class_install_action (widget_class, "catalogue.remove", "(ayb)", on_remove);
  gtk_widget_class_install_action (widget_class, "catalogue.find", NULL, on_find);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_f, GDK_CONTROL_MASK, "catalogue.find",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close",
                                       NULL);
}

static void
tierce_catalogue_window_init (TierceCatalogueWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_catalogue_list_set_up (self->list);
}

static void
close_with_owner (TierceCatalogueWindow *self)
{
  g_object_set_data (G_OBJECT (self->owner), WINDOW_KEY, NULL);
  self->owner = NULL;
  abandon (self, &self->searching);
  abandon (self, &self->adding);
  g_clear_handle_id (&self->refresh_source, g_source_remove);
  gtk_window_destroy (GTK_WINDOW (self));
}

/* It is not transient, which would keep it in front of the recording that it has just opened. */
static TierceCatalogueWindow *
present (GtkWindow *parent)
{
  TierceCatalogueWindow *self = g_object_get_data (G_OBJECT (parent), WINDOW_KEY);

  if (self == NULL)
    {
      g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

      self = g_object_new (tierce_catalogue_window_get_type (), "application",
                           gtk_window_get_application (parent), NULL);
      self->owner = parent;
      /* Its dialogs then leave the main window usable. */
      gtk_window_group_add_window (group, GTK_WINDOW (self));
      g_object_set_data (G_OBJECT (parent), WINDOW_KEY, self);
      g_signal_connect_object (parent, "unrealize", G_CALLBACK (close_with_owner), self,
                               G_CONNECT_SWAPPED);
    }
  gtk_widget_grab_focus (self->entry);
  gtk_window_present (GTK_WINDOW (self));
  return self;
}

void
tierce_catalogue_window_show (GtkWindow *parent, const char *query)
{
  TierceCatalogueWindow *self = present (parent);

  if (query != NULL)
    {
      gtk_editable_set_text (GTK_EDITABLE (self->entry), query);
      gtk_editable_set_position (GTK_EDITABLE (self->entry), -1);
    }
  refresh (self);
}

void
tierce_catalogue_window_add_score (GtkWindow *parent, const char *recording_path,
                                   const TierceScore *score)
{
  TierceCatalogueWindow *self = present (parent);

  clear_search (self);
  watch (self, tierce_catalogue_start_store (recording_path, score), finish_change);
}
