#include "core/project/drum-edits.h"

#include <glib/gi18n.h>

#include "core/drums/hits-midi.h"
#include "core/project/work-private.h"

static TierceDocument *
begin (TierceProject *project)
{
  return tierce_document_copy (tierce_project_get_document (project));
}

void
tierce_edit_set_drum_settings (TierceProject *project, const TierceDrumSettings *settings)
{
  if (tierce_drum_settings_equal (&tierce_project_get_document (project)->drum_settings, settings))
    return;

  TierceDocument *edited = begin (project);

  edited->drum_settings = *settings;
  tierce_project_commit (project, edited, _ ("Change Drum Settings"), 1);
}

void
tierce_edit_set_balance (TierceProject *project, double balance, guint gesture)
{
  g_autoptr (TierceDocument) edited = begin (project);

  balance = CLAMP (balance, -1.0, 1.0);
  if (edited->drums == NULL || edited->balance == balance)
    return;
  edited->balance = balance;
  tierce_project_commit (project, g_steal_pointer (&edited), _ ("Change Balance"), gesture);
}

void
tierce_edit_set_in_parts (TierceProject *project, gboolean in_parts)
{
  g_autoptr (TierceDocument) edited = begin (project);

  if (edited->drums == NULL || edited->in_parts == in_parts)
    return;
  edited->in_parts = in_parts;
  tierce_project_commit (project, g_steal_pointer (&edited),
                         in_parts ? _ ("Split into Parts") : _ ("Join the Parts"), 0);
}

void
tierce_edit_remove_drums (TierceProject *project)
{
  if (tierce_project_get_document (project)->drums == NULL)
    return;

  TierceDocument *edited = begin (project);

  tierce_document_set_drums (edited, NULL);
  tierce_project_set_analysis (project, NULL);
  tierce_project_commit (project, edited, _ ("Put Drums Back"), 0);
}

static gboolean
extract (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;

  work->drums = tierce_drums_analyse (work->document->recording, &work->document->drum_settings,
                                      progress, error);
  return work->drums != NULL;
}

static void
take_drums (TierceProject *project, TierceJob *job)
{
  const Work *work = tierce_job_get_data (job);

  if (tierce_project_get_analysis (project) != job)
    return;
  if (work->drums != NULL && !tierce_job_is_cancelled (job))
    {
      TierceDocument *edited = begin (project);

      tierce_document_set_drums (edited, work->drums);
      tierce_project_commit (project, edited, _ ("Extract Drums"), 0);
    }
  tierce_project_set_analysis (project, NULL);
}

TierceJob *
tierce_project_start_extracting_drums (TierceProject *project)
{
  Work *work = tierce_work_new (project, NULL);

  work->extracts_drums = TRUE;

  TierceJob *job =
      tierce_job_start (TIERCE_QUEUE_CORE, _ ("Extracting Drums"), extract, work, tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_drums), project, G_CONNECT_SWAPPED);
  tierce_project_set_analysis (project, job);
  return job;
}

gboolean
tierce_project_is_extracting_drums (TierceProject *project)
{
  TierceJob *job = tierce_project_get_analysis (project);

  return job != NULL && ((const Work *) tierce_job_get_data (job))->extracts_drums;
}

static gboolean
write_hits (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;

  return tierce_work_write (
      work, tierce_drums_encode_midi (work->document->drums, work->document->recording_path),
      error);
}

TierceJob *
tierce_project_start_exporting_hits (TierceProject *project, const char *path)
{
  g_return_val_if_fail (tierce_project_get_document (project)->drums != NULL, NULL);

  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_hits,
                           tierce_work_new (project, path), tierce_work_free);
}
