/* An action for each of tierce_explore_exports, by its name, and "figure". */
#include <glib/gi18n.h>

#include "core/project/explore-jobs.h"
#include "ui/explore/actions.h"
#include "ui/preferences.h"

#define TIERCE_TYPE_EXPLORE_EXPORTS (tierce_explore_exports_get_type ())
G_DECLARE_FINAL_TYPE (TierceExploreExports, tierce_explore_exports, TIERCE, EXPLORE_EXPORTS,
                      GSimpleActionGroup)

struct _TierceExploreExports
{
  GSimpleActionGroup parent_instance;
  TiercePicker *picker;
  TierceWorkspace *workspace;
  TierceProject *project;
  GtkWidget *page;

  /* What was asked for, while a dialog is open. */
  TierceExploreExport what;
  TierceFactorFigure figure;
  char *folder;
};

G_DEFINE_FINAL_TYPE (TierceExploreExports, tierce_explore_exports, G_TYPE_SIMPLE_ACTION_GROUP)

static const TierceView *
get_view (TierceExploreExports *self)
{
  return tierce_viewport_get_view (tierce_workspace_get_viewport (self->workspace));
}

static void start_files (TierceExploreExports *self, gboolean replace);

static void
replace_files (TierceExploreExports *self)
{
  start_files (self, TRUE);
}

static void
finish_files (TierceExploreExports *self, TierceJob *job)
{
  g_autofree char *folder = g_filename_display_basename (self->folder);
  g_autofree char *done = g_strdup_printf (_ ("Exported to “%s”"), folder);

  if (g_error_matches (tierce_job_get_error (job), G_IO_ERROR, G_IO_ERROR_EXISTS))
    tierce_ask_to_replace (self->page, folder, G_CALLBACK (replace_files), self);
  else if (tierce_report_job (self->page, job, _ ("Could Not Export")))
    tierce_show_toast (self->page, done);
}

/* A job that has finished while the dialog was open may have taken away what was to be exported. */
static void
start_files (TierceExploreExports *self, gboolean replace)
{
  if (!tierce_project_can_export_exploration (self->project, get_view (self), self->what))
    {
      tierce_show_toast (self->page, _ ("Nothing was exported, since the components have changed"));
      return;
    }

  TierceJob *job = tierce_project_start_exporting_exploration (
      self->project, get_view (self), self->what, self->folder,
      tierce_preferences_get_choice ("stem-format", tierce_audio_formats), replace);

  tierce_workspace_add_job (self->workspace, job);
  g_signal_connect_object (job, "finished", G_CALLBACK (finish_files), self, G_CONNECT_SWAPPED);
}

static void
export_files (gpointer user_data, const char *folder)
{
  TierceExploreExports *self = user_data;

  g_free (self->folder);
  self->folder = g_strdup (folder);
  start_files (self, FALSE);
}

static void
on_files (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreExports *self = user_data;
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                      _ ("Choose a Folder for the Files"), _ ("_Export"),
                                      tierce_workspace_suggest_place (self->workspace) };

  self->what = tierce_choice_find (tierce_explore_exports, g_action_get_name (G_ACTION (action)));
  tierce_choose_file (self->page, &request, export_files, self);
}

static void
export_figure (gpointer user_data, const char *path)
{
  TierceExploreExports *self = user_data;
  TierceJob *job = tierce_project_start_exporting_figure (
      self->project, get_view (self), tierce_picker_get_scene (self->picker)->rows, self->figure,
      path);

  tierce_workspace_run (self->workspace, job, self->page, _ ("Could Not Export"), _ ("Exported"));
}

static void
on_figure (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreExports *self = user_data;
  const char *name = g_variant_get_string (parameter, NULL);
  g_autofree char *ending = g_strdup_printf ("-%s.png", name);

  self->figure = MAX (tierce_choice_find (tierce_factor_figures, name), 0);
  tierce_workspace_choose_file (self->workspace, self->page, _ ("Export as PNG, SVG or PDF"),
                                ending, _ ("PNG, SVG and PDF Pictures"), tierce_canvas_extensions,
                                export_figure, self);
}

static void
update (TierceExploreExports *self)
{
  GActionMap *map = G_ACTION_MAP (self);

  for (guint what = 0; tierce_explore_exports[what].name != NULL; what++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (map, tierce_explore_exports[what].name)),
        tierce_project_can_export_exploration (self->project, get_view (self), what));
  g_simple_action_set_enabled (G_SIMPLE_ACTION (g_action_map_lookup_action (map, "figure")),
                               tierce_picker_get_scene (self->picker)->decomposition != NULL);
}

static void
tierce_explore_exports_finalize (GObject *object)
{
  TierceExploreExports *self = TIERCE_EXPLORE_EXPORTS (object);

  g_object_unref (self->picker);
  g_free (self->folder);
  G_OBJECT_CLASS (tierce_explore_exports_parent_class)->finalize (object);
}

static void
tierce_explore_exports_class_init (TierceExploreExportsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_explore_exports_finalize;
}

static void
tierce_explore_exports_init (TierceExploreExports *self)
{
  GActionMap *map = G_ACTION_MAP (self);

  for (const TierceChoice *choice = tierce_explore_exports; choice->name != NULL; choice++)
    g_action_map_add_action_entries (map, &(GActionEntry){ choice->name, on_files }, 1, self);
  g_action_map_add_action_entries (map, &(GActionEntry){ "figure", on_figure, "s" }, 1, self);
}

void
tierce_explore_exports_insert (GtkWidget *page, TiercePicker *picker)
{
  g_autoptr (TierceExploreExports) self = g_object_new (TIERCE_TYPE_EXPLORE_EXPORTS, NULL);

  self->picker = g_object_ref (picker);
  self->workspace = tierce_picker_get_workspace (picker);
  self->project = tierce_workspace_get_project (self->workspace);
  self->page = page;
  g_signal_connect_object (picker, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  gtk_widget_insert_action_group (page, "explore-export", G_ACTION_GROUP (self));
}
