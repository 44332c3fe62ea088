#include "ui/compare/session.h"

#include "core/base/error.h"
#include "core/project/study-jobs.h"

struct _TierceCompareSession
{
  GObject parent_instance;
  TierceWorkspace *workspace;
  TierceJob *run;
  TierceStudy *so_far; /* Of the run. */

  TierceCompareChoice choice;
  TierceStudy *chosen_from; /* Keeps the chosen result alive. */
  TierceJob *making;
  TierceAudition *audition; /* The last that was made. It plays on until the next is ready. */
  TierceTracks *tracks;
};

enum
{
  CHANGED,
  CHOSEN,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (TierceCompareSession, tierce_compare_session, G_TYPE_OBJECT)

TierceWorkspace *
tierce_compare_session_get_workspace (TierceCompareSession *self)
{
  return self->workspace;
}

const TierceStudy *
tierce_compare_session_get_study (TierceCompareSession *self)
{
  return tierce_workspace_get_document (self->workspace)->study;
}

const TierceStudy *
tierce_compare_session_get_shown (TierceCompareSession *self)
{
  return self->so_far != NULL ? self->so_far : tierce_compare_session_get_study (self);
}

const TierceStudyView *
tierce_compare_session_get_view (TierceCompareSession *self)
{
  return &tierce_viewport_get_view (tierce_workspace_get_viewport (self->workspace))->study;
}

void
tierce_compare_session_set_view (TierceCompareSession *self, TierceStudyView view)
{
  TierceViewport *viewport = tierce_workspace_get_viewport (self->workspace);
  TierceView whole = *tierce_viewport_get_view (viewport);

  whole.study = view;
  tierce_viewport_set_view (viewport, &whole);
  g_signal_emit (self, signals[CHANGED], 0);
}

const TierceCompareChoice *
tierce_compare_session_get_choice (TierceCompareSession *self)
{
  return &self->choice;
}

void
tierce_compare_session_set_sound (TierceCompareSession *self, TierceAuditionSound sound)
{
  self->choice.sound = sound;
  tierce_transport_set_page_track (tierce_workspace_get_transport (self->workspace),
                                   TIERCE_PAGE_COMPARE, self->tracks, 1 + sound);
  tierce_workspace_show_sound (
      self->workspace,
      self->audition != NULL ? tierce_audition_get_sound (self->audition, sound) : NULL);
  g_signal_emit (self, signals[CHANGED], 0);
}

/* Takes over @audition, which may be NULL. */
static void
set_audition (TierceCompareSession *self, TierceAudition *audition)
{
  g_clear_pointer (&self->audition, tierce_audition_unref);
  g_clear_pointer (&self->tracks, tierce_tracks_unref);
  self->audition = audition;
  self->tracks = audition != NULL ? tierce_audition_make_tracks (audition) : NULL;
  self->choice.is_ready = audition != NULL;
  tierce_compare_session_set_sound (self, self->choice.sound);
}

static void
forget_choice (TierceCompareSession *self)
{
  if (self->making != NULL)
    tierce_job_cancel (self->making);
  self->making = NULL;
  g_clear_pointer (&self->chosen_from, tierce_study_unref);
  g_free (self->choice.problem);
  self->choice = (TierceCompareChoice){ .sound = self->choice.sound };
}

static void
take_audition (TierceCompareSession *self, TierceJob *job)
{
  const GError *error = tierce_job_get_error (job);

  if (job != self->making)
    return;
  self->making = NULL;
  if (tierce_error_is_cancelled (error))
    forget_choice (self);
  else if (error != NULL)
    self->choice.problem = g_strdup (error->message);
  set_audition (self, error == NULL ? tierce_finish_audition (job) : NULL);
}

static void
start_making (TierceCompareSession *self, const TierceResult *result, guint source)
{
  forget_choice (self);
  self->chosen_from = tierce_study_ref (tierce_compare_session_get_shown (self));
  self->choice.result = result;
  self->choice.source = source;
  /* A run holds the core queue, and its first rows can be heard before its last are in. */
  self->making = tierce_start_audition (self->run != NULL ? TIERCE_QUEUE_SEARCH : TIERCE_QUEUE_CORE,
                                        tierce_workspace_get_document (self->workspace)->recording,
                                        self->chosen_from, result, source, self->audition);
  g_signal_connect_object (self->making, "finished", G_CALLBACK (take_audition), self,
                           G_CONNECT_SWAPPED);
  tierce_workspace_add_job (self->workspace, self->making);
}

void
tierce_compare_session_choose (TierceCompareSession *self, const TierceResult *result, guint source)
{
  if (result != self->choice.result || source != self->choice.source
      || self->choice.problem != NULL)
    start_making (self, result, source);
  tierce_compare_session_set_sound (self, TIERCE_AUDITION_STEM);
  g_signal_emit (self, signals[CHOSEN], 0);
}

static void
follow_results (TierceCompareSession *self)
{
  const TierceStudy *shown = tierce_compare_session_get_shown (self);

  if (self->choice.result != NULL
      && (shown->comparison == NULL
          || !g_ptr_array_find (shown->comparison->results, self->choice.result, NULL)))
    {
      forget_choice (self);
      set_audition (self, NULL);
    }
  else if (self->choice.problem != NULL
           && !tierce_study_has_same_sources (shown, self->chosen_from))
    start_making (self, self->choice.result, self->choice.source);
  g_signal_emit (self, signals[CHANGED], 0);
}

/* @study may be NULL. */
static void
take_rows (TierceCompareSession *self, const TierceStudy *study)
{
  g_clear_pointer (&self->so_far, tierce_study_unref);
  self->so_far = study != NULL ? tierce_study_ref (study) : NULL;
  follow_results (self);
}

static void
end_run (TierceCompareSession *self)
{
  self->run = NULL;
  take_rows (self, NULL);
}

TierceJob *
tierce_compare_session_start (TierceCompareSession *self)
{
  g_return_val_if_fail (self->run == NULL, NULL);

  self->run = tierce_project_start_comparing (tierce_workspace_get_project (self->workspace));
  g_signal_connect_object (self->run, "preview", G_CALLBACK (take_rows), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->run, "finished", G_CALLBACK (end_run), self, G_CONNECT_SWAPPED);
  g_signal_emit (self, signals[CHANGED], 0);
  return self->run;
}

gboolean
tierce_compare_session_is_running (TierceCompareSession *self)
{
  return self->run != NULL;
}

static void
tierce_compare_session_finalize (GObject *object)
{
  TierceCompareSession *self = TIERCE_COMPARE_SESSION (object);

  forget_choice (self);
  g_clear_pointer (&self->so_far, tierce_study_unref);
  g_clear_pointer (&self->audition, tierce_audition_unref);
  g_clear_pointer (&self->tracks, tierce_tracks_unref);
  g_object_unref (self->workspace);
  G_OBJECT_CLASS (tierce_compare_session_parent_class)->finalize (object);
}

static void
tierce_compare_session_class_init (TierceCompareSessionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_compare_session_finalize;
  signals[CHANGED] = g_signal_new ("changed", TIERCE_TYPE_COMPARE_SESSION, G_SIGNAL_RUN_LAST, 0,
                                   NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[CHOSEN] = g_signal_new ("chosen", TIERCE_TYPE_COMPARE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void
tierce_compare_session_init (TierceCompareSession *self)
{
}

TierceCompareSession *
tierce_compare_session_new (TierceWorkspace *workspace)
{
  TierceCompareSession *self = g_object_new (TIERCE_TYPE_COMPARE_SESSION, NULL);

  self->workspace = g_object_ref (workspace);
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed",
                           G_CALLBACK (follow_results), self, G_CONNECT_SWAPPED);
  return self;
}
