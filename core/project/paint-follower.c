#include "core/project/paint-follower.h"

#include "core/project/project-jobs.h"

struct _TiercePaintFollower
{
  GObject parent_instance;
  TierceProject *project;
  const TierceView *view;
  TierceDocument *seen; /* The last one that has been dealt with. */
  TierceJob *job;       /* The last one that was started. */
  guint idle_source;
};

static guint started_signal;

G_DEFINE_FINAL_TYPE (TiercePaintFollower, tierce_paint_follower, G_TYPE_OBJECT)

/* Whether a source of @marks has paint or hints that it lacks in @earlier, or the reverse. */
static gboolean
is_repainted (const TierceMarks *marks, const TierceMarks *earlier)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      const TierceSource *now = tierce_marks_get (marks, i);
      const int index = tierce_marks_find (earlier, now->id);
      const TierceSource *then = index >= 0 ? tierce_marks_get (earlier, (guint) index) : NULL;

      if (then == NULL ? tierce_region_get_count (now->paint) > 0
                       : !tierce_region_equal (now->paint, then->paint)
                             || !tierce_hints_equal (now->hints, then->hints))
        return TRUE;
    }
  return FALSE;
}

static gboolean
needs_refresh (const TierceDocument *document)
{
  return document->separation != NULL
         && is_repainted (document->marks, tierce_separation_get_marks (document->separation))
         && tierce_marks_get_playing (document->marks,
                                      tierce_recording_get_span (document->recording))
                != 0;
}

static gboolean
follow (gpointer user_data)
{
  TiercePaintFollower *self = user_data;
  const TierceDocument *document = tierce_project_get_document (self->project);
  TierceJob *running = tierce_project_get_analysis (self->project);

  self->idle_source = 0;
  /* Work that the user has asked for is left to finish. */
  if (document == self->seen || (running != NULL && running != self->job))
    return G_SOURCE_REMOVE;

  g_autoptr (TierceDocument) before = self->seen;

  self->seen = tierce_document_ref (document);
  if (running != NULL && !is_repainted (document->marks, before->marks))
    return G_SOURCE_REMOVE;
  if (needs_refresh (document))
    {
      g_set_object (&self->job,
                    tierce_project_start_refreshing (self->project, self->view->visible));
      g_signal_emit (self, started_signal, 0, self->job);
    }
  else if (running != NULL)
    tierce_project_set_analysis (self->project, NULL);
  return G_SOURCE_REMOVE;
}

/* After the other handlers of the change, but before the next frame. */
static void
queue_follow (TiercePaintFollower *self)
{
  if (self->idle_source == 0)
    self->idle_source = g_idle_add_full (G_PRIORITY_DEFAULT, follow, self, NULL);
}

static void
tierce_paint_follower_finalize (GObject *object)
{
  TiercePaintFollower *self = TIERCE_PAINT_FOLLOWER (object);

  g_clear_handle_id (&self->idle_source, g_source_remove);
  g_clear_object (&self->job);
  tierce_document_unref (self->seen);
  g_object_unref (self->project);
  G_OBJECT_CLASS (tierce_paint_follower_parent_class)->finalize (object);
}

static void
tierce_paint_follower_class_init (TiercePaintFollowerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_paint_follower_finalize;
  started_signal = g_signal_new ("started", TIERCE_TYPE_PAINT_FOLLOWER, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 1, TIERCE_TYPE_JOB);
}

static void
tierce_paint_follower_init (TiercePaintFollower *self)
{
}

TiercePaintFollower *
tierce_paint_follower_new (TierceProject *project, const TierceView *view)
{
  TiercePaintFollower *self = g_object_new (TIERCE_TYPE_PAINT_FOLLOWER, NULL);

  self->project = g_object_ref (project);
  self->view = view;
  self->seen = tierce_document_ref (tierce_project_get_document (project));
  g_signal_connect_object (project, "changed", G_CALLBACK (queue_follow), self, G_CONNECT_SWAPPED);
  return self;
}
