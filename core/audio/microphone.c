#include "core/audio/microphone.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>

#include "core/audio/device.h"
#include "core/base/error.h"

#define WANTED_RATE 48000
#define RING_SAMPLES (1 << 20)
#define WATCH_MICROSECONDS 50000
#define OPENING_MICROSECONDS ((gint64) 10 * G_USEC_PER_SEC)

/* The thread has a reference too, since a device that hangs may keep it for ever. */
struct _TierceMicrophone
{
  char *name;
  gint64 opened_at;
  atomic_bool is_closed;
  atomic_uint rate;
  _Atomic (GError *) error;
  _Atomic float peak;

  float *ring;
  atomic_size_t n_written;
  atomic_size_t n_read;
};

static atomic_uint n_threads;

static void
clear_microphone (gpointer data)
{
  TierceMicrophone *self = data;

  if (self->error != NULL)
    g_error_free (self->error);
  g_free (self->name);
  g_free (self->ring);
}

static void
take (gpointer user_data, float *samples, gsize n_frames, guint n_channels)
{
  TierceMicrophone *self = user_data;
  const gsize start = self->n_written;
  const gsize count = MIN (n_frames, RING_SAMPLES - (start - self->n_read));
  float peak = 0.0f;

  for (gsize i = 0; i < count; i++)
    {
      float sum = 0.0f;

      for (guint c = 0; c < n_channels; c++)
        {
          sum += samples[i * n_channels + c];
          peak = fmaxf (peak, fabsf (samples[i * n_channels + c]));
        }
      self->ring[(start + i) % RING_SAMPLES] = isfinite (sum) ? sum / (float) n_channels : 0.0f;
    }
  if (peak > self->peak)
    self->peak = peak;
  self->n_written = start + count;
}

static gpointer
tend (gpointer data)
{
  TierceMicrophone *self = data;
  GError *error = NULL;
  TierceDevice *device =
      tierce_device_open (TIERCE_DIRECTION_INPUT, self->name, WANTED_RATE, take, self, &error);

  if (device != NULL)
    self->rate = tierce_device_get_rate (device);
  while (device != NULL && !self->is_closed && tierce_device_check (device, &error))
    g_usleep (WATCH_MICROSECONDS);
  /* Told first, because closing a lost device can hang. */
  self->error = error;
  if (device != NULL)
    tierce_device_close (device);
  g_atomic_rc_box_release_full (self, clear_microphone);
  n_threads--;
  return NULL;
}

TierceMicrophone *
tierce_microphone_open (const char *name)
{
  TierceMicrophone *self = g_atomic_rc_box_new0 (TierceMicrophone);

  self->name = g_strdup (name);
  self->opened_at = g_get_monotonic_time ();
  self->ring = g_new (float, RING_SAMPLES);
  n_threads++;
  g_thread_unref (g_thread_new ("microphone", tend, g_atomic_rc_box_acquire (self)));
  return self;
}

void
tierce_microphone_close (TierceMicrophone *self)
{
  self->is_closed = TRUE;
  g_atomic_rc_box_release_full (self, clear_microphone);
}

gboolean
tierce_microphone_read (TierceMicrophone *self, GArray *samples, float *peak, GError **error)
{
  const gsize start = self->n_read;
  const gsize count = self->rate != 0 ? self->n_written - start : 0;
  const float loudest = atomic_exchange (&self->peak, 0.0f);

  g_array_set_size (samples, (guint) count);
  for (gsize i = 0; i < count; i++)
    g_array_index (samples, float, i) = self->ring[(start + i) % RING_SAMPLES];
  self->n_read = start + count;
  if (peak != NULL)
    *peak = loudest;

  if (self->error != NULL)
    {
      g_propagate_error (error, g_error_copy (self->error));
      return FALSE;
    }
  return self->rate != 0 || g_get_monotonic_time () - self->opened_at < OPENING_MICROSECONDS
         || tierce_fail (error, TIERCE_ERROR_DEVICE,
                         _ ("The microphone does not answer. Check it, and try again."));
}

guint
tierce_microphone_get_rate (const TierceMicrophone *self)
{
  return self->rate;
}

void
tierce_microphones_wait (void)
{
  const gint64 deadline = g_get_monotonic_time () + G_USEC_PER_SEC;

  while (n_threads > 0 && g_get_monotonic_time () < deadline)
    g_usleep (WATCH_MICROSECONDS / 10);
}
