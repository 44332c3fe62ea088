#include "core/project/organ-jobs.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "core/audio/decode.h"
#include "core/base/error.h"
#include "core/organ/learn.h"
#include "core/organ/likeness.h"
#include "core/organ/organ-file.h"
#include "core/organ/scale.h"
#include "core/project/stop-edits.h"
#include "core/project/take.h"

#define DECODING_PART 0.3

static void
free_work (gpointer data)
{
  TierceOrganWork *work = data;

  g_clear_pointer (&work->document, tierce_document_unref);
  g_clear_pointer (&work->organ, tierce_organ_unref);
  g_clear_pointer (&work->recording, tierce_recording_unref);
  g_clear_pointer (&work->registration, tierce_registration_unref);
  g_clear_pointer (&work->found, g_array_unref);
  g_free (work->path);
  g_free (work->kept_path);
  g_free (work);
}

/* Any of the inputs may be NULL. */
static TierceOrganWork *
make_work (const TierceOrgan *organ, const TierceRecording *recording, const char *path)
{
  TierceOrganWork *work = g_new0 (TierceOrganWork, 1);

  work->organ = organ != NULL ? tierce_organ_ref (organ) : NULL;
  work->recording = recording != NULL ? tierce_recording_ref (recording) : NULL;
  work->path = g_strdup (path);
  return work;
}

static gboolean
identify (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;

  work->registration = tierce_identify_stops (work->organ, work->document->recording,
                                              &work->document->stop_settings, progress, error);
  return work->registration != NULL;
}

static void
take_registration (TierceProject *self, TierceJob *job)
{
  TierceOrganWork *work = tierce_job_get_data (job);

  if (tierce_job_get_error (job) == NULL && !tierce_job_is_cancelled (job))
    tierce_edit_set_registration (self, g_steal_pointer (&work->registration));
}

TierceJob *
tierce_project_start_identifying (TierceProject *self, const TierceOrgan *organ)
{
  TierceOrganWork *work = make_work (organ, NULL, NULL);

  work->document = tierce_document_ref (tierce_project_get_document (self));

  TierceJob *job =
      tierce_job_start (TIERCE_QUEUE_CORE, _ ("Identifying"), identify, work, free_work);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_registration), self,
                           G_CONNECT_SWAPPED);
  return job;
}

static gboolean
export_stops (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const TierceOrganWork *work = data;

  return tierce_write_file (work->path,
                            tierce_stops_encode (work->document->registration, work->format,
                                                 work->document->recording_path),
                            work->document->recording_path, error);
}

TierceJob *
tierce_project_start_exporting_stops (TierceProject *self, const char *path,
                                      TierceStopsFormat format)
{
  g_return_val_if_fail (tierce_project_get_document (self)->registration != NULL, NULL);

  TierceOrganWork *work = make_work (NULL, NULL, path);

  work->document = tierce_document_ref (tierce_project_get_document (self));
  work->format = format;
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), export_stops, work, free_work);
}

static gboolean
load_organ (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;

  work->organ = tierce_organ_load (work->path, error);
  return work->organ != NULL;
}

TierceJob *
tierce_start_loading_organ (const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Opening"), load_organ,
                           make_work (NULL, NULL, path), free_work);
}

static gboolean
learn_organ (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;

  work->organ = tierce_learn_organ (work->path, tierce_job_get_warnings (job), progress, error);
  return work->organ != NULL;
}

TierceJob *
tierce_start_learning_organ (const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_CORE, _ ("Learning"), learn_organ,
                           make_work (NULL, NULL, path), free_work);
}

static gboolean
save_organ (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const TierceOrganWork *work = data;

  if (work->organ != NULL)
    return tierce_write_file (work->path, tierce_organ_encode (work->organ), NULL, error);
  g_unlink (work->path);
  return TRUE;
}

TierceJob *
tierce_start_saving_organ (const TierceOrgan *organ, const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Saving"), save_organ,
                           make_work (organ, NULL, path), free_work);
}

static gboolean
learn_stop (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;
  GPtrArray *warnings = tierce_job_get_warnings (job);
  const TierceProgress decoding = tierce_progress_slice (progress, 0.0, DECODING_PART);
  const TierceProgress learning = tierce_progress_slice (progress, DECODING_PART, 1.0);

  if (work->recording == NULL
      && (work->recording = tierce_decode (work->path, warnings, &decoding, error)) == NULL)
    return FALSE;

  g_autoptr (TiercePipes) pipes = tierce_learn_stop (
      tierce_organ_get_stop (work->organ, work->stop), work->recording, warnings, &learning, error);
  g_autoptr (TierceOrgan) before = work->organ;

  work->organ = tierce_organ_copy (before);
  tierce_organ_set_pipes (work->organ, work->stop, pipes);
  return pipes != NULL;
}

TierceJob *
tierce_start_learning_stop (const TierceOrgan *organ, guint stop, const TierceRecording *scale,
                            const char *path)
{
  TierceOrganWork *work = make_work (organ, scale, path);

  work->stop = stop;
  return tierce_job_start (TIERCE_QUEUE_CORE, _ ("Learning"), learn_stop, work, free_work);
}

static gboolean
follow_scale (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;

  work->found = tierce_scale_find_notes (
      work->recording, tierce_organ_get_stop (work->organ, work->stop), progress, error);
  return work->found != NULL;
}

TierceJob *
tierce_start_following_scale (const TierceOrgan *organ, guint stop, const TierceRecording *scale)
{
  TierceOrganWork *work = make_work (organ, scale, NULL);

  work->stop = stop;
  return tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Listening"), follow_scale, work, free_work);
}

static gboolean
find_alike (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;

  work->found = tierce_organ_find_alike (work->organ);
  return TRUE;
}

TierceJob *
tierce_start_finding_alike (const TierceOrgan *organ)
{
  return tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Comparing"), find_alike,
                           make_work (organ, NULL, NULL), free_work);
}

/* Named by the time of day, and never as a file that is there. */
static gboolean
keep_take (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceOrganWork *work = data;

  if (work->path == NULL)
    work->path = tierce_take_choose_path (&TIERCE_TAKE_EXTENSION[1]);
  if (!tierce_take_write_sound (work->recording, work->path, error))
    return FALSE;
  work->kept_path = g_strdup (work->path);

  g_autofree char *project_path = tierce_take_get_project_path (work->path);

  /* The user has agreed to replace the sound at most. */
  if (g_file_test (project_path, G_FILE_TEST_EXISTS))
    return TRUE;
  if (!tierce_take_write_project (work->path, work->organ, project_path, progress, error))
    return FALSE;
  g_free (work->kept_path);
  work->kept_path = g_steal_pointer (&project_path);
  return TRUE;
}

TierceJob *
tierce_start_keeping_take (const TierceRecording *take, const TierceOrgan *organ, const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_CORE, _ ("Keeping the take"), keep_take,
                           make_work (organ, take, path), free_work);
}
