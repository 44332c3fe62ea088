#include "ui/dialogs.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

#define MAX_WARNINGS_SHOWN 5
#define TOAST_SECONDS 4

typedef struct
{
  GtkWidget *widget;
  TierceFileFunc func;
  gpointer object;
  char *extension; /* Added to a name that is typed without one; NULL when opening. */
  char *path;
} Choosing;

void
tierce_show_toast (GtkWidget *widget, const char *text)
{
  GtkRoot *window = gtk_widget_get_root (widget);
  g_autofree char *markup = g_markup_escape_text (text, -1);

  if (window == NULL)
    return;

  AdwToast *toast = adw_toast_new (markup);

  /* Of two toasts, the newer is the one that matters. */
  adw_toast_set_priority (toast, ADW_TOAST_PRIORITY_HIGH);
  adw_toast_set_timeout (toast, TOAST_SECONDS);
  adw_toast_overlay_add_toast (
      ADW_TOAST_OVERLAY (adw_application_window_get_content (ADW_APPLICATION_WINDOW (window))),
      toast);
}

static AdwMessageDialog *
make_dialog (GtkWidget *widget, const char *heading, const char *body, const char *way_out)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)), heading, body));

  adw_message_dialog_add_response (dialog, "close", way_out);
  adw_message_dialog_set_default_response (dialog, "close");
  return dialog;
}

void
tierce_show_message (GtkWidget *widget, const char *heading, const char *body)
{
  gtk_window_present (GTK_WINDOW (make_dialog (widget, heading, body, _ ("_Close"))));
}

AdwMessageDialog *
tierce_question_new (GtkWidget *widget, const char *heading, const char *body)
{
  return make_dialog (widget, heading, body, _ ("_Cancel"));
}

void
tierce_ask_to_save (GtkWidget *widget, GCallback answered)
{
  AdwMessageDialog *dialog =
      tierce_question_new (widget, _ ("Save Changes?"),
                           _ ("Your work has changes that will be lost unless you save them."));

  adw_message_dialog_add_responses (dialog, "discard", _ ("_Discard"), "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", answered, widget, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
tierce_ask_to_replace (GtkWidget *widget, const char *folder, GCallback replace, gpointer object)
{
  g_autofree char *body = g_strdup_printf (_ ("“%s” already has files with these names."), folder);
  AdwMessageDialog *dialog = tierce_question_new (widget, _ ("Replace Files?"), body);

  adw_message_dialog_add_response (dialog, "replace", _ ("_Replace"));
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response::replace", replace, object, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

gboolean
tierce_report_job (GtkWidget *widget, TierceJob *job, const char *failure)
{
  const GError *error = tierce_job_get_error (job);
  const GPtrArray *warnings = tierce_job_get_warnings (job);
  g_autoptr (GString) body = g_string_new (NULL);

  if (error != NULL)
    {
      if (!tierce_error_is_cancelled (error))
        tierce_show_message (widget, failure, error->message);
      return FALSE;
    }
  for (guint i = 0; i < MIN (warnings->len, MAX_WARNINGS_SHOWN); i++)
    g_string_append_printf (body, "%s\n\n", (const char *) warnings->pdata[i]);
  if (warnings->len > MAX_WARNINGS_SHOWN)
    {
      const guint n_more = warnings->len - MAX_WARNINGS_SHOWN;

      g_string_append_printf (
          body, ngettext ("There is %u more warning.", "There are %u more warnings.", n_more),
          n_more);
    }
  if (warnings->len > 0)
    tierce_show_message (widget, _ ("Please Note"), g_strchomp (body->str));
  return TRUE;
}

static void
end_choosing (Choosing *choosing, const char *response)
{
  if (g_str_equal (response, "accept"))
    choosing->func (choosing->object, choosing->path);
  g_object_unref (choosing->object);
  g_free (choosing->extension);
  g_free (choosing->path);
  g_free (choosing);
}

/* The chooser has asked about replacing the name that was typed, but not this one. */
static void
add_extension (Choosing *choosing)
{
  g_autofree char *typed = choosing->path;

  choosing->path = g_strconcat (typed, choosing->extension, NULL);
  if (!g_file_test (choosing->path, G_FILE_TEST_EXISTS))
    {
      end_choosing (choosing, "accept");
      return;
    }

  g_autofree char *name = g_filename_display_basename (choosing->path);
  g_autofree char *body = g_strdup_printf (_ ("A file named “%s” exists already."), name);
  AdwMessageDialog *dialog = tierce_question_new (choosing->widget, _ ("Replace File?"), body);

  adw_message_dialog_add_response (dialog, "accept", _ ("_Replace"));
  adw_message_dialog_set_response_appearance (dialog, "accept", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (end_choosing), choosing);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
take_choice (GtkFileChooserNative *chooser, int response, Choosing *choosing)
{
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser))
                               : NULL;

  choosing->path = file != NULL ? g_file_get_path (file) : NULL;
  if (file != NULL && choosing->path == NULL)
    tierce_show_toast (choosing->widget, _ ("Tierce works only with files on this computer"));
  if (choosing->path != NULL && choosing->extension != NULL
      && !g_regex_match_simple ("\\.[a-z][a-z-]*$", choosing->path, G_REGEX_CASELESS | G_REGEX_RAW,
                                0))
    add_extension (choosing);
  else
    end_choosing (choosing, choosing->path != NULL ? "accept" : "close");
  g_object_unref (chooser);
}

static void
add_filters (GtkFileChooser *chooser, const TierceFileRequest *request)
{
  g_autoptr (GtkFileFilter) fitting = gtk_file_filter_new ();
  g_autoptr (GtkFileFilter) all = gtk_file_filter_new ();

  gtk_file_filter_set_name (fitting, request->filter_name);
  for (const char *const *kind = request->filter; *kind != NULL; kind++)
    if (strchr (*kind, '/') != NULL)
      gtk_file_filter_add_mime_type (fitting, *kind);
    else
      gtk_file_filter_add_suffix (fitting, *kind);
  gtk_file_filter_set_name (all, _ ("All Files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, fitting);
  gtk_file_chooser_add_filter (chooser, all);
}

static GtkFileChooserNative *
make_chooser (GtkWidget *widget, const TierceFileRequest *request)
{
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new (request->title, GTK_WINDOW (gtk_widget_get_root (widget)),
                                   request->action, request->accept, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (dialog);

  if (request->filter_name != NULL)
    add_filters (chooser, request);
  if (request->beside != NULL)
    {
      g_autofree char *path = g_path_get_dirname (request->beside);
      g_autoptr (GFile) folder = g_file_new_for_path (path);

      gtk_file_chooser_set_current_folder (chooser, folder, NULL);
    }
  if (request->name != NULL)
    gtk_file_chooser_set_current_name (chooser, request->name);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  return dialog;
}

void
tierce_choose_file (GtkWidget *widget, const TierceFileRequest *request, TierceFileFunc func,
                    gpointer object)
{
  GtkFileChooserNative *dialog = make_chooser (widget, request);
  const Choosing choosing = { widget, func, g_object_ref (object),
                              g_strdup (request->name != NULL ? strrchr (request->name, '.')
                                                              : NULL) };

  g_signal_connect (dialog, "response", G_CALLBACK (take_choice),
                    g_memdup2 (&choosing, sizeof choosing));
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

typedef struct
{
  GtkWidget *widget;
  TierceFilesFunc func;
  gpointer object;
} Gathering;

static void
take_recordings (GtkFileChooserNative *chooser, int response, Gathering *gathering)
{
  g_autoptr (GListModel) files = gtk_file_chooser_get_files (GTK_FILE_CHOOSER (chooser));
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (guint i = 0; i < g_list_model_get_n_items (files); i++)
    {
      g_autoptr (GFile) file = g_list_model_get_item (files, i);

      if (g_file_peek_path (file) != NULL)
        g_strv_builder_add (builder, g_file_peek_path (file));
    }

  g_auto (GStrv) paths = g_strv_builder_end (builder);

  if (response == GTK_RESPONSE_ACCEPT && paths[0] == NULL)
    tierce_show_toast (gathering->widget, _ ("Tierce works only with files on this computer"));
  else if (response == GTK_RESPONSE_ACCEPT)
    gathering->func (gathering->object, (const char *const *) paths);
  g_object_unref (gathering->object);
  g_free (gathering);
  g_object_unref (chooser);
}

void
tierce_choose_recordings (GtkWidget *widget, const char *title, const char *accept,
                          const char *beside, TierceFilesFunc func, gpointer object)
{
  static const char *const filter[] = { "audio/*", "video/*", "application/ogg", NULL };
  const TierceFileRequest request = {
    GTK_FILE_CHOOSER_ACTION_OPEN,    title,           accept, beside,
    .filter_name = _ ("Recordings"), .filter = filter
  };
  const Gathering gathering = { widget, func, g_object_ref (object) };
  GtkFileChooserNative *dialog = make_chooser (widget, &request);

  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (take_recordings),
                    g_memdup2 (&gathering, sizeof gathering));
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}
