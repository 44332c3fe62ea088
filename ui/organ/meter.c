#include "ui/organ/meter.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/audio/microphone.h"
#include "ui/device-menu.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

#define POLL_MILLISECONDS 50
#define RANGE_DB 60.0
#define FALL_DB 1.5 /* At each poll. */
#define WARNING_MICROSECONDS ((gint64) 3 * G_USEC_PER_SEC)

struct _TierceMeter
{
  GtkBox parent_instance;
  TierceMicrophone *microphone;
  GArray *samples;
  GError *failure;
  guint poll_source;
  guint inhibit_cookie;
  gint64 clipped_at;
  gint64 heard_at;

  GtkMenuButton *device_button;
  GtkLevelBar *bar;
  GtkLabel *warning;
};

enum
{
  SOUND,
  INTERRUPTED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (TierceMeter, tierce_meter, GTK_TYPE_BOX)

static GtkApplication *
get_application (void)
{
  return GTK_APPLICATION (g_application_get_default ());
}

static void
stop (TierceMeter *self)
{
  g_clear_handle_id (&self->poll_source, g_source_remove);
  g_clear_pointer (&self->microphone, tierce_microphone_close);
  if (self->inhibit_cookie != 0)
    gtk_application_uninhibit (get_application (), self->inhibit_cookie);
  self->inhibit_cookie = 0;
  gtk_level_bar_set_value (self->bar, 0.0);
  gtk_label_set_text (self->warning, "");
  g_signal_emit (self, signals[INTERRUPTED], 0);
}

static void
show_level (TierceMeter *self, float peak)
{
  const gint64 now = g_get_monotonic_time ();
  const double level = 1.0 + 20.0 * log10 (fmax (peak, 1e-9)) / RANGE_DB;
  const double fallen = gtk_level_bar_get_value (self->bar) - FALL_DB / RANGE_DB;

  if (peak >= TIERCE_CLIPPING_AMPLITUDE)
    self->clipped_at = now;
  if (peak > 0.0f)
    self->heard_at = now;
  gtk_level_bar_set_value (self->bar, CLAMP (fmax (level, fallen), 0.0, 1.0));

  const char *warning =
      now - self->clipped_at < WARNING_MICROSECONDS ? _ ("Too loud: turn the input down")
      : now - self->heard_at > WARNING_MICROSECONDS ? _ ("No signal: is the input muted?")
                                                    : "";

  if (!g_str_equal (warning, gtk_label_get_text (self->warning)))
    gtk_label_set_text (self->warning, warning);
}

static gboolean
poll_microphone (gpointer user_data)
{
  TierceMeter *self = user_data;
  float peak = 0.0f;

  if (!tierce_microphone_read (self->microphone, self->samples, &peak, &self->failure))
    {
      self->poll_source = 0;
      stop (self);
      return G_SOURCE_REMOVE;
    }
  show_level (self, peak);
  if (self->samples->len > 0)
    g_signal_emit (self, signals[SOUND], 0, self->samples);
  return G_SOURCE_CONTINUE;
}

void
tierce_meter_retry (TierceMeter *self)
{
  g_autofree char *name = g_settings_get_string (tierce_preferences_get (), "input-device");

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  g_clear_error (&self->failure);
  stop (self);
  self->microphone = tierce_microphone_open (name);
  self->heard_at = g_get_monotonic_time ();
  self->clipped_at = self->heard_at - WARNING_MICROSECONDS;
  self->poll_source = g_timeout_add (POLL_MILLISECONDS, poll_microphone, self);
  /* An organist's hands are elsewhere for a long time. */
  self->inhibit_cookie = gtk_application_inhibit (
      get_application (), GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
      GTK_APPLICATION_INHIBIT_IDLE, _ ("Listening to an organ"));
}

guint
tierce_meter_get_rate (TierceMeter *self)
{
  return tierce_microphone_get_rate (self->microphone);
}

const char *
tierce_meter_get_warning (TierceMeter *self)
{
  return gtk_label_get_text (self->warning);
}

const char *
tierce_meter_get_failure (TierceMeter *self)
{
  return self->failure != NULL ? self->failure->message : NULL;
}

static void
tierce_meter_finalize (GObject *object)
{
  g_array_unref (TIERCE_METER (object)->samples);
  g_clear_error (&TIERCE_METER (object)->failure);
  G_OBJECT_CLASS (tierce_meter_parent_class)->finalize (object);
}

static void
tierce_meter_class_init (TierceMeterClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_meter_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "meter.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceMeter, device_button);
  gtk_widget_class_bind_template_child (widget_class, TierceMeter, bar);
  gtk_widget_class_bind_template_child (widget_class, TierceMeter, warning);
  signals[SOUND] = g_signal_new ("sound", TIERCE_TYPE_METER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[INTERRUPTED] = g_signal_new ("interrupted", TIERCE_TYPE_METER, G_SIGNAL_RUN_LAST, 0, NULL,
                                       NULL, NULL, G_TYPE_NONE, 0);
}

static void
tierce_meter_init (TierceMeter *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->samples = g_array_new (FALSE, FALSE, sizeof (float));
  tierce_device_menu_attach (self->device_button, TIERCE_DIRECTION_INPUT);
  g_signal_connect_after (self, "map", G_CALLBACK (tierce_meter_retry), NULL);
  g_signal_connect (self, "unmap", G_CALLBACK (stop), NULL);
  g_signal_connect_object (tierce_preferences_get (), "changed::input-device",
                           G_CALLBACK (tierce_meter_retry), self, G_CONNECT_SWAPPED);
}
