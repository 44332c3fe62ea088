/* Opening and saving, and the questions that go with them. */
#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/input.h"
#include "core/project/project-file.h"
#include "core/project/project-jobs.h"
#include "core/project/score-jobs.h"
#include "core/project/study-jobs.h"
#include "ui/dialogs.h"
#include "ui/organ/actions.h"
#include "ui/organ/choice.h"
#include "ui/widgets.h"
#include "ui/window-private.h"

#define TUNE_MARGIN_SECONDS 0.1

static const char *const openable[] = { "audio/*", "video/*",      "application/ogg",
                                        "tierce",  "tierce-organ", NULL };

static void watch_opening (TierceWindow *self, TierceJob *job);

static void
open_with_recording (gpointer window, const char *recording_path)
{
  TierceWindow *self = window;

  watch_opening (self, self->opening_draft != NULL
                           ? tierce_start_recovering (self->opening_draft, recording_path)
                           : tierce_start_opening (self->opening_path, recording_path));
}

static void
locate_recording (TierceWindow *self)
{
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_OPEN,
                                      _ ("Locate Recording"),
                                      _ ("_Open"),
                                      self->opening_path,
                                      .filter_name = _ ("Recordings and Projects"),
                                      .filter = openable };

  tierce_choose_file (GTK_WIDGET (self), &request, open_with_recording, self);
}

static void
ask_for_recording (TierceWindow *self, const GError *error)
{
  AdwMessageDialog *dialog =
      tierce_question_new (GTK_WIDGET (self), _ ("Where Is the Recording?"), error->message);

  adw_message_dialog_add_response (dialog, "locate", _ ("_Locate…"));
  adw_message_dialog_set_default_response (dialog, "locate");
  g_signal_connect_swapped (dialog, "response::locate", G_CALLBACK (locate_recording), self);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* A transcription that nobody has touched can be made again, and is not worth a question. */
static void
settle (TierceProject *project)
{
  if (tierce_project_get_path (project) == NULL && tierce_project_get_n_steps (project) == 1
      && tierce_project_get_document (project)->score != NULL)
    tierce_project_set_saved (project, tierce_project_get_document (project), NULL);
}

static void
show_tune (TierceWindow *self)
{
  TierceProject *project = tierce_workspace_get_project (self->workspace);
  TierceViewport *viewport = tierce_workspace_get_viewport (self->workspace);
  const double rate = tierce_viewport_get_rate (viewport);
  const TierceSpan tune = { (gint64) ((self->tune_seconds[0] - TUNE_MARGIN_SECONDS) * rate),
                            (gint64) ((self->tune_seconds[1] + TUNE_MARGIN_SECONDS) * rate) };
  TierceView view = *tierce_viewport_get_view (viewport);

  view.page = TIERCE_PAGE_BELLS;
  if (self->tune_seconds[1] > self->tune_seconds[0])
    {
      view.selection = tune;
      view.visible = (TierceSpan){ tune.start - tierce_span_length (tune),
                                   tune.end + tierce_span_length (tune) };
    }
  tierce_viewport_set_view (viewport, &view);
  tierce_transport_seek (tierce_workspace_get_transport (self->workspace), tune.start);
  if (tierce_project_get_document (project)->score != NULL)
    return;

  TierceJob *job = tierce_project_start_transcribing (project, NULL);

  tierce_workspace_run (self->workspace, job, GTK_WIDGET (self), _ ("Could Not Transcribe"), NULL);
  g_signal_connect_object (job, "finished", G_CALLBACK (settle), project, G_CONNECT_SWAPPED);
}

static void
choose_example_organ (TierceWindow *self)
{
  g_autofree char *folder =
      g_path_get_dirname (tierce_workspace_get_document (self->workspace)->recording_path);
  g_autofree char *path = g_build_filename (folder, "organ.tierce-organ", NULL);

  tierce_organ_choice_open (path, FALSE);
}

static void
finish_opening (TierceWindow *self, TierceJob *job)
{
  if (job != self->opening)
    return;
  self->opening = NULL;
  tierce_window_update (self);
  if (tierce_job_is_cancelled (job))
    return;

  if (g_error_matches (tierce_job_get_error (job), TIERCE_ERROR, TIERCE_ERROR_NO_RECORDING))
    ask_for_recording (self, tierce_job_get_error (job));
  else if (tierce_report_job (GTK_WIDGET (self), job, _ ("Could Not Open the File")))
    {
      TierceView view;
      g_autoptr (TierceProject) project = tierce_finish_opening (job, &view);
      g_autoptr (TierceWorkspace) workspace = tierce_workspace_new (project, &view);

      tierce_window_set_workspace (self, workspace, self->opening_draft);
      if (self->opening_draft != NULL)
        g_clear_pointer (&self->opening_draft, tierce_draft_unref);
      else if (self->opening_path != NULL)
        tierce_recent_add (self->opening_path);
      else if (self->opening_sources == NULL && self->opening_example == TIERCE_EXAMPLE_ORGAN)
        choose_example_organ (self);
      if (self->tune_seconds[0] >= 0.0)
        show_tune (self);
    }
}

/* The open project stays until the new one is in, so a bad file costs the user nothing. */
static void
watch_opening (TierceWindow *self, TierceJob *job)
{
  if (self->opening != NULL)
    tierce_job_cancel (self->opening);
  if (self->workspace != NULL)
    tierce_transport_stop (tierce_workspace_get_transport (self->workspace));
  self->opening = job;
  self->is_listening = FALSE;
  g_signal_connect_object (job, "finished", G_CALLBACK (finish_opening), self, G_CONNECT_SWAPPED);
  tierce_window_update (self);
}

static void
start_opening (TierceWindow *self)
{
  g_clear_pointer (&self->opening_sources, g_strfreev);
  g_clear_pointer (&self->opening_draft, tierce_draft_unref);
  watch_opening (self, self->opening_path != NULL
                           ? tierce_start_opening (self->opening_path, NULL)
                           : tierce_start_opening_example (self->opening_example));
}

void
tierce_window_recover (TierceWindow *self, TierceDraft *draft)
{
  g_clear_pointer (&self->opening_path, g_free);
  g_clear_pointer (&self->opening_draft, tierce_draft_unref);
  self->opening_draft = tierce_draft_ref (draft);
  self->tune_seconds[0] = self->tune_seconds[1] = -1.0;
  open_with_recording (self, NULL);
}

void
tierce_window_open_at (TierceWindow *self, const char *path, double start_seconds,
                       double end_seconds)
{
  self->tune_seconds[0] = start_seconds;
  self->tune_seconds[1] = end_seconds;
  if (start_seconds >= 0.0 && self->opening == NULL && self->workspace != NULL
      && tierce_paths_are_same_file (
          path, tierce_workspace_get_document (self->workspace)->recording_path))
    {
      show_tune (self);
      return;
    }
  g_free (self->opening_path);
  self->opening_path = g_strdup (path);
  tierce_window_guard_changes (self, start_opening);
}

void
tierce_window_open (TierceWindow *self, const char *path)
{
  if (path == NULL || !tierce_organ_actions_can_open (path))
    {
      tierce_window_open_at (self, path, -1.0, -1.0);
      return;
    }
  gtk_widget_activate_action (GTK_WIDGET (self), "organs.open-path", "^ay", path);
  if (self->workspace == NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.listen", NULL);
  else
    gtk_widget_activate_action (adw_bin_get_child (self->editor_slot), "editor.show-page", "s",
                                tierce_pages[TIERCE_PAGE_ORGAN].name);
}

void
tierce_window_open_example (TierceWindow *self, TierceExample example)
{
  self->opening_example = example;
  tierce_window_open (self, NULL);
}

static void
open_chosen (gpointer window, const char *path)
{
  tierce_window_open (window, path);
}

void
tierce_window_choose_and_open (TierceWindow *self)
{
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_OPEN,
                                      _ ("Open"),
                                      _ ("_Open"),
                                      self->opening_path,
                                      .filter_name = _ ("Recordings and Projects"),
                                      .filter = openable };

  tierce_choose_file (GTK_WIDGET (self), &request, open_chosen, self);
}

static void
start_mixing (TierceWindow *self)
{
  g_clear_pointer (&self->opening_draft, tierce_draft_unref);
  g_clear_pointer (&self->opening_path, g_free);
  self->tune_seconds[0] = self->tune_seconds[1] = -1.0;
  watch_opening (self, tierce_start_opening_sources ((const char *const *) self->opening_sources));
}

void
tierce_window_open_sources (gpointer window, const char *const *paths)
{
  TierceWindow *self = window;

  g_strfreev (self->opening_sources);
  self->opening_sources = g_strdupv ((char **) paths);
  tierce_window_guard_changes (self, start_mixing);
}

void
tierce_window_choose_sources (TierceWindow *self)
{
  tierce_choose_recordings (GTK_WIDGET (self), _ ("Choose Two or More Source Files"), _ ("_Open"),
                            self->opening_path, tierce_window_open_sources, self);
}

static void
finish_saving (TierceWindow *self, TierceJob *job)
{
  const TierceWindowStep step = self->after_saving;

  self->after_saving = NULL;
  if (tierce_report_job (GTK_WIDGET (self), job, _ ("Could Not Save the Project"))
      && self->workspace != NULL)
    {
      const char *path = tierce_project_get_path (tierce_workspace_get_project (self->workspace));

      if (path != NULL)
        tierce_recent_add (path);
      /* Asks again only if there was an edit while the file was being written. */
      if (step != NULL)
        tierce_window_guard_changes (self, step);
    }
}

static void
save_to (gpointer window, const char *path)
{
  TierceWindow *self = window;
  TierceJob *job = tierce_project_start_saving (
      tierce_workspace_get_project (self->workspace),
      tierce_viewport_get_view (tierce_workspace_get_viewport (self->workspace)), path);

  g_signal_connect_object (job, "finished", G_CALLBACK (finish_saving), self, G_CONNECT_SWAPPED);
}

void
tierce_window_save (TierceWindow *self, gboolean choose_name)
{
  static const char *const filter[] = { "tierce", NULL };
  TierceProject *project = tierce_workspace_get_project (self->workspace);
  const char *path = tierce_project_get_path (project);

  tierce_finish_typing (GTK_WIDGET (self));
  if (path != NULL && !choose_name)
    {
      save_to (self, path);
      return;
    }

  g_autofree char *name = tierce_workspace_suggest_name (self->workspace, TIERCE_PROJECT_EXTENSION);
  const char *beside = tierce_workspace_suggest_place (self->workspace);
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SAVE,
                                      _ ("Save Project"),
                                      _ ("_Save"),
                                      beside,
                                      name,
                                      _ ("Tierce Projects"),
                                      filter };

  tierce_choose_file (GTK_WIDGET (self), &request, save_to, self);
}

static void
take_answer (TierceWindow *self, const char *response, GtkWindow *dialog)
{
  const TierceWindowStep step = self->after_saving;

  /* The step may destroy the window, which the dialog would still point to. */
  gtk_window_set_transient_for (dialog, NULL);
  self->is_asking = FALSE;
  if (g_str_equal (response, "save"))
    {
      tierce_window_save (self, FALSE);
      return;
    }
  self->after_saving = NULL;
  if (step != NULL && g_str_equal (response, "discard"))
    step (self);
}

void
tierce_window_guard_changes (TierceWindow *self, TierceWindowStep step)
{
  tierce_finish_typing (GTK_WIDGET (self));
  if (self->workspace == NULL
      || !tierce_project_is_modified (tierce_workspace_get_project (self->workspace)))
    {
      step (self);
      return;
    }
  self->after_saving = step;
  if (self->is_asking)
    return;

  self->is_asking = TRUE;
  tierce_ask_to_save (GTK_WIDGET (self), G_CALLBACK (take_answer));
}
