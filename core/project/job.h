/* Work that runs on a background thread and reports to the main thread. */
#pragma once

#include "core/base/progress.h"

/* Each queue has one thread and runs one job at a time, in order. */
typedef enum
{
  TIERCE_QUEUE_CORE,     /* Analysis and export. */
  TIERCE_QUEUE_PICTURES, /* Apart, so that scrolling goes on during an analysis... */
  TIERCE_QUEUE_FILES,    /* ...and so do opening and saving. */
  TIERCE_QUEUE_FOLDERS,  /* Filling the melody catalogue, which may take hours... */
  TIERCE_QUEUE_SEARCH,   /* ...and all its other work. */
  TIERCE_QUEUE_DRAFTS,   /* Autosaving, which must wait for nothing else. */
  TIERCE_N_QUEUES,
} TierceQueue;

#define TIERCE_TYPE_JOB (tierce_job_get_type ())
G_DECLARE_FINAL_TYPE (TierceJob, tierce_job, TIERCE, JOB, GObject)

/* Runs in the background. @data holds inputs that do not change, and takes the results. */
typedef gboolean (*TierceJobFunc) (TierceJob *job, gpointer data, const TierceProgress *progress,
                                   GError **error);

/* Queues a job. @label says what it is doing, as in "Separating". @free_data runs on the main
 * thread, and so do the handlers of the two signals:
 *
 *   "preview"    after tierce_job_post_preview(), unless the job was cancelled
 *   "finished"   always, once; a job that was cancelled in time has G_IO_ERROR_CANCELLED
 *
 * Returns: (transfer none): the job, which lives at least until "finished". */
TierceJob *tierce_job_start (TierceQueue queue, const char *label, TierceJobFunc func,
                             gpointer data, GDestroyNotify free_data);

void tierce_job_cancel (TierceJob *self);
gboolean tierce_job_is_cancelled (TierceJob *self);

const char *tierce_job_get_label (TierceJob *self);
double tierce_job_get_fraction (TierceJob *self);
gpointer tierce_job_get_data (TierceJob *self);

/* For the job's function until "finished", and then for the main thread. */
GPtrArray *tierce_job_get_warnings (TierceJob *self);

/* NULL if the job has succeeded. Only from "finished" on. */
const GError *tierce_job_get_error (TierceJob *self);

/* From the job's function: hands @preview over to the main thread, as the signal's argument. */
void tierce_job_post_preview (TierceJob *self, gpointer preview, GDestroyNotify free_preview);

/* Runs the main loop until no job is left, so that a program leaves no work half done. */
void tierce_jobs_wait (void);
