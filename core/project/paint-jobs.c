#include "core/project/paint-jobs.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/project/paint-edits.h"
#include "core/project/work-private.h"
#include "core/separate/marks-file.h"

typedef struct
{
  TierceRecording *sound;
  guint id;
  TierceDab *dabs;
  gsize n_dabs;
  GArray *patches;
} Stroke;

static void
stroke_free (gpointer data)
{
  Stroke *stroke = data;

  tierce_recording_unref (stroke->sound);
  g_free (stroke->dabs);
  g_clear_pointer (&stroke->patches, g_array_unref);
  g_free (stroke);
}

static gboolean
has_succeeded (TierceJob *job)
{
  return tierce_job_get_error (job) == NULL && !tierce_job_is_cancelled (job);
}

static gboolean
follow_note (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Stroke *stroke = data;

  stroke->patches =
      tierce_brush_follow_note (stroke->dabs, stroke->n_dabs, stroke->sound, progress, error);
  return stroke->patches != NULL;
}

static void
take_note (TierceProject *self, TierceJob *job)
{
  const Stroke *stroke = tierce_job_get_data (job);
  g_autoptr (GError) error = NULL;

  if (has_succeeded (job)
      && !tierce_edit_paint (self, stroke->id, (TiercePatch *) stroke->patches->data,
                             stroke->patches->len, &error))
    tierce_warn (tierce_job_get_warnings (job), "%s", error->message);
}

TierceJob *
tierce_project_start_painting_note (TierceProject *self, guint id, const TierceDab *dabs,
                                    gsize count)
{
  const TierceDocument *document = tierce_project_get_document (self);
  /* A note is plainer without the drums. */
  const TierceRecording *sound = document->separation != NULL
                                     ? tierce_separation_get_recording (document->separation)
                                     : document->recording;
  Stroke *stroke = g_new (Stroke, 1);

  *stroke =
      (Stroke){ tierce_recording_ref (sound), id, g_memdup2 (dabs, count * sizeof *dabs), count };

  /* It must not wait for the separation that the last stroke has set off. */
  TierceJob *job = tierce_job_start (TIERCE_QUEUE_SEARCH, _ ("Following the note"), follow_note,
                                     stroke, stroke_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_note), self, G_CONNECT_SWAPPED);
  return job;
}

static gboolean
read_paint (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  g_autoptr (TierceDocument) trial = tierce_document_copy (work->document);

  work->marks = tierce_marks_load_paint (work->path, NULL, trial->recording,
                                         tierce_job_get_warnings (job), error);
  return work->marks != NULL && tierce_document_import_paint (trial, work->marks, error);
}

static void
take_paint (TierceProject *self, TierceJob *job)
{
  const Work *work = tierce_job_get_data (job);
  g_autoptr (GError) error = NULL;

  if (has_succeeded (job) && !tierce_edit_import_paint (self, work->marks, &error))
    tierce_warn (tierce_job_get_warnings (job), "%s", error->message);
}

TierceJob *
tierce_project_start_importing_paint (TierceProject *self, const char *path)
{
  TierceJob *job = tierce_job_start (TIERCE_QUEUE_FILES, _ ("Importing"), read_paint,
                                     tierce_work_new (self, path), tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_paint), self, G_CONNECT_SWAPPED);
  return job;
}

static gboolean
write_paint (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;
  const guint rate = tierce_recording_get_rate (work->document->recording);

  return tierce_work_write (work, tierce_marks_encode_paint (work->document->marks, rate), error);
}

TierceJob *
tierce_project_start_exporting_paint (TierceProject *self, const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_paint,
                           tierce_work_new (self, path), tierce_work_free);
}
