#include "core/audio/convert.h"

#include <soxr.h>

#define BLOCK_FRAMES 8192

struct _TierceConverter
{
  TierceRecording *recording;
  guint n_channels;
  soxr_t resampler; /* NULL if the rates are equal. */
};

TierceConverter *
tierce_converter_new (TierceRecording *recording, guint rate, guint n_channels)
{
  TierceConverter *self = g_new (TierceConverter, 1);
  const guint new_rate = tierce_recording_get_rate (recording);

  *self = (TierceConverter){ recording, n_channels };
  if (rate != new_rate)
    self->resampler = soxr_create (rate, new_rate, n_channels, NULL, NULL, NULL, NULL);
  return self;
}

void
tierce_converter_free (TierceConverter *self)
{
  g_clear_pointer (&self->resampler, soxr_delete);
  g_free (self);
}

/* Mono goes to the left and the right, and channels that have no place are spread over all. */
static gboolean
append (const TierceConverter *self, const float *samples, gsize n_frames, GError **error)
{
  const guint n_in = self->n_channels;
  const guint n_out = tierce_recording_get_n_channels (self->recording);

  if (n_in == n_out || n_frames == 0)
    return tierce_recording_append (self->recording, samples, n_frames, error);

  g_autofree float *mapped = g_new0 (float, n_frames *n_out);
  const float gain = MIN (1.0f, (float) n_out / (float) n_in);

  for (gsize frame = 0; frame < n_frames; frame++)
    for (guint in = 0; in < n_in; in++)
      for (guint out = 0; out < n_out; out++)
        if (in == out || in >= n_out || (n_in == 1 && out == 1))
          mapped[frame * n_out + out] += gain * samples[frame * n_in + in];
  return tierce_recording_append (self->recording, mapped, n_frames, error);
}

gboolean
tierce_converter_push (TierceConverter *self, const float *samples, gsize n_frames, GError **error)
{
  if (self->resampler == NULL)
    return append (self, samples, n_frames, error);

  g_autofree float *block = g_new (float, (gsize) BLOCK_FRAMES * self->n_channels);
  gsize n_made = 0;

  do
    {
      gsize n_taken = 0;

      soxr_process (self->resampler, samples, n_frames, &n_taken, block, BLOCK_FRAMES, &n_made);
      if (!append (self, block, n_made, error))
        return FALSE;
      if (samples != NULL)
        samples += n_taken * self->n_channels;
      n_frames -= n_taken;
    }
  while (samples != NULL ? n_frames > 0 : n_made > 0);
  return TRUE;
}
