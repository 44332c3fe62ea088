#include "core/project/study-jobs.h"

#include <glib/gi18n.h>

#include "core/audio/decode.h"
#include "core/base/error.h"
#include "core/project/file-link.h"
#include "core/project/study-edits.h"
#include "core/project/study-mix.h"
#include "core/project/work-private.h"

#define MIXING_PART 0.8

static GPtrArray *
list_files (char **paths, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);

  for (char **path = paths; *path != NULL; path++)
    if (!g_file_test (*path, G_FILE_TEST_IS_DIR))
      g_ptr_array_add (files, g_strdup (*path));
    else if (!tierce_list_folder (files, *path, tierce_audio_extensions, error))
      return NULL;
  return g_steal_pointer (&files);
}

static gboolean
open_sources (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  const TierceProgress mixing = tierce_progress_slice (progress, 0.0, MIXING_PART);
  const TierceProgress reading = tierce_progress_slice (progress, MIXING_PART, 1.0);
  g_autoptr (GPtrArray) files = list_files (work->paths, error);
  g_autoptr (TierceStudy) study = tierce_study_new (NULL);

  if (files == NULL)
    return FALSE;
  for (guint i = 0; i < files->len; i++)
    if (!tierce_study_add_source (study, files->pdata[i], NULL, error))
      return FALSE;
  if ((work->path = tierce_study_write_mix (study, &mixing, error)) == NULL
      || (work->document = tierce_document_new (work->path, NULL, &reading, error)) == NULL)
    return FALSE;
  study->is_used = study->made_recording = TRUE;
  tierce_study_unref (work->document->study);
  work->document->study = g_steal_pointer (&study);
  work->view = tierce_view_default (work->document->recording);
  work->view.page = TIERCE_PAGE_COMPARE;
  return TRUE;
}

TierceJob *
tierce_start_opening_sources (const char *const *paths)
{
  Work *work = tierce_work_new (NULL, NULL);

  work->paths = g_strdupv ((char **) paths);
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Mixing"), open_sources, work, tierce_work_free);
}

static gboolean
try_source (TierceStudy *found, const char *path, const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  g_autoptr (TierceRecording) sound = tierce_decode (path, NULL, progress, error);

  if (sound != NULL && tierce_recording_get_rms (sound) == 0.0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("This source is silent, so nothing can be scored against it."));
      tierce_error_name_file (error, path);
      return FALSE;
    }

  g_autofree char *hash = sound != NULL ? tierce_hash_file (path, &standstill, error) : NULL;

  return hash != NULL && tierce_study_add_source (found, path, hash, error);
}

/* Adds to @found the missing sources of @study that lie unchanged beside its first. */
static void
look_beside (TierceStudy *found, const TierceStudy *study, const TierceProgress *progress)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  g_autofree char *folder = g_path_get_dirname (found->sources[0].path);

  for (const TierceStudySource *source = study->sources; source < study->sources + study->n_sources;
       source++)
    {
      g_autofree char *name = g_path_get_basename (source->path);
      g_autofree char *path = g_build_filename (folder, name, NULL);
      g_autofree char *hash =
          tierce_study_source_is_gone (source) ? tierce_hash_file (path, &standstill, NULL) : NULL;

      if (hash != NULL && (source->hash == NULL || g_str_equal (hash, source->hash)))
        tierce_study_add_source (found, path, hash, NULL);
    }
}

static gboolean
read_sources (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  g_autoptr (GPtrArray) files = list_files (work->paths, error);

  work->study = tierce_study_new (NULL);
  for (guint i = 0; files != NULL && i < files->len; i++)
    {
      const TierceProgress part =
          tierce_progress_slice (progress, (double) i / files->len, (i + 1.0) / files->len);
      g_autoptr (GError) problem = NULL;

      if (work->study->n_sources == TIERCE_MAX_COMPARED)
        return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                            _ ("These are %u files, but a comparison takes at most %d sources."),
                            files->len, TIERCE_MAX_COMPARED);
      if (try_source (work->study, files->pdata[i], &part, &problem))
        continue;
      if (files->len == 1 || tierce_error_is_cancelled (problem))
        {
          g_propagate_error (error, g_steal_pointer (&problem));
          return FALSE;
        }
      tierce_warn (tierce_job_get_warnings (job), "%s", problem->message);
    }
  if (work->study->n_sources > 0)
    look_beside (work->study, work->document->study, progress);
  return files != NULL;
}

static void
take_sources (TierceProject *self, TierceJob *job)
{
  const TierceStudy *found = ((Work *) tierce_job_get_data (job))->study;
  const TierceStudy *before = tierce_project_get_document (self)->study;
  g_autoptr (TierceStudy) study = tierce_study_copy (before);

  if (tierce_job_get_error (job) != NULL || tierce_job_is_cancelled (job))
    return;
  for (guint i = 0; i < found->n_sources; i++)
    {
      g_autoptr (GError) problem = NULL;

      if (!tierce_study_add_source (study, found->sources[i].path, found->sources[i].hash,
                                    &problem))
        tierce_warn (tierce_job_get_warnings (job), "%s", problem->message);
    }
  if (!tierce_study_has_same_sources (study, before))
    tierce_edit_set_study (self, g_steal_pointer (&study), _ ("Add Source Files"));
}

TierceJob *
tierce_project_start_adding_sources (TierceProject *self, const char *const *paths)
{
  Work *work = tierce_work_new (self, NULL);

  work->paths = g_strdupv ((char **) paths);

  TierceJob *job =
      tierce_job_start (TIERCE_QUEUE_FILES, _ ("Adding"), read_sources, work, tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_sources), self, G_CONNECT_SWAPPED);
  return job;
}

typedef struct
{
  TierceJob *job;
  Work *work;
  const char *const *hashes;
} Run;

static gboolean
post_rows (const TierceComparison *comparison, const TierceMaterial *material,
           const TierceMatrix *stems, gpointer user_data, GError **error)
{
  const Run *run = user_data;
  g_autoptr (TierceComparison) rows = tierce_comparison_copy (comparison);

  g_clear_pointer (&run->work->study, tierce_study_unref);
  run->work->study = tierce_study_copy (run->work->document->study);
  tierce_study_set_comparison (run->work->study, rows, run->hashes, TRUE);
  tierce_job_post_preview (run->job, tierce_study_ref (run->work->study),
                           (GDestroyNotify) tierce_study_unref);
  return TRUE;
}

static gboolean
compare (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  g_auto (GStrv) paths = tierce_study_dup_paths (work->document->study);
  g_auto (GStrv) hashes = tierce_hash_files ((const char *const *) paths, progress, error);
  g_autoptr (TierceComparison) comparison =
      tierce_comparison_new ((const char *const *) paths, &work->document->study->settings);
  Run run = { job, work, (const char *const *) hashes };

  return hashes != NULL
         && tierce_comparison_run (comparison, post_rows, &run, tierce_job_get_warnings (job),
                                   progress, error);
}

/* Sources and settings stay as the user has them now. */
static void
take_comparison (TierceProject *self, TierceJob *job)
{
  const TierceStudy *found = ((Work *) tierce_job_get_data (job))->study;

  if (found == NULL)
    return;

  TierceStudy *study = tierce_study_copy (tierce_project_get_document (self)->study);

  tierce_study_set_comparison (study, found->comparison, (const char *const *) found->hashes,
                               tierce_job_get_error (job) != NULL);
  tierce_edit_set_study (self, study, _ ("Compare"));
}

TierceJob *
tierce_project_start_comparing (TierceProject *self)
{
  TierceJob *job = tierce_job_start (TIERCE_QUEUE_CORE, _ ("Comparing"), compare,
                                     tierce_work_new (self, NULL), tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_comparison), self, G_CONNECT_SWAPPED);
  return job;
}

static gboolean
write_comparison (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;
  g_autoptr (TierceOutput) output = tierce_work_make_output (work, TRUE);
  g_autoptr (GBytes) bytes =
      tierce_study_encode (work->document->study, &work->view.study, work->path, error);

  if (tierce_study_is_outdated (work->document->study))
    tierce_warn (
        tierce_job_get_warnings (job),
        _ ("These results were made before your last changes to the sources or settings."));
  return bytes != NULL && tierce_output_add_bytes (output, work->path, bytes, error)
         && tierce_output_commit (output, error);
}

TierceJob *
tierce_project_start_exporting_comparison (TierceProject *self, const TierceStudyView *view,
                                           const char *path)
{
  g_return_val_if_fail (tierce_project_get_document (self)->study->comparison != NULL, NULL);

  Work *work = tierce_work_new (self, path);

  work->view.study = *view;
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_comparison, work,
                           tierce_work_free);
}
