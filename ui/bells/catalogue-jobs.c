#include "ui/bells/catalogue-jobs.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/preferences.h"

#define SETTING "catalogue-file"
#define MAX_HITS 50

static char *
dup_default_path (void)
{
  return g_build_filename (g_get_user_data_dir (), "tierce", "melodies.tierce-catalogue", NULL);
}

char *
tierce_catalogue_dup_chosen_path (void)
{
  g_autofree char *path = NULL;

  g_settings_get (tierce_preferences_get (), SETTING, "^ay", &path);
  return *path != '\0' ? g_steal_pointer (&path) : dup_default_path ();
}

void
tierce_catalogue_choose (const char *path)
{
  g_settings_set (tierce_preferences_get (), SETTING, "^ay", path != NULL ? path : "");
}

/* Any other catalogue that is missing has been moved, or its disk is away: the user should know. */
static TierceCatalogueTask *
task_new (const char *path)
{
  TierceCatalogueTask *task = g_new0 (TierceCatalogueTask, 1);
  g_autofree char *default_path = dup_default_path ();

  task->catalogue_path = tierce_catalogue_dup_chosen_path ();
  task->may_create = g_str_equal (task->catalogue_path, default_path);
  task->path = g_strdup (path);
  task->failures = tierce_warnings_new ();
  return task;
}

static void
task_free (gpointer data)
{
  TierceCatalogueTask *task = data;

  g_free (task->catalogue_path);
  g_free (task->path);
  g_clear_pointer (&task->score, tierce_score_unref);
  g_clear_pointer (&task->entries, g_array_unref);
  g_ptr_array_unref (task->failures);
  g_free (task);
}

static TierceCatalogue *
open_catalogue (const TierceCatalogueTask *task, GError **error)
{
  return tierce_catalogue_open (task->catalogue_path, task->may_create, error);
}

static gboolean
check (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const TierceCatalogueTask *task = data;
  g_autoptr (TierceCatalogue) catalogue =
      tierce_catalogue_open (task->path, task->may_create, error);

  return catalogue != NULL;
}

TierceJob *
tierce_catalogue_start_check (const char *path, gboolean create)
{
  TierceCatalogueTask *task = task_new (path);

  task->may_create = create;
  return tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Opening"), check, task, task_free);
}

static gboolean
search (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceCatalogueTask *task = data;
  g_autoptr (TierceCatalogue) catalogue = open_catalogue (task, error);

  if (catalogue == NULL)
    return FALSE;
  if (task->query.n_keys == 0)
    task->entries = tierce_catalogue_list (catalogue, error);
  else
    task->entries = tierce_catalogue_search (catalogue, &task->query, MAX_HITS, progress, error);
  if (task->entries == NULL || task->entries->len > 0 || task->query.n_keys == 0)
    return task->entries != NULL;

  /* No hit may mean that there is nothing to search. */
  g_autoptr (GArray) all = tierce_catalogue_list (catalogue, error);

  if (all != NULL && all->len == 0)
    task->query.n_keys = 0;
  return all != NULL;
}

TierceJob *
tierce_catalogue_start_search (const TierceQuery *query)
{
  TierceCatalogueTask *task = task_new (NULL);

  if (query != NULL)
    task->query = *query;
  return tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Searching"), search, task, task_free);
}

static void
report_file (const TierceAddTally *tally, const GError *failure, gpointer job)
{
  const TierceCatalogueTask *task = tierce_job_get_data (job);

  if (failure != NULL)
    tierce_warn (task->failures, "%s", failure->message);
  tierce_job_post_preview (job, g_memdup2 (tally, sizeof *tally), g_free);
}

static gboolean
add_folder (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceCatalogueTask *task = data;
  const char *const paths[] = { task->path, NULL };
  const TierceAddOptions options = { .report = report_file, .user_data = job };
  g_autoptr (TierceCatalogue) catalogue = open_catalogue (task, error);

  return catalogue != NULL
         && tierce_catalogue_add (catalogue, paths, &options, &task->tally,
                                  tierce_job_get_warnings (job), progress, error);
}

TierceJob *
tierce_catalogue_start_folder (const char *folder)
{
  return tierce_job_start (TIERCE_QUEUE_FOLDERS, _ ("Adding"), add_folder, task_new (folder),
                           task_free);
}

/* Stores the task's score, or with none removes the entry. */
static gboolean
change (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const TierceCatalogueTask *task = data;
  g_autoptr (TierceCatalogue) catalogue = open_catalogue (task, error);

  if (catalogue == NULL)
    return FALSE;
  return task->score != NULL ? tierce_catalogue_store (catalogue, task->path, task->score,
                                                       TIERCE_ORIGIN_CORRECTED, NULL, error)
                             : tierce_catalogue_remove (catalogue, task->path, error);
}

TierceJob *
tierce_catalogue_start_store (const char *recording_path, const TierceScore *score)
{
  TierceCatalogueTask *task = task_new (recording_path);

  task->score = tierce_score_ref (score);
  return tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Adding"), change, task, task_free);
}

TierceJob *
tierce_catalogue_start_remove (const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Removing"), change, task_new (path), task_free);
}
