#include "ui/organ/live-view.h"

#include <glib/gi18n.h>

#include "core/organ/live.h"
#include "core/project/take.h"
#include "ui/dialogs.h"
#include "ui/job-bar.h"
#include "ui/organ/choice.h"
#include "ui/organ/full-screen.h"
#include "ui/organ/meter.h"
#include "ui/organ/no-organ.h"
#include "ui/organ/waterfall.h"
#include "ui/welcome.h"
#include "ui/widgets.h"

#define TAKE_KEY "tierce-take"

struct _TierceLiveView
{
  GtkBox parent_instance;
  TierceLive *live; /* From the first sound on. */
  gboolean is_recording;
  TierceRecording *take; /* Likewise. */
  GError *failure;       /* Of the organ; the meter has the microphone's. */
  char *kept_path;

  GtkMenuButton *organ_button;
  TierceMeter *meter;
  GtkWidget *record_button;
  AdwButtonContent *record_content;
  GtkStack *stack;
  TierceConsole *console;
  GtkLabel *caption;
  GtkWidget *trouble;
  GtkLabel *trouble_label;
  TierceWaterfall *waterfall;
  GtkWidget *kept_bar;
  GtkLabel *kept_label;
  TierceJobBar *job_bar;
};

G_DEFINE_FINAL_TYPE (TierceLiveView, tierce_live_view, GTK_TYPE_BOX)

static const char *
get_failure (TierceLiveView *self)
{
  return self->failure != NULL ? self->failure->message : tierce_meter_get_failure (self->meter);
}

static void
update (TierceLiveView *self)
{
  const TierceOrgan *organ = tierce_console_get_organ (self->console);
  const char *failure = get_failure (self);
  g_autofree char *length =
      tierce_format_time (self->take != NULL ? tierce_recording_get_seconds (self->take) : 0.0, 0);
  g_autofree char *stop_label = g_strdup_printf (_ ("Stop _Recording %s"), length);
  g_autofree char *recording = g_strdup_printf (_ ("● Recording %s"), length);

  gtk_stack_set_visible_child_name (self->stack, organ != NULL ? "console" : "none");
  gtk_widget_set_visible (self->trouble, failure != NULL);
  gtk_label_set_label (self->trouble_label, failure != NULL ? failure : "");
  gtk_label_set_label (self->caption, failure != NULL      ? failure
                                      : self->is_recording ? recording
                                      : organ != NULL      ? tierce_organ_get_name (organ)
                                                           : "");
  adw_button_content_set_label (self->record_content,
                                self->is_recording ? stop_label : _ ("_Record"));
  adw_button_content_set_icon_name (self->record_content, self->is_recording
                                                              ? "media-playback-stop-symbolic"
                                                              : "media-record-symbolic");
  tierce_widget_set_label (self->record_button,
                           self->is_recording ? _ ("Stop Recording") : _ ("Record"));
  tierce_widget_set_css_class (self->record_button, "destructive-action", self->is_recording);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "live.record",
                                 organ != NULL && failure == NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "live.full-screen", organ != NULL);
}

static void keep (TierceLiveView *self, const TierceRecording *take, const TierceOrgan *organ,
                  const char *path);

static void
keep_at (gpointer job, const char *path)
{
  const TierceOrganWork *work = tierce_job_get_data (job);

  keep (g_object_get_data (job, TAKE_KEY), work->recording, work->organ, path);
}

static void
choose_another_place (TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);
  g_autofree char *name =
      g_filename_display_basename (work->path != NULL ? work->path : "take" TIERCE_TAKE_EXTENSION);
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_SAVE, _ ("Save Take"), _ ("_Save"),
                                      .name = name };

  tierce_choose_file (g_object_get_data (G_OBJECT (job), TAKE_KEY), &request, keep_at, job);
}

static void
finish_keeping (TierceLiveView *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);

  tierce_job_bar_set_job (self->job_bar, NULL);
  if (tierce_job_get_error (job) != NULL)
    {
      AdwMessageDialog *dialog = tierce_question_new (
          GTK_WIDGET (self), _ ("Could Not Keep the Take"), tierce_job_get_error (job)->message);

      g_object_set_data (G_OBJECT (job), TAKE_KEY, self);
      g_object_set_data_full (G_OBJECT (dialog), TAKE_KEY, g_object_ref (job), g_object_unref);
      adw_message_dialog_add_response (dialog, "save", _ ("_Save Elsewhere…"));
      adw_message_dialog_set_default_response (dialog, "save");
      g_signal_connect_swapped (dialog, "response::save", G_CALLBACK (choose_another_place), job);
      gtk_window_present (GTK_WINDOW (dialog));
      return;
    }
  g_free (self->kept_path);
  self->kept_path = tierce_take_get_project_path (work->path);

  g_autofree char *name = g_filename_display_name (self->kept_path);
  g_autofree char *text = g_strdup_printf (_ ("The take and its stops are kept in %s"), name);

  gtk_label_set_text (self->kept_label, text);
  gtk_widget_show (self->kept_bar);
  tierce_recent_add (self->kept_path);
}

static void
keep (TierceLiveView *self, const TierceRecording *take, const TierceOrgan *organ, const char *path)
{
  TierceJob *job = tierce_start_keeping_take (take, organ, path);

  tierce_job_bar_set_job (self->job_bar, job);
  g_signal_connect_object (job, "finished", G_CALLBACK (finish_keeping), self, G_CONNECT_SWAPPED);
}

static void
end_take (TierceLiveView *self)
{
  g_autoptr (TierceRecording) take = g_steal_pointer (&self->take);

  self->is_recording = FALSE;
  if (take != NULL && tierce_recording_get_n_frames (take) > 0)
    keep (self, take, tierce_console_get_organ (self->console), NULL);
}

/* Whatever cuts the sound off, the take so far is kept. */
static void
start_over (TierceLiveView *self)
{
  end_take (self);
  g_clear_pointer (&self->live, tierce_live_free);
  g_clear_error (&self->failure);
  tierce_console_set_organ (self->console, tierce_organ_choice_get_organ ());
  tierce_console_light (self->console, &(TierceLamps){ 0 });
  update (self);
}

static void
take_sound (TierceLiveView *self, const GArray *block)
{
  const TierceOrgan *organ = tierce_console_get_organ (self->console);
  const guint rate = tierce_meter_get_rate (self->meter);
  const float *samples = (const float *) block->data;
  g_autoptr (GError) error = NULL;
  TierceLamps lamps;

  tierce_waterfall_add (self->waterfall, samples, block->len, rate);
  if (organ == NULL || self->failure != NULL)
    return;
  if (self->live == NULL)
    self->live = tierce_live_new (organ, rate);
  tierce_live_feed (self->live, samples, block->len);
  tierce_live_get_lamps (self->live, &lamps, &self->failure);
  tierce_console_light (self->console, &lamps);

  if (self->is_recording && self->take == NULL)
    self->take = tierce_recording_new (rate, 1);
  if (self->is_recording && !tierce_recording_append (self->take, samples, block->len, &error))
    {
      end_take (self);
      tierce_show_message (GTK_WIDGET (self), _ ("The Recording Has Stopped"), error->message);
    }
  update (self);
}

static void
on_record (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceLiveView *self = TIERCE_LIVE_VIEW (widget);

  if (self->is_recording)
    end_take (self);
  else
    self->is_recording = TRUE;
  gtk_widget_hide (self->kept_bar);
  update (self);
}

static void
on_retry (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_meter_retry (TIERCE_LIVE_VIEW (widget)->meter);
}

/* The one key to be found from the bench does the one thing that can be done. */
static void
on_space (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_widget_activate_action (
      widget, get_failure (TIERCE_LIVE_VIEW (widget)) != NULL ? "live.retry" : "live.record", NULL);
}

static void
on_full_screen (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_full_screen_show (TIERCE_LIVE_VIEW (widget)->console, TIERCE_LIVE_VIEW (widget)->caption,
                           "live.space");
}

static void
on_open_take (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_widget_activate_action (widget, "win.open-path", "^ay", TIERCE_LIVE_VIEW (widget)->kept_path);
}

static void
tierce_live_view_finalize (GObject *object)
{
  g_free (TIERCE_LIVE_VIEW (object)->kept_path);
  G_OBJECT_CLASS (tierce_live_view_parent_class)->finalize (object);
}

static void
tierce_live_view_class_init (TierceLiveViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_live_view_finalize;
  g_type_ensure (TIERCE_TYPE_CONSOLE);
  g_type_ensure (TIERCE_TYPE_JOB_BAR);
  g_type_ensure (TIERCE_TYPE_METER);
  g_type_ensure (TIERCE_TYPE_NO_ORGAN);
  g_type_ensure (TIERCE_TYPE_WATERFALL);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "live-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, organ_button);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, meter);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, record_button);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, record_content);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, stack);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, console);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, caption);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, trouble);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, trouble_label);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, waterfall);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, kept_bar);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, kept_label);
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, job_bar);
  gtk_widget_class_bind_template_callback (widget_class, start_over);
  gtk_widget_class_bind_template_callback (widget_class, take_sound);
  gtk_widget_class_install_action (widget_class, "live.record", NULL, on_record);
  gtk_widget_class_install_action (widget_class, "live.retry", NULL, on_retry);
  gtk_widget_class_install_action (widget_class, "live.space", NULL, on_space);
  gtk_widget_class_install_action (widget_class, "live.full-screen", NULL, on_full_screen);
  gtk_widget_class_install_action (widget_class, "live.open-take", NULL, on_open_take);
}

static void
tierce_live_view_init (TierceLiveView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_organ_choice_attach (self->organ_button);
  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (start_over), self,
                           G_CONNECT_SWAPPED);
  start_over (self);
}
