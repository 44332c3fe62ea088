#include "ui/organ/teach-window.h"

#include <glib/gi18n.h>

#include "core/organ/organ-file.h"
#include "ui/dialogs.h"
#include "ui/job-bar.h"
#include "ui/organ/choice.h"
#include "ui/organ/teach-steps.h"
#include "ui/widgets.h"

enum
{
  STOPS,
  SCALES,
  SUMMARY,
  N_STEPS
};

G_DECLARE_FINAL_TYPE (TierceTeachWindow, tierce_teach_window, TIERCE, TEACH_WINDOW,
                      AdwApplicationWindow)

struct _TierceTeachWindow
{
  AdwApplicationWindow parent_instance;
  TierceLesson *lesson;
  GtkWidget *steps[N_STEPS];
  char *import_path;
  gboolean closes_once_saved;
  gboolean keeps_draft; /* That of another day, which the user has not decided on. */

  GtkWidget *switcher;
  GtkBox *body;
  GtkStack *stack;
  TierceJobBar *job_bar;
};

G_DEFINE_FINAL_TYPE (TierceTeachWindow, tierce_teach_window, ADW_TYPE_APPLICATION_WINDOW)

static gboolean
is_at (TierceTeachWindow *self, int step)
{
  return gtk_stack_get_visible_child (self->stack) == self->steps[step];
}

static void
update (TierceTeachWindow *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const gboolean is_free = !tierce_lesson_is_busy (self->lesson);
  const gboolean has_stops = tierce_organ_get_n_stops (tierce_lesson_get_organ (self->lesson)) > 0;

  gtk_widget_set_sensitive (self->switcher, is_free && has_stops);
  gtk_widget_action_set_enabled (widget, "teach.go-on", is_free && has_stops);
  gtk_widget_action_set_enabled (widget, "teach.save", is_free && has_stops);
  gtk_widget_action_set_enabled (widget, "teach.finish", is_free && has_stops);
  gtk_widget_action_set_enabled (widget, "teach.undo", tierce_lesson_can_step (self->lesson, -1));
  gtk_widget_action_set_enabled (widget, "teach.redo", tierce_lesson_can_step (self->lesson, 1));
  tierce_job_bar_set_job (self->job_bar, tierce_lesson_get_job (self->lesson));
  if (!has_stops)
    gtk_stack_set_visible_child (self->stack, self->steps[STOPS]);
  else if (is_at (self, SCALES) && tierce_lesson_get_selected (self->lesson) < 0)
    tierce_lesson_select (self->lesson, MAX (tierce_lesson_find_untaught (self->lesson), 0));
}

static void
enter_step (TierceTeachWindow *self)
{
  if (!is_at (self, STOPS) && !tierce_teach_stops_apply (self->steps[STOPS]))
    {
      gtk_stack_set_visible_child (self->stack, self->steps[STOPS]);
      return;
    }
  if (is_at (self, SUMMARY))
    tierce_lesson_select (self->lesson, -1);
  update (self);
}

/* A stop that is picked from the summary is to be played again. */
static void
follow_selection (TierceTeachWindow *self)
{
  if (is_at (self, SUMMARY) && tierce_lesson_get_selected (self->lesson) >= 0)
    gtk_stack_set_visible_child (self->stack, self->steps[SCALES]);
  update (self);
}

static void
on_go_on (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceTeachWindow *self = TIERCE_TEACH_WINDOW (widget);

  if (!tierce_teach_stops_apply (self->steps[STOPS]))
    return;
  if (is_at (self, STOPS))
    tierce_lesson_select (self->lesson, -1);

  const int next = tierce_lesson_find_untaught (self->lesson);
  GtkWidget *step = self->steps[next >= 0 ? SCALES : SUMMARY];

  gtk_stack_set_visible_child (self->stack, step);
  tierce_lesson_select (self->lesson, next);
  gtk_widget_grab_focus (step);
}

static void
on_undo_or_redo (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_lesson_step (TIERCE_TEACH_WINDOW (widget)->lesson,
                      g_str_equal (name, "teach.undo") ? -1 : 1);
}

static void
close_now (TierceTeachWindow *self)
{
  g_signal_handlers_disconnect_by_data (self->stack, self);
  g_signal_handlers_disconnect_by_data (self->lesson, self);
  tierce_lesson_close (self->lesson, self->keeps_draft);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
finish_saving (TierceTeachWindow *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);

  if (!tierce_report_job (GTK_WIDGET (self), job, _ ("Could Not Save the Organ")))
    {
      /* The next try asks for another place. */
      tierce_lesson_forget_path (self->lesson);
      return;
    }
  tierce_lesson_set_saved (self->lesson, work->organ, work->path);
  tierce_organ_choice_set (work->organ, work->path);
  if (self->closes_once_saved)
    close_now (self);
  else
    tierce_show_toast (GTK_WIDGET (self), _ ("Organ saved"));
}

static void
save_to (gpointer window, const char *path)
{
  TierceLesson *lesson = TIERCE_TEACH_WINDOW (window)->lesson;

  tierce_lesson_run (lesson, tierce_start_saving_organ (tierce_lesson_get_organ (lesson), path),
                     G_CALLBACK (finish_saving), window);
}

static void
save (TierceTeachWindow *self, gboolean closes)
{
  static const char *const filter[] = { TIERCE_ORGAN_EXTENSION, NULL };

  if (!tierce_teach_stops_apply (self->steps[STOPS]))
    return;
  if (*tierce_organ_get_name (tierce_lesson_get_organ (self->lesson)) == '\0')
    tierce_lesson_rename (self->lesson, _ ("My Organ"));

  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *name =
      tierce_make_file_name (tierce_organ_get_name (tierce_lesson_get_organ (self->lesson)),
                             TIERCE_ORGAN_EXTENSION, taken);
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SAVE,
                                      _ ("Save Organ"),
                                      _ ("_Save"),
                                      NULL,
                                      name,
                                      _ ("Tierce Organs"),
                                      filter };

  self->closes_once_saved = closes;
  if (tierce_lesson_get_path (self->lesson) != NULL)
    save_to (self, tierce_lesson_get_path (self->lesson));
  else
    tierce_choose_file (GTK_WIDGET (self), &request, save_to, self);
}

static void
on_save (GtkWidget *widget, const char *name, GVariant *parameter)
{
  save (TIERCE_TEACH_WINDOW (widget), g_str_equal (name, "teach.finish"));
}

static void
take_answer (TierceTeachWindow *self, const char *response, GtkWindow *dialog)
{
  gtk_window_set_transient_for (dialog, NULL);
  if (g_str_equal (response, "save"))
    save (self, TRUE);
  else if (g_str_equal (response, "discard"))
    close_now (self);
}

static gboolean
tierce_teach_window_close_request (GtkWindow *window)
{
  TierceTeachWindow *self = TIERCE_TEACH_WINDOW (window);

  if (tierce_lesson_is_busy (self->lesson))
    tierce_show_message (GTK_WIDGET (self), _ ("Tierce Is Still at Work"),
                         _ ("Stop the recording, or cancel the work, and then close the window."));
  else if (tierce_lesson_is_modified (self->lesson)
           && tierce_organ_get_n_stops (tierce_lesson_get_organ (self->lesson)) > 0)
    tierce_ask_to_save (GTK_WIDGET (self), G_CALLBACK (take_answer));
  else
    close_now (self);
  return GDK_EVENT_STOP;
}

static void
begin (TierceTeachWindow *self)
{
  if (self->import_path != NULL)
    tierce_teach_stops_import (self->steps[STOPS], self->import_path);
}

static void
take_draft_answer (TierceTeachWindow *self, const char *response, GtkWindow *dialog)
{
  gtk_window_set_transient_for (dialog, NULL);
  self->keeps_draft = g_str_equal (response, "close");
  if (self->keeps_draft)
    close_now (self);
  else if (g_str_equal (response, "discard"))
    begin (self);
  else
    tierce_lesson_restore (self->lesson, g_object_get_data (G_OBJECT (dialog), "draft"));
}

static void
offer_draft (TierceTeachWindow *self, TierceJob *job)
{
  const TierceOrgan *draft = ((const TierceOrganWork *) tierce_job_get_data (job))->organ;

  if (draft == NULL || tierce_organ_get_n_stops (draft) == 0)
    {
      begin (self);
      return;
    }

  g_autofree char *body =
      g_strdup_printf (_ ("Tierce ended before “%s” was saved. Go on with it and save it, or "
                          "discard it, before you teach another."),
                       tierce_organ_get_name (draft));
  AdwMessageDialog *dialog =
      tierce_question_new (GTK_WIDGET (self), _ ("Go On with the Unfinished Organ?"), body);

  adw_message_dialog_add_responses (dialog, "discard", _ ("_Discard"), "restore", _ ("_Go On"),
                                    NULL);
  adw_message_dialog_set_default_response (dialog, "restore");
  adw_message_dialog_set_response_appearance (dialog, "restore", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full (G_OBJECT (dialog), "draft", tierce_organ_ref (draft),
                          (GDestroyNotify) tierce_organ_unref);
  g_signal_connect_object (dialog, "response", G_CALLBACK (take_draft_answer), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
tierce_teach_window_finalize (GObject *object)
{
  g_object_unref (TIERCE_TEACH_WINDOW (object)->lesson);
  g_free (TIERCE_TEACH_WINDOW (object)->import_path);
  G_OBJECT_CLASS (tierce_teach_window_parent_class)->finalize (object);
}

static void
tierce_teach_window_class_init (TierceTeachWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_teach_window_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = tierce_teach_window_close_request;
  g_type_ensure (TIERCE_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "teach-window.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceTeachWindow, switcher);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachWindow, body);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachWindow, job_bar);
  gtk_widget_class_install_action (widget_class, "teach.go-on", NULL, on_go_on);
  gtk_widget_class_install_action (widget_class, "teach.undo", NULL, on_undo_or_redo);
  gtk_widget_class_install_action (widget_class, "teach.redo", NULL, on_undo_or_redo);
  gtk_widget_class_install_action (widget_class, "teach.save", NULL, on_save);
  gtk_widget_class_install_action (widget_class, "teach.finish", NULL, on_save);

  tierce_widget_class_bind_keys (widget_class, GDK_KEY_s, 0, GDK_CONTROL_MASK, "teach.save");
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_w, 0, GDK_CONTROL_MASK, "window.close");
}

static void
tierce_teach_window_init (TierceTeachWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
tierce_teach_window_show (GtkWindow *parent, const TierceOrgan *organ, const char *path,
                          const char *import_path)
{
  static const char *const titles[N_STEPS] = { N_ ("1. Stops"), N_ ("2. Scales"),
                                               N_ ("3. Finish") };
  TierceTeachWindow *self =
      g_object_new (tierce_teach_window_get_type (), "application",
                    gtk_window_get_application (parent), "transient-for", parent, NULL);
  g_autoptr (TierceOrgan) first =
      organ != NULL ? tierce_organ_ref (organ) : tierce_organ_new (_ ("My Organ"));
  g_autofree char *draft_path = tierce_lesson_get_draft_path ();

  self->lesson = tierce_lesson_new (first, path);
  self->import_path = g_strdup (import_path);
  self->steps[STOPS] = tierce_teach_stops_new (self->lesson);
  self->steps[SCALES] = tierce_teach_scale_new (self->lesson);
  self->steps[SUMMARY] = tierce_teach_summary_new (self->lesson);
  for (int step = 0; step < N_STEPS; step++)
    gtk_stack_add_titled (self->stack, self->steps[step], NULL, _ (titles[step]));
  gtk_box_prepend (self->body, tierce_teach_list_new (self->lesson));
  g_signal_connect_swapped (self->stack, "notify::visible-child", G_CALLBACK (enter_step), self);
  g_signal_connect_swapped (self->lesson, "changed", G_CALLBACK (follow_selection), self);
  g_signal_connect_object (tierce_start_loading_organ (draft_path), "finished",
                           G_CALLBACK (offer_draft), self, G_CONNECT_SWAPPED);
  update (self);
  gtk_widget_grab_focus (self->steps[STOPS]);
  gtk_window_present (GTK_WINDOW (self));
}
