#include <glib/gi18n.h>
#include <math.h>
#include <stdio.h>

#include "core/audio/decode-private.h"
#include "core/base/error.h"

#define BLOCK_FRAMES 16384
/* Far above any real level, even of floats on a 32-bit integer's scale. */
#define MAX_SAMPLE 1e10f

gint64
tierce_decoding_read (TierceDecoding *self, gpointer buffer, gint64 n_bytes)
{
  const gint64 n_wanted = MIN (n_bytes, self->piece.n_bytes - self->position);
  const gint64 count = n_wanted > 0
                           ? tierce_input_read_at (self->piece.fd, buffer, (gsize) n_wanted,
                                                   self->piece.start + self->position)
                           : 0;

  self->is_damaged |= count < 0;
  self->position += MAX (count, 0);
  return MAX (count, 0);
}

gint64
tierce_decoding_seek (TierceDecoding *self, gint64 offset, int whence)
{
  const gint64 from = whence == SEEK_SET   ? 0
                      : whence == SEEK_CUR ? self->position
                                           : self->piece.n_bytes;

  if (offset < -from || offset > G_MAXINT64 - from)
    return -1;
  self->position = from + offset;
  return self->position;
}

static gboolean
report (const TierceDecoding *self, GError **error)
{
  /* Headers misstate lengths, so progress is the position in the file. */
  const gint64 done =
      self->piece.start - self->file.start + MIN (self->position, self->piece.n_bytes);

  return tierce_progress_step (self->progress, (double) done / (double) self->file.n_bytes, error);
}

/* Joined files take the highest rate and the most channels of any, so that none loses by it. */
static gboolean
make_room (TierceDecoding *self, guint rate, guint n_channels, GError **error)
{
  const guint old_rate = tierce_recording_get_rate (self->recording);
  const guint n_old_channels = tierce_recording_get_n_channels (self->recording);

  if (rate <= old_rate && n_channels <= n_old_channels)
    return TRUE;

  g_autoptr (TierceRecording) old = self->recording;

  self->recording = tierce_recording_new (MAX (rate, old_rate), MAX (n_channels, n_old_channels));

  g_autoptr (TierceConverter) converter =
      tierce_converter_new (self->recording, old_rate, n_old_channels);

  for (TierceSpan rest = tierce_recording_get_span (old); rest.start < rest.end;
       rest.start += BLOCK_FRAMES)
    {
      const TierceSpan block = { rest.start, MIN (rest.start + BLOCK_FRAMES, rest.end) };
      g_autofree float *samples = tierce_recording_dup (old, block);

      if (!tierce_converter_push (converter, samples, (gsize) tierce_span_length (block), error)
          || !report (self, error))
        return FALSE;
    }
  return tierce_converter_push (converter, NULL, 0, error);
}

gboolean
tierce_decoding_set_format (TierceDecoding *self, int rate, int n_channels, GError **error)
{
  const gboolean is_unchanged = rate == self->rate && n_channels == self->n_channels;

  if (is_unchanged && self->converter != NULL)
    return TRUE;
  if (rate < TIERCE_MIN_RATE || rate > TIERCE_MAX_RATE)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The sample rate is %d Hz. It must be from %d to %d Hz."), rate,
                        TIERCE_MIN_RATE, TIERCE_MAX_RATE);
  if (n_channels < 1 || n_channels > TIERCE_MAX_CHANNELS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The recording has %d channels. The limit is %d."), n_channels,
                        TIERCE_MAX_CHANNELS);

  self->is_converted |= self->recording != NULL && !is_unchanged;
  if (self->recording == NULL)
    self->recording = tierce_recording_new ((guint) rate, (guint) n_channels);
  /* A change within a piece may be no more than a damaged frame, so the recording stays. */
  if (self->converter != NULL ? !tierce_decoding_end_piece (self, error)
                              : !make_room (self, (guint) rate, (guint) n_channels, error))
    return FALSE;
  self->rate = rate;
  self->n_channels = n_channels;
  self->converter = tierce_converter_new (self->recording, (guint) rate, (guint) n_channels);
  return TRUE;
}

gboolean
tierce_decoding_push (TierceDecoding *self, float *samples, gsize n_frames, GError **error)
{
  for (gsize i = 0; i < n_frames * (gsize) self->n_channels; i++)
    if (!(fabsf (samples[i]) <= MAX_SAMPLE))
      {
        const gsize frame = i / (gsize) self->n_channels;

        if (self->n_bad_samples++ == 0)
          self->first_bad_seconds =
              tierce_recording_get_seconds (self->recording) + (double) frame / self->rate;
        samples[i] = 0.0f;
      }
  return tierce_converter_push (self->converter, samples, n_frames, error) && report (self, error);
}

gboolean
tierce_decoding_end_piece (TierceDecoding *self, GError **error)
{
  g_autoptr (TierceConverter) converter = g_steal_pointer (&self->converter);

  return converter == NULL || tierce_converter_push (converter, NULL, 0, error);
}

gboolean
tierce_decoding_has_enough (const TierceDecoding *self)
{
  if (self->limit == NULL || self->recording == NULL)
    return FALSE;

  const gint64 n_frames = tierce_recording_get_n_frames (self->recording);

  return n_frames * tierce_recording_get_n_channels (self->recording) >= self->limit->n_values
         || (double) (n_frames - self->limit->n_frames)
                >= self->limit->seconds * tierce_recording_get_rate (self->recording);
}
