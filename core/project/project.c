#include "core/project/project.h"

#include "core/project/history.h"

struct _TierceProject
{
  GObject parent_instance;
  TierceHistory *history;
  char *path;
  TierceDocument *saved;
  TierceJob *analysis;
  TierceSeparation *preview;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (TierceProject, tierce_project, G_TYPE_OBJECT)

static void
drop_analysis (TierceProject *self)
{
  if (self->analysis != NULL)
    tierce_job_cancel (self->analysis);
  g_clear_object (&self->analysis);
  g_clear_pointer (&self->preview, tierce_separation_unref);
}

static void
tierce_project_finalize (GObject *object)
{
  TierceProject *self = TIERCE_PROJECT (object);

  drop_analysis (self);
  tierce_history_free (self->history);
  g_clear_pointer (&self->saved, tierce_document_unref);
  g_free (self->path);
  G_OBJECT_CLASS (tierce_project_parent_class)->finalize (object);
}

static void
tierce_project_class_init (TierceProjectClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_project_finalize;
  changed_signal = g_signal_new ("changed", TIERCE_TYPE_PROJECT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tierce_project_init (TierceProject *self)
{
}

TierceProject *
tierce_project_new (const TierceDocument *document, const char *path)
{
  TierceProject *self = g_object_new (TIERCE_TYPE_PROJECT, NULL);

  self->history = tierce_history_new (document);
  self->saved = tierce_document_ref (document);
  self->path = g_strdup (path);
  return self;
}

const TierceDocument *
tierce_project_get_document (TierceProject *self)
{
  return tierce_history_get_current (self->history);
}

void
tierce_project_commit (TierceProject *self, TierceDocument *edited, const char *label,
                       guint gesture)
{
  tierce_history_push (self->history, edited, label, gesture);
  tierce_document_unref (edited);
  g_signal_emit (self, changed_signal, 0);
}

void
tierce_project_amend (TierceProject *self, TierceDocument *edited)
{
  tierce_history_amend (self->history, edited);
  tierce_document_unref (edited);
  g_signal_emit (self, changed_signal, 0);
}

const char *
tierce_project_get_undo_label (TierceProject *self)
{
  return tierce_history_get_undo_label (self->history);
}

const char *
tierce_project_get_redo_label (TierceProject *self)
{
  return tierce_history_get_redo_label (self->history);
}

guint
tierce_project_get_n_steps (TierceProject *self)
{
  return tierce_history_get_n_steps (self->history);
}

/* A result that arrived now would be for undone marks, and would wipe out the way to redo them. */
void
tierce_project_undo (TierceProject *self)
{
  drop_analysis (self);
  tierce_history_undo (self->history);
  g_signal_emit (self, changed_signal, 0);
}

void
tierce_project_redo (TierceProject *self)
{
  drop_analysis (self);
  tierce_history_redo (self->history);
  g_signal_emit (self, changed_signal, 0);
}

const char *
tierce_project_get_path (TierceProject *self)
{
  return self->path;
}

gboolean
tierce_project_is_modified (TierceProject *self)
{
  return self->saved != tierce_project_get_document (self);
}

void
tierce_project_set_saved (TierceProject *self, const TierceDocument *document, const char *path)
{
  g_clear_pointer (&self->saved, tierce_document_unref);
  g_free (self->path);
  self->saved = document != NULL ? tierce_document_ref (document) : NULL;
  self->path = g_strdup (path);
  g_signal_emit (self, changed_signal, 0);
}

TierceJob *
tierce_project_get_analysis (TierceProject *self)
{
  return self->analysis;
}

void
tierce_project_set_analysis (TierceProject *self, TierceJob *job)
{
  drop_analysis (self);
  g_set_object (&self->analysis, job);
  g_signal_emit (self, changed_signal, 0);
}

void
tierce_project_set_preview (TierceProject *self, const TierceSeparation *preview)
{
  g_clear_pointer (&self->preview, tierce_separation_unref);
  self->preview = tierce_separation_ref (preview);
  g_signal_emit (self, changed_signal, 0);
}

static TierceStemSet
get_stems (TierceProject *self, gboolean takes_preview)
{
  const TierceDocument *document = tierce_project_get_document (self);

  return tierce_document_get_stems (document, takes_preview ? self->preview : document->separation);
}

TierceStemSet
tierce_project_get_visible_stems (TierceProject *self)
{
  return get_stems (self, self->preview != NULL);
}

TierceStemSet
tierce_project_get_audible_stems (TierceProject *self)
{
  return get_stems (self, self->preview != NULL && tierce_separation_is_playable (self->preview));
}
