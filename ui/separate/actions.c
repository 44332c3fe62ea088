#include "ui/separate/actions.h"

#include <glib/gi18n.h>

#include "core/project/drum-edits.h"
#include "core/project/project-jobs.h"
#include "ui/dialogs.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

#define TIERCE_TYPE_SEPARATE_ACTIONS (tierce_separate_actions_get_type ())
G_DECLARE_FINAL_TYPE (TierceSeparateActions, tierce_separate_actions, TIERCE, SEPARATE_ACTIONS,
                      GSimpleActionGroup)

struct _TierceSeparateActions
{
  GSimpleActionGroup parent_instance;
  TierceWorkspace *workspace;
  TierceProject *project;
  GtkWidget *window;
  char *stems_folder;
};

G_DEFINE_FINAL_TYPE (TierceSeparateActions, tierce_separate_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static const char *const label_files[] = { "txt", "csv", "tsv", NULL };
static const char *const midi_files[] = { "mid", "midi", NULL };
static const char *const model_files[] = { "tierce-model", NULL };

/* The view is to show and play what comes of an analysis. Returns: the part that is visible. */
static TierceSpan
prepare_view (TierceSeparateActions *self)
{
  TierceViewport *viewport = tierce_workspace_get_viewport (self->workspace);
  TierceView view = *tierce_viewport_get_view (viewport);

  tierce_finish_typing (self->window);
  view.page = TIERCE_PAGE_SEPARATE;
  view.hears_mix = FALSE;
  view.shown = MAX (view.shown, TIERCE_SHOW_TINTED);
  tierce_viewport_set_view (viewport, &view);
  return view.visible;
}

static void
separate (gpointer user_data, const char *model_path)
{
  TierceSeparateActions *self = user_data;
  const TierceSpan focus = prepare_view (self);

  tierce_workspace_run (self->workspace,
                        tierce_project_start_separating (self->project, focus, model_path),
                        self->window, _ ("Could Not Separate"), NULL);
}

static void
on_run (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  separate (self, NULL);
}

static void
on_apply_model (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->window, _ ("Separate with a Model"), NULL,
                                _ ("Tierce Models"), model_files, separate, self);
}

static void
on_extract_drums (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceSeparateActions *self = user_data;

  prepare_view (self);
  tierce_workspace_run (self->workspace, tierce_project_start_extracting_drums (self->project),
                        self->window, _ ("Could Not Extract the Drums"), NULL);
}

static void
on_remove_drums (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  tierce_edit_remove_drums (TIERCE_SEPARATE_ACTIONS (self)->project);
}

static void
export_hits (gpointer user_data, const char *path)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_exporting_hits (self->project, path),
                        self->window, _ ("Could Not Export"), _ ("Exported"));
}

static void
on_export_hits (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->window, _ ("Export Drum Hits"), ".mid",
                                _ ("MIDI Files"), midi_files, export_hits, self);
}

static void
import_marks (gpointer user_data, const char *path)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_importing_marks (self->project, path),
                        self->window, _ ("Could Not Import the Marks"), NULL);
}

static void
on_import_marks (GSimpleAction *action, GVariant *path, gpointer user_data)
{
  TierceSeparateActions *self = user_data;

  if (path != NULL)
    import_marks (self, g_variant_get_bytestring (path));
  else
    tierce_workspace_choose_file (self->workspace, self->window, _ ("Import Marks"), NULL,
                                  _ ("Audacity Labels"), label_files, import_marks, self);
}

static void
export_marks (gpointer user_data, const char *path)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_exporting_marks (self->project, path),
                        self->window, _ ("Could Not Export"), _ ("Exported"));
}

static void
on_export_marks (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->window, _ ("Export Marks"), ".txt",
                                _ ("Audacity Labels"), label_files, export_marks, self);
}

static void
export_model (gpointer user_data, const char *path)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_exporting_model (self->project, path),
                        self->window, _ ("Could Not Export"), _ ("Exported"));
}

static void
on_export_model (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceSeparateActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->window, _ ("Export Model"), ".tierce-model",
                                _ ("Tierce Models"), model_files, export_model, self);
}

static void start_stems (TierceSeparateActions *self, gboolean replace);

static void
replace_stems (TierceSeparateActions *self)
{
  start_stems (self, TRUE);
}

static void
finish_stems (TierceSeparateActions *self, TierceJob *job)
{
  g_autofree char *folder = g_filename_display_basename (self->stems_folder);

  if (g_error_matches (tierce_job_get_error (job), G_IO_ERROR, G_IO_ERROR_EXISTS))
    {
      g_autofree char *body =
          g_strdup_printf (_ ("“%s” already has files with the names of these stems."), folder);
      AdwMessageDialog *dialog = tierce_question_new (self->window, _ ("Replace Files?"), body);

      adw_message_dialog_add_response (dialog, "replace", _ ("_Replace"));
      adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
      g_signal_connect_object (dialog, "response::replace", G_CALLBACK (replace_stems), self,
                               G_CONNECT_SWAPPED);
      gtk_window_present (GTK_WINDOW (dialog));
    }
  else if (tierce_report_job (self->window, job, _ ("Could Not Export the Stems")))
    {
      g_autofree char *text = g_strdup_printf (_ ("Stems exported to “%s”"), folder);

      tierce_show_toast (self->window, text);
    }
}

static void
start_stems (TierceSeparateActions *self, gboolean replace)
{
  TierceJob *job = tierce_project_start_exporting_stems (
      self->project, self->stems_folder,
      tierce_preferences_get_choice ("stem-format", tierce_audio_formats), replace);

  tierce_workspace_add_job (self->workspace, job);
  g_signal_connect_object (job, "finished", G_CALLBACK (finish_stems), self, G_CONNECT_SWAPPED);
}

static void
export_stems (gpointer user_data, const char *folder)
{
  TierceSeparateActions *self = user_data;

  g_free (self->stems_folder);
  self->stems_folder = g_strdup (folder);
  start_stems (self, FALSE);
}

static void
on_export_stems (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceSeparateActions *self = user_data;
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                      _ ("Choose a Folder for the Stems"), _ ("_Export"),
                                      tierce_workspace_suggest_place (self->workspace) };

  tierce_choose_file (self->window, &request, export_stems, self);
}

static void
enable (TierceSeparateActions *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
}

static gboolean
has_spans (const TierceMarks *marks)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    if (tierce_spans_get_count (tierce_marks_get (marks, i)->spans) > 0)
      return TRUE;
  return FALSE;
}

static void
update (TierceSeparateActions *self)
{
  const TierceDocument *document = tierce_project_get_document (self->project);
  const gboolean has_marks =
      tierce_marks_get_playing (document->marks, tierce_recording_get_span (document->recording))
      != 0;
  const gboolean is_idle = tierce_project_get_analysis (self->project) == NULL;
  /* What there is to separate is not known until the drums are out. */
  const gboolean can_start = !tierce_project_is_extracting_drums (self->project);
  const gboolean has_drums = document->drums != NULL;

  enable (self, "run", has_marks && can_start);
  enable (self, "apply-model", can_start);
  enable (self, "extract-drums",
          can_start && (!has_drums || tierce_document_has_outdated_drums (document)));
  enable (self, "remove-drums", has_drums);
  enable (self, "export-marks", has_spans (document->marks));
  enable (self, "export-stems", is_idle && (has_drums || document->separation != NULL));
  enable (self, "export-model", is_idle && document->separation != NULL);
  enable (self, "export-hits", can_start && has_drums);
}

static void
tierce_separate_actions_finalize (GObject *object)
{
  TierceSeparateActions *self = TIERCE_SEPARATE_ACTIONS (object);

  g_object_unref (self->workspace);
  g_free (self->stems_folder);
  G_OBJECT_CLASS (tierce_separate_actions_parent_class)->finalize (object);
}

static void
tierce_separate_actions_class_init (TierceSeparateActionsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_separate_actions_finalize;
}

static void
tierce_separate_actions_init (TierceSeparateActions *self)
{
  static const GActionEntry entries[] = {
    { "run", on_run },
    { "apply-model", on_apply_model },
    { "extract-drums", on_extract_drums },
    { "remove-drums", on_remove_drums },
    { "export-hits", on_export_hits },
    { "import-marks", on_import_marks },
    { "import-marks-from", on_import_marks, "ay" },
    { "export-marks", on_export_marks },
    { "export-model", on_export_model },
    { "export-stems", on_export_stems },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}

GSimpleActionGroup *
tierce_separate_actions_new (TierceWorkspace *workspace, GtkWidget *window)
{
  TierceSeparateActions *self = g_object_new (TIERCE_TYPE_SEPARATE_ACTIONS, NULL);

  self->workspace = g_object_ref (workspace);
  self->project = tierce_workspace_get_project (workspace);
  self->window = window;
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return G_SIMPLE_ACTION_GROUP (self);
}
