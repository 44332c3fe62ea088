#include "core/project/explore-jobs.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/explore/export.h"
#include "core/explore/suggest.h"
#include "core/project/explore-edits.h"

const TierceChoice tierce_explore_exports[] = {
  { "groups" }, { "components" }, { "lit" }, { "npy" }, { "csv" }, { 0 },
};

/* The inputs and results of any job here; each uses the fields that it needs. */
typedef struct
{
  TierceDocument *document;
  const TierceExploration *exploration; /* The document's. */
  TierceView view;
  char *path;
  guint n_groups;
  gboolean replace;
  TierceExploreExport what;
  TierceAudioFormat format;
  TierceFactorFigure figure;
  TierceSpan rows;

  TierceDecomposition *decomposition;
  TierceGrouping *grouping;
  TierceMarks *marks;
} Task;

static void
task_free (gpointer data)
{
  Task *task = data;

  tierce_document_unref (task->document);
  g_clear_pointer (&task->decomposition, tierce_decomposition_unref);
  g_clear_pointer (&task->grouping, tierce_grouping_free);
  g_clear_pointer (&task->marks, tierce_marks_free);
  g_free (task->path);
  g_free (task);
}

/* The job has tried this on its own document, but the user may have edited since. */
static void
take_sources (TierceProject *self, TierceJob *job)
{
  const Task *task = tierce_job_get_data (job);
  g_autoptr (GError) error = NULL;
  TierceDocument *edited =
      tierce_document_copy_with_sources (tierce_project_get_document (self), task->marks,
                                         task->exploration->colours, task->replace, &error);

  if (edited == NULL)
    {
      tierce_warn (tierce_job_get_warnings (job), "%s", error->message);
      return;
    }
  if (task->replace)
    tierce_project_set_analysis (self, NULL);
  tierce_project_commit (self, edited, _ ("Make Sources"), 0);
}

static void
take_results (TierceProject *self, TierceJob *job)
{
  const Task *task = tierce_job_get_data (job);

  if (tierce_job_get_error (job) != NULL || tierce_job_is_cancelled (job))
    return;
  if (task->decomposition != NULL)
    tierce_edit_set_decomposition (self, task->decomposition);
  if (task->grouping != NULL
      && task->exploration->decomposition
             == tierce_project_get_document (self)->exploration.decomposition)
    tierce_edit_set_grouping (self, task->grouping);
  if (task->marks != NULL)
    take_sources (self, job);
}

/* Takes over the path of @inputs. */
static TierceJob *
start (TierceProject *self, const char *label, TierceJobFunc func, const Task *inputs)
{
  Task *task = g_memdup2 (inputs, sizeof *inputs);

  task->document = tierce_document_ref (tierce_project_get_document (self));
  task->exploration = &task->document->exploration;

  TierceJob *job = tierce_job_start (TIERCE_QUEUE_CORE, label, func, task, task_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_results), self, G_CONNECT_SWAPPED);
  return job;
}

static const TierceExploration *
get_exploration (TierceProject *self)
{
  return &tierce_project_get_document (self)->exploration;
}

static const char *const *
get_names (const Task *task)
{
  return (const char *const *) task->exploration->names;
}

static gboolean
decompose (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Task *task = data;

  task->decomposition =
      tierce_decompose (task->document->recording, &task->exploration->settings, progress, error);
  return task->decomposition != NULL;
}

TierceJob *
tierce_project_start_decomposing (TierceProject *self)
{
  return start (self, _ ("Decomposing"), decompose, &(Task){ 0 });
}

static gboolean
group (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Task *task = data;

  task->grouping =
      tierce_grouping_find (task->exploration->decomposition, task->n_groups, progress, error);
  return task->grouping != NULL;
}

TierceJob *
tierce_project_start_grouping (TierceProject *self, guint n_groups)
{
  g_return_val_if_fail (get_exploration (self)->decomposition != NULL, NULL);

  return start (self, _ ("Grouping"), group, &(Task){ .n_groups = n_groups });
}

static gboolean
suggest_marks (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Task *task = data;

  task->marks = tierce_suggest_marks (task->exploration->decomposition, task->exploration->grouping,
                                      get_names (task), progress, error);
  if (task->marks == NULL)
    return FALSE;

  g_autoptr (TierceDocument) trial = tierce_document_copy_with_sources (
      task->document, task->marks, task->exploration->colours, task->replace, error);

  return trial != NULL;
}

TierceJob *
tierce_project_start_making_sources (TierceProject *self, gboolean replace)
{
  g_return_val_if_fail (get_exploration (self)->grouping != NULL, NULL);

  return start (self, _ ("Suggesting Marks"), suggest_marks, &(Task){ .replace = replace });
}

static gboolean
add_files (const Task *task, TierceOutput *output, GPtrArray *warnings,
           const TierceProgress *progress, GError **error)
{
  const TierceDecomposition *decomposition = task->exploration->decomposition;
  const TierceGrouping *grouping = task->exploration->grouping;
  g_autofree gboolean *lit = tierce_component_set_dup_flags (&task->view.explore.lit);

  if (task->what == TIERCE_EXPLORE_EXPORT_GROUPS)
    return tierce_export_groups (decomposition, grouping, get_names (task), output, task->path,
                                 task->format, warnings, progress, error);
  if (task->what == TIERCE_EXPLORE_EXPORT_NPY || task->what == TIERCE_EXPLORE_EXPORT_CSV)
    return tierce_export_factors (decomposition, grouping, output, task->path,
                                  task->what == TIERCE_EXPLORE_EXPORT_NPY
                                      ? TIERCE_FACTOR_FORMAT_NPY
                                      : TIERCE_FACTOR_FORMAT_CSV,
                                  progress, error);
  return tierce_export_components (decomposition,
                                   task->what == TIERCE_EXPLORE_EXPORT_LIT ? lit : NULL, output,
                                   task->path, task->format, warnings, progress, error);
}

static gboolean
write_files (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Task *task = data;
  g_autoptr (TierceOutput) output = tierce_output_new (task->replace);

  tierce_output_protect (output, task->document->recording_path);
  return add_files (task, output, tierce_job_get_warnings (job), progress, error)
         && tierce_output_commit (output, error);
}

gboolean
tierce_project_can_export_exploration (TierceProject *self, const TierceView *view,
                                       TierceExploreExport what)
{
  const TierceFactorScene scene =
      tierce_exploration_get_scene (get_exploration (self), &view->explore);

  if (what == TIERCE_EXPLORE_EXPORT_GROUPS)
    return scene.n_groups > 0;
  if (what == TIERCE_EXPLORE_EXPORT_LIT)
    return tierce_component_set_get_count (&scene.lit) > 0;
  return scene.decomposition != NULL;
}

TierceJob *
tierce_project_start_exporting_exploration (TierceProject *self, const TierceView *view,
                                            TierceExploreExport what, const char *folder,
                                            TierceAudioFormat format, gboolean replace)
{
  g_return_val_if_fail (tierce_project_can_export_exploration (self, view, what), NULL);

  return start (self, _ ("Exporting"), write_files,
                &(Task){ .view = *view,
                         .path = g_strdup (folder),
                         .what = what,
                         .format = format,
                         .replace = replace });
}

static gboolean
write_figure (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Task *task = data;
  const TierceFactorPage page = {
    .figure = task->figure,
    .scene = { task->document->recording, task->view.look, task->view.axis,
               .factors = tierce_exploration_get_scene (task->exploration, &task->view.explore) },
    .span = task->view.visible,
    .rows = task->rows,
    .group_names = get_names (task),
  };
  GBytes *bytes = tierce_factor_page_encode (&page, task->path, error);

  return bytes != NULL
         && tierce_write_file (task->path, bytes, task->document->recording_path, error);
}

TierceJob *
tierce_project_start_exporting_figure (TierceProject *self, const TierceView *view, TierceSpan rows,
                                       TierceFactorFigure figure, const char *path)
{
  g_return_val_if_fail (get_exploration (self)->decomposition != NULL, NULL);

  return start (self, _ ("Exporting"), write_figure,
                &(Task){ .view = *view, .path = g_strdup (path), .figure = figure, .rows = rows });
}
