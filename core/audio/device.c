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
#define STALL_MICROSECONDS ((gint64) 3 * G_USEC_PER_SEC)

struct _TierceOutputDevice
{
  PaStream *stream;
  TierceMixer *mixer;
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

GStrv
tierce_device_list_outputs (void)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  G_LOCK (portaudio);
  if (initialise () == paNoError)
    {
      for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount (); i++)
        if (Pa_GetDeviceInfo (i)->maxOutputChannels > 0
            && g_utf8_validate (Pa_GetDeviceInfo (i)->name, -1, NULL))
          g_strv_builder_add (names, Pa_GetDeviceInfo (i)->name);
      Pa_Terminate ();
    }
  G_UNLOCK (portaudio);
  return g_strv_builder_end (names);
}

static PaDeviceIndex
find_output (const char *name)
{
  for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount (); i++)
    if (Pa_GetDeviceInfo (i)->maxOutputChannels > 0
        && g_strcmp0 (Pa_GetDeviceInfo (i)->name, name) == 0)
      return i;
  return paNoDevice;
}

static int
pull (const void *input, void *output, unsigned long n_frames, const PaStreamCallbackTimeInfo *time,
      PaStreamCallbackFlags flags, void *user_data)
{
  TierceOutputDevice *self = user_data;

  tierce_mixer_pull (self->mixer, output, n_frames, self->n_channels);
  self->n_dropouts += (flags & paOutputUnderflow) != 0;
  self->n_calls++;
  return paContinue;
}

static gboolean
start_stream (TierceOutputDevice *self, const char *name, GError **error)
{
  PaDeviceIndex index = find_output (name);

  /* ALSA's "default" leads to the desktop's sound server. */
  if (index == paNoDevice)
    index = find_output ("default");
  if (index == paNoDevice)
    index = Pa_GetDefaultOutputDevice ();
  if (index == paNoDevice)
    return tierce_fail (error, TIERCE_ERROR_DEVICE,
                        _ ("There is no sound because no output device was found."));

  const PaDeviceInfo *info = Pa_GetDeviceInfo (index);
  const PaStreamParameters parameters = { index, MIN (info->maxOutputChannels, 2), paFloat32,
                                          MAX (info->defaultLowOutputLatency, LATENCY_SECONDS),
                                          NULL };

  self->n_channels = (guint) parameters.channelCount;
  if (Pa_IsFormatSupported (NULL, &parameters, self->rate) != paFormatIsSupported)
    self->rate = (guint) info->defaultSampleRate;

  PaError status = Pa_OpenStream (&self->stream, NULL, &parameters, self->rate,
                                  paFramesPerBufferUnspecified, paNoFlag, pull, self);

  if (status == paNoError && (status = Pa_StartStream (self->stream)) != paNoError)
    Pa_CloseStream (self->stream);
  if (status != paNoError)
    return tierce_fail (error, TIERCE_ERROR_DEVICE,
                        _ ("There is no sound because the device “%s” did not open: %s."),
                        info->name, Pa_GetErrorText (status));
  self->latency_seconds = Pa_GetStreamInfo (self->stream)->outputLatency;
  return TRUE;
}

TierceOutputDevice *
tierce_output_device_open (const char *name, guint rate, TierceMixer *mixer, GError **error)
{
  TierceOutputDevice *self = g_new0 (TierceOutputDevice, 1);

  self->mixer = mixer;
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
tierce_output_device_close (TierceOutputDevice *self)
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
tierce_output_device_get_rate (const TierceOutputDevice *self)
{
  return self->rate;
}

double
tierce_output_device_get_latency_seconds (const TierceOutputDevice *self)
{
  return self->latency_seconds;
}

guint
tierce_output_device_get_n_dropouts (const TierceOutputDevice *self)
{
  return self->n_dropouts;
}

gboolean
tierce_output_device_check (TierceOutputDevice *self, GError **error)
{
  const gint64 now = g_get_monotonic_time ();

  if (self->n_calls != self->n_calls_seen)
    {
      self->n_calls_seen = self->n_calls;
      self->seen_at = now;
    }
  self->failed = now - self->seen_at > STALL_MICROSECONDS;
  return !self->failed
         || tierce_fail (error, TIERCE_ERROR_DEVICE,
                         _ ("The sound device stopped responding. Check it, and play again."));
}
