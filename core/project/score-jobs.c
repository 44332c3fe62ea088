#include "core/project/score-jobs.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/bells/score-file.h"
#include "core/project/score-edits.h"
#include "core/project/work-private.h"

static guint
get_rate (const Work *work)
{
  return tierce_recording_get_rate (work->document->recording);
}

static void
take_score (TierceProject *self, TierceJob *job)
{
  Work *work = tierce_job_get_data (job);

  if (tierce_job_get_error (job) != NULL || tierce_job_is_cancelled (job))
    return;
  if (tierce_project_get_document (self)->score != work->document->score)
    tierce_warn (tierce_job_get_warnings (job),
                 _ ("The notes changed while Tierce was working. They stay as you left them; "
                    "please try again."));
  else
    tierce_edit_set_score (self, g_steal_pointer (&work->score), work->edit_label);
}

static TierceJob *
start (TierceProject *self, Work *work, const char *doing, const char *edit_label,
       TierceJobFunc func)
{
  work->edit_label = edit_label;

  TierceJob *job = tierce_job_start (TIERCE_QUEUE_CORE, doing, func, work, tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_score), self, G_CONNECT_SWAPPED);
  return job;
}

static gboolean
transcribe (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  g_autoptr (TierceScore) bells = NULL;

  if (work->path != NULL && (bells = tierce_bells_load (work->path, error)) == NULL)
    return FALSE;
  /* The one warning, that there are no notes, is plain from the score. */
  work->score =
      tierce_transcribe (work->document->recording, &work->document->bell_settings,
                         bells != NULL ? bells : work->document->score, NULL, progress, error);
  return work->score != NULL;
}

TierceJob *
tierce_project_start_transcribing (TierceProject *self, const char *bells_path)
{
  return start (self, tierce_work_new (self, bells_path), _ ("Transcribing"), _ ("Transcribe"),
                transcribe);
}

static gboolean
add_bell (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;

  work->score = work->document->score != NULL ? tierce_score_copy (work->document->score)
                                              : tierce_score_new (get_rate (work));

  const guint bell_id = tierce_score_add_struck_bell (work->score, work->document->recording,
                                                      work->view.playhead, progress, error);
  const TierceNote *old = tierce_score_find_note (work->score, work->note_id);

  if (bell_id == 0)
    return FALSE;
  if (old != NULL)
    {
      g_array_append_vals (work->score->rejected, old, 1);
      g_array_remove_index (work->score->notes, (guint) (old - tierce_score_note (work->score, 0)));
    }
  tierce_score_put_note (work->score, work->view.playhead, bell_id);
  return TRUE;
}

TierceJob *
tierce_project_start_adding_bell (TierceProject *self, gint64 onset, guint note_id)
{
  Work *work = tierce_work_new (self, NULL);

  work->view.playhead = onset;
  work->note_id = note_id;
  return start (self, work, _ ("Listening"), _ ("Add Bell"), add_bell);
}

static gboolean
read_notes (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  const TierceScore *earlier = work->document->score;
  TierceScore *score = work->score =
      tierce_notes_load (work->path, get_rate (work), tierce_job_get_warnings (job), error);

  if (score == NULL)
    return FALSE;

  const guint n_inside =
      tierce_score_search (score, tierce_recording_get_n_frames (work->document->recording));
  const guint n_outside = score->notes->len - n_inside;

  if (n_outside > 0)
    tierce_warn_at (tierce_job_get_warnings (job), work->path, 0,
                    ngettext ("%u note comes after the recording's end, and was left out.",
                              "%u notes come after the recording's end, and were left out.",
                              n_outside),
                    n_outside);
  g_array_set_size (score->notes, n_inside);
  if (earlier == NULL)
    return TRUE;
  g_array_append_vals (g_array_set_size (score->strikes, 0), earlier->strikes->data,
                       earlier->strikes->len);
  if (earlier->metre.beats_per_minute > 0.0)
    score->metre.beats_per_minute = earlier->metre.beats_per_minute;
  if (earlier->metre.beats_per_bar > 0)
    score->metre.beats_per_bar = earlier->metre.beats_per_bar;
  return TRUE;
}

TierceJob *
tierce_project_start_importing_notes (TierceProject *self, const char *path)
{
  return start (self, tierce_work_new (self, path), _ ("Importing"), _ ("Import Notes"),
                read_notes);
}

static gboolean
write_notes (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;
  g_autofree char *name = g_filename_display_basename (work->document->recording_path);
  g_autofree char *title = tierce_path_get_stem (name);

  return tierce_work_write (work, tierce_notes_encode (work->document->score, work->format, title),
                            error);
}

TierceJob *
tierce_project_start_exporting_notes (TierceProject *self, const char *path,
                                      TierceNotesFormat format)
{
  g_return_val_if_fail (tierce_project_get_document (self)->score != NULL, NULL);

  Work *work = tierce_work_new (self, path);

  work->format = format;
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_notes, work,
                           tierce_work_free);
}

static gboolean
write_bells (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;

  return tierce_work_write (work, tierce_bells_encode (work->document->score), error);
}

TierceJob *
tierce_project_start_exporting_bells (TierceProject *self, const char *path)
{
  g_return_val_if_fail (tierce_project_get_document (self)->score != NULL, NULL);

  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_bells,
                           tierce_work_new (self, path), tierce_work_free);
}
