#include "core/audio/device.h"

#include <dlfcn.h>
#include <glib/gi18n.h>
#include <portaudio.h>
#include <stdatomic.h>
#ifdef __linux__
#include <alsa/asoundlib.h>
#endif

#include "core/base/error.h"

/* Long enough to ride out a busy machine, short enough for a solo button to feel direct. */
#define LATENCY_SECONDS 0.08
#define INPUT_LATENCY_SECONDS 0.04
#define STALL_MICROSECONDS ((gint64) 3 * G_USEC_PER_SEC)

struct _TierceDevice
{
  PaStream *stream;
  TierceDirection direction;
  TierceDeviceFunc func;
  gpointer user_data;
  guint rate;
  guint n_channels;
  double latency_seconds;
  gboolean failed;
  atomic_uint n_calls;
  atomic_uint n_dropouts;
  guint n_calls_seen;
  gint64 seen_at;
};

/* PortAudio is not thread-safe. It lists the devices when its count of users leaves zero. */
G_LOCK_DEFINE_STATIC (portaudio);

#ifdef __linux__
static void
ignore_alsa (const char *file, int line, const char *function, int code, const char *format, ...)
{
}
#endif

static void
ignore_jack (const char *message)
{
}

static PaError
initialise (void)
{
  void (*set_jack_handler) (void (*) (const char *)) =
      dlsym (RTLD_DEFAULT, "jack_set_error_function");

  /* Probing makes ALSA and JACK complain of everything that the machine lacks. */
#ifdef __linux__
  snd_lib_error_set_handler (ignore_alsa);
  /* PortAudio 19.6 aborts if ALSA's configuration names no device at all. */
  if (snd_config_update () < 0 || snd_config_search (snd_config, "pcm", NULL) < 0)
    return paDeviceUnavailable;
#endif
  if (set_jack_handler != NULL)
    set_jack_handler (ignore_jack);
  return Pa_Initialize ();
}

static int
count_channels (PaDeviceIndex index, TierceDirection direction)
{
  const PaDeviceInfo *info = Pa_GetDeviceInfo (index);

  return direction == TIERCE_DIRECTION_INPUT ? info->maxInputChannels : info->maxOutputChannels;
}

GStrv
tierce_device_list (TierceDirection direction)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  G_LOCK (portaudio);
  if (initialise () == paNoError)
    {
      for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount (); i++)
        if (count_channels (i, direction) > 0
            && g_utf8_validate (Pa_GetDeviceInfo (i)->name, -1, NULL))
          g_strv_builder_add (names, Pa_GetDeviceInfo (i)->name);
      Pa_Terminate ();
    }
  G_UNLOCK (portaudio);
  return g_strv_builder_end (names);
}

static PaDeviceIndex
find_named (TierceDirection direction, const char *name)
{
  for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount (); i++)
    if (count_channels (i, direction) > 0 && g_strcmp0 (Pa_GetDeviceInfo (i)->name, name) == 0)
      return i;
  return paNoDevice;
}

static PaDeviceIndex
find_device (TierceDirection direction, const char *name, GError **error)
{
  const gboolean is_input = direction == TIERCE_DIRECTION_INPUT;
  PaDeviceIndex index = find_named (direction, name);

  if (index == paNoDevice && is_input && name != NULL && *name != '\0')
    {
      tierce_fail (error, TIERCE_ERROR_DEVICE,
                   _ ("The input “%s” is not there. Plug it in, or choose another."), name);
      return paNoDevice;
    }
  /* ALSA's "default" leads to the desktop's sound server. */
  if (index == paNoDevice)
    index = find_named (direction, "default");
  if (index == paNoDevice)
    index = is_input ? Pa_GetDefaultInputDevice () : Pa_GetDefaultOutputDevice ();
  if (index == paNoDevice)
    tierce_fail (error, TIERCE_ERROR_DEVICE, "%s",
                 is_input ? _ ("No microphone was found. Plug one in, and try again.")
                          : _ ("There is no sound because no output device was found."));
  return index;
}

static int
call (const void *input, void *output, unsigned long n_frames, const PaStreamCallbackTimeInfo *time,
      PaStreamCallbackFlags flags, void *user_data)
{
  TierceDevice *self = user_data;

  self->func (self->user_data, output != NULL ? output : (float *) input, n_frames,
              self->n_channels);
  self->n_dropouts += (flags & (paOutputUnderflow | paInputOverflow)) != 0;
  self->n_calls++;
  return paContinue;
}

static gboolean
start_stream (TierceDevice *self, const char *name, GError **error)
{
  const gboolean is_input = self->direction == TIERCE_DIRECTION_INPUT;
  const PaDeviceIndex index = find_device (self->direction, name, error);

  if (index == paNoDevice)
    return FALSE;

  const PaDeviceInfo *info = Pa_GetDeviceInfo (index);
  const PaStreamParameters parameters = {
    index, MIN (count_channels (index, self->direction), 2), paFloat32,
    is_input ? MAX (info->defaultLowInputLatency, INPUT_LATENCY_SECONDS)
             : MAX (info->defaultLowOutputLatency, LATENCY_SECONDS),
    NULL
  };
  const PaStreamParameters *input = is_input ? &parameters : NULL;
  const PaStreamParameters *output = is_input ? NULL : &parameters;

  self->n_channels = (guint) parameters.channelCount;
  if (Pa_IsFormatSupported (input, output, self->rate) != paFormatIsSupported)
    self->rate = (guint) info->defaultSampleRate;

  PaError status = Pa_OpenStream (&self->stream, input, output, self->rate,
                                  paFramesPerBufferUnspecified, paNoFlag, call, self);

  if (status == paNoError && (status = Pa_StartStream (self->stream)) != paNoError)
    Pa_CloseStream (self->stream);
  if (status != paNoError)
    return tierce_fail (error, TIERCE_ERROR_DEVICE,
                        _ ("There is no sound because the device “%s” did not open: %s."),
                        info->name, Pa_GetErrorText (status));
  self->latency_seconds = is_input ? Pa_GetStreamInfo (self->stream)->inputLatency
                                   : Pa_GetStreamInfo (self->stream)->outputLatency;
  return TRUE;
}

TierceDevice *
tierce_device_open (TierceDirection direction, const char *name, guint rate, TierceDeviceFunc func,
                    gpointer user_data, GError **error)
{
  TierceDevice *self = g_new0 (TierceDevice, 1);

  self->direction = direction;
  self->func = func;
  self->user_data = user_data;
  self->rate = rate;
  G_LOCK (portaudio);

  const PaError status = initialise ();

  if (status != paNoError)
    {
      tierce_fail (error, TIERCE_ERROR_DEVICE,
                   _ ("There is no sound because the sound system did not start: %s."),
                   Pa_GetErrorText (status));
      g_clear_pointer (&self, g_free);
    }
  else if (!start_stream (self, name, error))
    {
      Pa_Terminate ();
      g_clear_pointer (&self, g_free);
    }
  else
    self->seen_at = g_get_monotonic_time ();
  G_UNLOCK (portaudio);
  return self;
}

void
tierce_device_close (TierceDevice *self)
{
  G_LOCK (portaudio);
  if (!self->failed)
    Pa_StopStream (self->stream);
  Pa_CloseStream (self->stream);
  Pa_Terminate ();
  G_UNLOCK (portaudio);
  g_free (self);
}

guint
tierce_device_get_rate (const TierceDevice *self)
{
  return self->rate;
}

double
tierce_device_get_latency_seconds (const TierceDevice *self)
{
  return self->latency_seconds;
}

guint
tierce_device_get_n_dropouts (const TierceDevice *self)
{
  return self->n_dropouts;
}

gboolean
tierce_device_check (TierceDevice *self, GError **error)
{
  const gint64 now = g_get_monotonic_time ();

  if (self->n_calls != self->n_calls_seen)
    {
      self->n_calls_seen = self->n_calls;
      self->seen_at = now;
    }
  self->failed = now - self->seen_at > STALL_MICROSECONDS;
  return !self->failed
         || tierce_fail (
             error, TIERCE_ERROR_DEVICE, "%s",
             self->direction == TIERCE_DIRECTION_INPUT
                 ? _ ("The microphone stopped responding. Check it, and try again.")
                 : _ ("The sound device stopped responding. Check it, and play again."));
}
