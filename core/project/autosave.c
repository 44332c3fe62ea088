#include "core/project/autosave.h"

#include <glib/gi18n.h>

#include "core/project/work-private.h"

struct _TierceAutosave
{
  GObject parent_instance;
  TierceProject *project; /* NULL after the end. */
  const TierceView *view;
  TierceDraft *draft;
  TierceDocument *drafted; /* What the draft holds once the queue is done; NULL for nothing. */
  guint delay_ms;
  guint timer;
  gboolean is_writing;
  gboolean is_failing;
};

static guint failed_signal;

G_DEFINE_FINAL_TYPE (TierceAutosave, tierce_autosave, G_TYPE_OBJECT)

static void follow_project (TierceAutosave *self);

static Work *
work_new (TierceProject *project, const char *path, TierceDraft *draft)
{
  Work *work = tierce_work_new (project, path);

  work->draft = tierce_draft_ref (draft);
  return work;
}

static gboolean
discard (TierceJob *job, gpointer draft, const TierceProgress *progress, GError **error)
{
  tierce_draft_discard (draft);
  return TRUE;
}

void
tierce_start_discarding (TierceDraft *draft)
{
  tierce_job_start (TIERCE_QUEUE_DRAFTS, _ ("Saving"), discard, tierce_draft_ref (draft),
                    (GDestroyNotify) tierce_draft_unref);
}

static gboolean
write_draft (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;

  return tierce_draft_write (work->draft, work->document, &work->view, work->path, error);
}

static void
finish_writing (TierceAutosave *self, TierceJob *job)
{
  const GError *error = tierce_job_get_error (job);
  const gboolean was_failing = self->is_failing;

  self->is_writing = FALSE;
  self->is_failing = error != NULL;
  if (self->project == NULL)
    return;
  follow_project (self);
  if (error != NULL && !was_failing)
    g_signal_emit (self, failed_signal, 0, error->message);
}

static void
start_writing (gpointer user_data)
{
  TierceAutosave *self = user_data;
  Work *work = work_new (self->project, tierce_project_get_path (self->project), self->draft);

  work->view = *self->view;
  self->timer = 0;
  self->is_writing = TRUE;
  g_clear_pointer (&self->drafted, tierce_document_unref);
  self->drafted = tierce_document_ref (work->document);
  g_signal_connect_object (
      tierce_job_start (TIERCE_QUEUE_DRAFTS, _ ("Saving"), write_draft, work, tierce_work_free),
      "finished", G_CALLBACK (finish_writing), self, G_CONNECT_SWAPPED);
}

static void
drop_draft (TierceAutosave *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  if (self->drafted != NULL)
    tierce_start_discarding (self->draft);
  g_clear_pointer (&self->drafted, tierce_document_unref);
}

/* Further edits do not put the timer back, or a busy hand would never be saved. */
static void
follow_project (TierceAutosave *self)
{
  if (!tierce_project_is_modified (self->project))
    drop_draft (self);
  else if (self->timer == 0 && !self->is_writing
           && (self->is_failing || self->drafted != tierce_project_get_document (self->project)))
    self->timer = g_timeout_add_once (self->delay_ms, start_writing, self);
}

void
tierce_autosave_end (TierceAutosave *self)
{
  g_signal_handlers_disconnect_by_data (self->project, self);
  g_clear_object (&self->project);
  drop_draft (self);
}

static void
tierce_autosave_finalize (GObject *object)
{
  TierceAutosave *self = TIERCE_AUTOSAVE (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->drafted, tierce_document_unref);
  g_clear_object (&self->project);
  tierce_draft_unref (self->draft);
  G_OBJECT_CLASS (tierce_autosave_parent_class)->finalize (object);
}

static void
tierce_autosave_class_init (TierceAutosaveClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_autosave_finalize;
  failed_signal = g_signal_new ("failed", TIERCE_TYPE_AUTOSAVE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tierce_autosave_init (TierceAutosave *self)
{
}

TierceAutosave *
tierce_autosave_new (TierceProject *project, const TierceView *view, TierceDraft *recovered,
                     guint delay_ms)
{
  TierceAutosave *self = g_object_new (TIERCE_TYPE_AUTOSAVE, NULL);

  self->project = g_object_ref (project);
  self->view = view;
  self->delay_ms = delay_ms;
  self->draft = recovered != NULL ? tierce_draft_ref (recovered) : tierce_draft_new ();
  if (recovered != NULL)
    {
      self->drafted = tierce_document_ref (tierce_project_get_document (project));
      tierce_project_set_saved (project, NULL, tierce_draft_get_origin (recovered)->project_path);
    }
  g_signal_connect_object (project, "changed", G_CALLBACK (follow_project), self,
                           G_CONNECT_SWAPPED);
  return self;
}

static gboolean
claim_drafts (TierceJob *job, gpointer drafts, const TierceProgress *progress, GError **error)
{
  g_ptr_array_extend_and_steal (drafts, tierce_drafts_claim (tierce_job_get_warnings (job)));
  return TRUE;
}

TierceJob *
tierce_start_claiming_drafts (void)
{
  return tierce_job_start (TIERCE_QUEUE_DRAFTS, _ ("Opening"), claim_drafts,
                           g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_draft_unref),
                           (GDestroyNotify) g_ptr_array_unref);
}

static gboolean
recover (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;

  work->document = tierce_draft_read (work->draft, work->recording_path, &work->view,
                                      tierce_job_get_warnings (job), progress, error);
  return work->document != NULL;
}

TierceJob *
tierce_start_recovering (TierceDraft *draft, const char *recording_path)
{
  Work *work = work_new (NULL, NULL, draft);

  work->recording_path = g_strdup (recording_path);
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Recovering"), recover, work, tierce_work_free);
}
