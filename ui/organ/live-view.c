#include "ui/organ/live-view.h"

#include <glib/gi18n.h>

#include "core/organ/live.h"
#include "ui/dialogs.h"
#include "ui/organ/choice.h"
#include "ui/organ/full-screen.h"
#include "ui/organ/meter.h"
#include "ui/organ/no-organ.h"
#include "ui/organ/take-bar.h"
#include "ui/organ/waterfall.h"
#include "ui/widgets.h"

struct _TierceLiveView
{
  GtkBox parent_instance;
  TierceLive *live; /* From the first sound on. */
  gboolean is_recording;
  TierceRecording *take; /* Likewise. */
  TierceSpool *spool;    /* Of the take. */
  GError *failure;       /* Of the organ; the meter has the microphone's. */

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
  GtkButton *trouble_button;
  TierceTakeBar *take_bar;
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
  g_autofree char *caption =
      g_strjoin ("    ", self->is_recording ? recording : tierce_take_bar_get_news (self->take_bar),
                 tierce_meter_get_warning (self->meter), NULL);

  gtk_stack_set_visible_child_name (self->stack, organ != NULL ? "console" : "none");
  gtk_widget_set_visible (self->trouble, failure != NULL);
  gtk_label_set_label (self->trouble_label, failure != NULL ? failure : "");
  gtk_button_set_label (self->trouble_button,
                        self->failure != NULL ? _ ("_Teach It…") : _ ("_Try Again"));
  gtk_label_set_label (self->caption, failure != NULL ? failure : g_strstrip (caption));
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

static void
end_take (TierceLiveView *self)
{
  g_autoptr (TierceRecording) take = g_steal_pointer (&self->take);
  g_autoptr (TierceSpool) spool = g_steal_pointer (&self->spool);

  self->is_recording = FALSE;
  if (take != NULL && tierce_recording_get_n_frames (take) > 0)
    tierce_take_bar_keep (self->take_bar, take, g_steal_pointer (&spool),
                          tierce_console_get_organ (self->console));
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
follow_choice (TierceLiveView *self)
{
  if (tierce_organ_choice_get_organ () != tierce_console_get_organ (self->console))
    start_over (self);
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
    {
      self->take = tierce_recording_new (rate, 1);
      self->spool = tierce_spool_new (rate);
    }
  if (self->is_recording)
    tierce_spool_feed (self->spool, samples, block->len);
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
  tierce_take_bar_dismiss (self->take_bar);
  update (self);
}

static void
on_retry (GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (TIERCE_LIVE_VIEW (widget)->failure != NULL)
    gtk_widget_activate_action (widget, "organs.change", NULL);
  else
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
                           "space|r", "live.space");
}

gboolean
tierce_live_view_may_close (TierceLiveView *self)
{
  end_take (self);
  update (self);
  return tierce_take_bar_may_close (self->take_bar);
}

static void
tierce_live_view_class_init (TierceLiveViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (TIERCE_TYPE_CONSOLE);
  g_type_ensure (TIERCE_TYPE_TAKE_BAR);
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
  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, trouble_button);

  gtk_widget_class_bind_template_child (widget_class, TierceLiveView, take_bar);
  gtk_widget_class_bind_template_callback (widget_class, start_over);
  gtk_widget_class_bind_template_callback (widget_class, take_sound);
  gtk_widget_class_install_action (widget_class, "live.record", NULL, on_record);
  gtk_widget_class_install_action (widget_class, "live.retry", NULL, on_retry);
  gtk_widget_class_install_action (widget_class, "live.space", NULL, on_space);
  gtk_widget_class_install_action (widget_class, "live.full-screen", NULL, on_full_screen);
}

static void
tierce_live_view_init (TierceLiveView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_organ_choice_attach (self->organ_button);
  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (follow_choice), self,
                           G_CONNECT_SWAPPED);
  start_over (self);
}
