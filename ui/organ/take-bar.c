#include "ui/organ/take-bar.h"

#include <glib/gi18n.h>

#include "core/project/organ-jobs.h"
#include "core/project/take.h"
#include "ui/dialogs.h"
#include "ui/job-bar.h"
#include "ui/welcome.h"
#include "ui/widgets.h"

/* The key under which a job carries the spool of its take. */
#define SPOOL "spool"

struct _TierceTakeBar
{
  GtkBox parent_instance;
  GPtrArray *running; /* Jobs. */
  GPtrArray *failed;  /* Jobs that wrote nothing, and hold their takes. */
  char *kept_path;
  gboolean closes_window;

  GtkLabel *label;
  TierceJobBar *job_bar;
  GtkWidget *open_button;
  GtkWidget *save_button;
};

G_DEFINE_FINAL_TYPE (TierceTakeBar, tierce_take_bar, GTK_TYPE_BOX)

const char *
tierce_take_bar_get_news (TierceTakeBar *self)
{
  if (self->failed->len > 0)
    return _ ("A take is not saved");
  if (self->running->len > 0)
    return _ ("Keeping the take…");
  return self->kept_path != NULL ? _ ("The take is kept") : "";
}

static void
update (TierceTakeBar *self)
{
  const gboolean is_safe = self->running->len == 0 && self->failed->len == 0;
  g_autofree char *name = g_filename_display_name (self->kept_path != NULL ? self->kept_path : "");
  g_autofree char *place = g_strdup_printf (g_str_has_suffix (name, TIERCE_TAKE_EXTENSION)
                                                ? _ ("The take is kept, without its stops, in %s")
                                                : _ ("The take and its stops are kept in %s"),
                                            name);

  gtk_widget_set_visible (GTK_WIDGET (self), !is_safe || self->kept_path != NULL);
  gtk_label_set_text (self->label, is_safe                 ? place
                                   : self->failed->len > 0 ? tierce_take_bar_get_news (self)
                                                           : "");
  tierce_job_bar_set_job (self->job_bar, self->running->len > 0 ? self->running->pdata[0] : NULL);
  gtk_widget_set_visible (self->open_button, is_safe);
  gtk_widget_set_visible (self->save_button, self->failed->len > 0);
  tierce_widget_set_css_class (GTK_WIDGET (self), "advice", self->failed->len > 0);
  tierce_widget_set_css_class (GTK_WIDGET (self), "outdated", self->failed->len == 0);
  if (is_safe && self->closes_window)
    {
      self->closes_window = FALSE;
      gtk_window_close (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))));
    }
}

static void finish (TierceTakeBar *self, TierceJob *job);

static void
watch (TierceTakeBar *self, TierceJob *job, TierceSpool *spool)
{
  g_object_set_data_full (G_OBJECT (job), SPOOL, spool, (GDestroyNotify) tierce_spool_unref);
  g_ptr_array_add (self->running, job);
  g_signal_connect_object (job, "finished", G_CALLBACK (finish), self, G_CONNECT_SWAPPED);
  update (self);
}

static void
try_again (gpointer user_data, const char *path)
{
  TierceTakeBar *self = user_data;
  g_autoptr (TierceJob) failed = g_ptr_array_steal_index (self->failed, 0);
  const TierceOrganWork *work = tierce_job_get_data (failed);

  watch (self, tierce_start_keeping_take (work->recording, work->organ, path),
         g_object_steal_data (G_OBJECT (failed), SPOOL));
}

static void
take_answer (TierceTakeBar *self, const char *response, GtkWindow *dialog)
{
  g_autofree char *name = g_strconcat (_ ("Organ"), TIERCE_TAKE_EXTENSION, NULL);
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SAVE, _ ("Save Take"), _ ("_Save"),
                                      .name = name };

  gtk_window_set_transient_for (dialog, NULL);
  if (self->failed->len == 0)
    return;
  if (g_str_equal (response, "discard"))
    {
      tierce_spool_remove (g_object_get_data (self->failed->pdata[0], SPOOL));
      g_ptr_array_remove_index (self->failed, 0);
    }
  else
    self->closes_window = FALSE;
  if (g_str_equal (response, "save"))
    tierce_choose_file (GTK_WIDGET (self), &request, try_again, self);
  update (self);
}

static void
ask_where (TierceTakeBar *self)
{
  AdwMessageDialog *dialog =
      tierce_question_new (GTK_WIDGET (self), _ ("The Take Is Not Saved"),
                           tierce_job_get_error (self->failed->pdata[0])->message);

  adw_message_dialog_add_responses (dialog, "discard", _ ("_Discard"), "save",
                                    _ ("_Save Elsewhere…"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", G_CALLBACK (take_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
finish (TierceTakeBar *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);

  g_ptr_array_remove (self->running, job);
  if (work->kept_path == NULL)
    {
      g_ptr_array_add (self->failed, g_object_ref (job));
      if (self->failed->len == 1)
        ask_where (self);
    }
  else
    {
      tierce_spool_remove (g_object_get_data (G_OBJECT (job), SPOOL));
      g_free (self->kept_path);
      self->kept_path = g_strdup (work->kept_path);
      tierce_recent_add (self->kept_path);
      if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
        tierce_show_toast (GTK_WIDGET (self),
                           _ ("The take is kept, and is among the recent files"));
    }
  update (self);
}

void
tierce_take_bar_keep (TierceTakeBar *self, const TierceRecording *take, TierceSpool *spool,
                      const TierceOrgan *organ)
{
  watch (self, tierce_start_keeping_take (take, organ, NULL), spool);
}

void
tierce_take_bar_dismiss (TierceTakeBar *self)
{
  g_clear_pointer (&self->kept_path, g_free);
  update (self);
}

gboolean
tierce_take_bar_may_close (TierceTakeBar *self)
{
  self->closes_window = self->running->len > 0 || self->failed->len > 0;
  if (self->failed->len > 0)
    ask_where (self);
  return !self->closes_window;
}

static void
open_take (TierceTakeBar *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.open-path", "^ay", self->kept_path);
}

static void
tierce_take_bar_finalize (GObject *object)
{
  TierceTakeBar *self = TIERCE_TAKE_BAR (object);

  g_ptr_array_unref (self->running);
  g_ptr_array_unref (self->failed);
  g_free (self->kept_path);
  G_OBJECT_CLASS (tierce_take_bar_parent_class)->finalize (object);
}

static void
tierce_take_bar_class_init (TierceTakeBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_take_bar_finalize;
  g_type_ensure (TIERCE_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "take-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceTakeBar, label);
  gtk_widget_class_bind_template_child (widget_class, TierceTakeBar, job_bar);
  gtk_widget_class_bind_template_child (widget_class, TierceTakeBar, open_button);
  gtk_widget_class_bind_template_child (widget_class, TierceTakeBar, save_button);
  gtk_widget_class_bind_template_callback (widget_class, open_take);
  gtk_widget_class_bind_template_callback (widget_class, ask_where);
}

static void
tierce_take_bar_init (TierceTakeBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->running = g_ptr_array_new ();
  self->failed = g_ptr_array_new_with_free_func (g_object_unref);
}
