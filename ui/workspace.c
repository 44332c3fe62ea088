#include "ui/workspace.h"

#include <glib/gi18n.h>

struct _TierceWorkspace
{
  GObject parent_instance;
  TierceProject *project;
  TierceViewport *viewport;
  TierceTransport *transport;
  GPtrArray *jobs;
  TierceRecording *shown_sound;
};

enum
{
  JOBS_CHANGED,
  HINT,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (TierceWorkspace, tierce_workspace, G_TYPE_OBJECT)

static void
tierce_workspace_finalize (GObject *object)
{
  TierceWorkspace *self = TIERCE_WORKSPACE (object);

  g_ptr_array_unref (self->jobs);
  g_clear_pointer (&self->shown_sound, tierce_recording_unref);
  g_object_unref (self->transport);
  g_object_unref (self->viewport);
  g_object_unref (self->project);
  G_OBJECT_CLASS (tierce_workspace_parent_class)->finalize (object);
}

static void
tierce_workspace_class_init (TierceWorkspaceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_workspace_finalize;
  signals[JOBS_CHANGED] = g_signal_new ("jobs-changed", TIERCE_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0,
                                        NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[HINT] = g_signal_new ("hint", TIERCE_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tierce_workspace_init (TierceWorkspace *self)
{
  self->jobs = g_ptr_array_new_with_free_func (g_object_unref);
}

TierceWorkspace *
tierce_workspace_new (TierceProject *project, const TierceView *view)
{
  TierceWorkspace *self = g_object_new (TIERCE_TYPE_WORKSPACE, NULL);

  self->project = g_object_ref (project);
  self->viewport = tierce_viewport_new (tierce_project_get_document (project)->recording, view);
  self->transport = tierce_transport_new (project, self->viewport);
  return self;
}

void
tierce_workspace_close (TierceWorkspace *self)
{
  tierce_transport_stop (self->transport);
  for (guint i = 0; i < self->jobs->len; i++)
    tierce_job_cancel (self->jobs->pdata[i]);
}

TierceProject *
tierce_workspace_get_project (TierceWorkspace *self)
{
  return self->project;
}

const TierceDocument *
tierce_workspace_get_document (TierceWorkspace *self)
{
  return tierce_project_get_document (self->project);
}

TierceViewport *
tierce_workspace_get_viewport (TierceWorkspace *self)
{
  return self->viewport;
}

TierceTransport *
tierce_workspace_get_transport (TierceWorkspace *self)
{
  return self->transport;
}

TierceScene
tierce_workspace_get_scene (TierceWorkspace *self)
{
  const TierceDocument *document = tierce_workspace_get_document (self);
  const TierceView *view = tierce_viewport_get_view (self->viewport);
  TierceScene scene = { document->recording, view->look, view->axis,
                        .stem = TIERCE_PICTURE_TINTED };

  if (view->page == TIERCE_PAGE_EXPLORE)
    scene.factors = tierce_exploration_get_scene (&document->exploration, &view->explore);
  if (view->page == TIERCE_PAGE_COMPARE && self->shown_sound != NULL)
    scene.recording = self->shown_sound;
  if (view->shown == TIERCE_SHOW_MIX || view->page != TIERCE_PAGE_SEPARATE)
    return scene;
  scene.stems = tierce_project_get_visible_stems (self->project);
  for (guint stem = 0; stem < tierce_stem_set_get_count (&scene.stems); stem++)
    {
      const guint id = tierce_stem_set_get_id (&scene.stems, stem);
      const TierceStrip *strip = tierce_document_find_strip (document, id);

      scene.tints[stem] = strip != NULL ? strip->colour : TIERCE_NO_SOURCE_COLOUR;
      if (strip != NULL && view->shown == (int) id)
        scene.stem = (int) stem;
    }
  return scene;
}

void
tierce_workspace_show_sound (TierceWorkspace *self, const TierceRecording *sound)
{
  if (sound == self->shown_sound)
    return;
  g_clear_pointer (&self->shown_sound, tierce_recording_unref);
  self->shown_sound = sound != NULL ? tierce_recording_ref (sound) : NULL;
  g_signal_emit_by_name (self->viewport, "changed");
}

void
tierce_workspace_hear_stems (TierceWorkspace *self)
{
  TierceView view = *tierce_viewport_get_view (self->viewport);

  view.hears_mix = FALSE;
  tierce_viewport_set_view (self->viewport, &view);
}

static const char *
get_path (TierceWorkspace *self)
{
  const char *path = tierce_project_get_path (self->project);

  return path != NULL ? path : tierce_workspace_get_document (self)->recording_path;
}

char *
tierce_workspace_suggest_name (TierceWorkspace *self, const char *ending)
{
  g_autofree char *name = g_filename_display_basename (get_path (self));
  g_autofree char *stem = tierce_path_get_stem (name);

  return g_strconcat (stem, ending, NULL);
}

const char *
tierce_workspace_suggest_place (TierceWorkspace *self)
{
  return g_str_has_prefix (get_path (self), g_get_user_data_dir ()) ? NULL : get_path (self);
}

static void
remove_job (TierceWorkspace *self, TierceJob *job)
{
  g_ptr_array_remove (self->jobs, job);
  g_signal_emit (self, signals[JOBS_CHANGED], 0);
}

void
tierce_workspace_add_job (TierceWorkspace *self, TierceJob *job)
{
  g_ptr_array_add (self->jobs, g_object_ref (job));
  g_signal_connect_object (job, "finished", G_CALLBACK (remove_job), self, G_CONNECT_SWAPPED);
  g_signal_emit (self, signals[JOBS_CHANGED], 0);
}

static void
report (GtkWidget *widget, TierceJob *job)
{
  const char *success = g_object_get_data (G_OBJECT (job), "tierce-success");

  if (tierce_report_job (widget, job, g_object_get_data (G_OBJECT (job), "tierce-failure"))
      && success != NULL)
    tierce_show_toast (widget, success);
}

void
tierce_workspace_run (TierceWorkspace *self, TierceJob *job, GtkWidget *widget, const char *failure,
                      const char *success)
{
  tierce_workspace_add_job (self, job);
  g_object_set_data (G_OBJECT (job), "tierce-failure", (gpointer) failure);
  g_object_set_data (G_OBJECT (job), "tierce-success", (gpointer) success);
  g_signal_connect_object (job, "finished", G_CALLBACK (report), widget, G_CONNECT_SWAPPED);
}

void
tierce_workspace_choose_file (TierceWorkspace *self, GtkWidget *widget, const char *title,
                              const char *ending, const char *filter_name,
                              const char *const *filter, TierceFileFunc func, gpointer object)
{
  g_autofree char *name = ending != NULL ? tierce_workspace_suggest_name (self, ending) : NULL;
  const TierceFileRequest request = { ending != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE
                                                     : GTK_FILE_CHOOSER_ACTION_OPEN,
                                      title,
                                      ending != NULL ? _ ("_Save") : _ ("_Open"),
                                      tierce_workspace_suggest_place (self),
                                      name,
                                      filter_name,
                                      filter };

  tierce_choose_file (widget, &request, func, object);
}

TierceJob *
tierce_workspace_get_job (TierceWorkspace *self)
{
  for (guint i = 0; i < self->jobs->len; i++)
    if (!tierce_job_is_cancelled (self->jobs->pdata[i]))
      return self->jobs->pdata[i];
  return NULL;
}

void
tierce_workspace_set_hint (TierceWorkspace *self, const char *text)
{
  g_signal_emit (self, signals[HINT], 0, text);
}
