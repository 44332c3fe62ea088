#include <glib/gi18n.h>
#include <math.h>
#include <unistd.h>

#include "core/audio/decode-private.h"
#include "core/base/error.h"
#include "core/base/input.h"
#include "core/base/text.h"

const char *const tierce_audio_extensions[] = { "aac",  "aif",  "aifc", "aiff", "au",   "caf",
                                                "flac", "m4a",  "mka",  "mkv",  "mov",  "mp3",
                                                "mp4",  "oga",  "ogg",  "opus", "rf64", "w64",
                                                "wav",  "webm", "wma",  "wv",   NULL };

/* Far above any real level, even of floats on a 32-bit integer's scale. */
#define MAX_SAMPLE 1e10f

gboolean
tierce_decoding_begin (TierceDecoding *self, int rate, int n_channels, GError **error)
{
  if (rate < TIERCE_MIN_RATE || rate > TIERCE_MAX_RATE)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The sample rate is %d Hz. It must be from %d to %d Hz."), rate,
                        TIERCE_MIN_RATE, TIERCE_MAX_RATE);
  if (n_channels < 1 || n_channels > TIERCE_MAX_CHANNELS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The recording has %d channels. The limit is %d."), n_channels,
                        TIERCE_MAX_CHANNELS);
  self->recording = tierce_recording_new ((guint) rate, (guint) n_channels);
  return TRUE;
}

gboolean
tierce_decoding_push (TierceDecoding *self, float *samples, gsize n_frames, GError **error)
{
  const guint n_channels = tierce_recording_get_n_channels (self->recording);

  for (gsize i = 0; i < n_frames * n_channels; i++)
    if (!(fabsf (samples[i]) <= MAX_SAMPLE))
      {
        if (self->n_bad_samples++ == 0)
          self->first_bad_frame =
              tierce_recording_get_n_frames (self->recording) + (gint64) (i / n_channels);
        samples[i] = 0.0f;
      }
  /* Headers misstate lengths, so progress is the position in the file. */
  return tierce_recording_append (self->recording, samples, n_frames, error)
         && tierce_progress_step (
             self->progress,
             (double) tierce_decoding_get_position (self) / (double) self->part.n_bytes, error);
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

gint64
tierce_decoding_get_position (const TierceDecoding *self)
{
  return lseek (self->part.fd, 0, SEEK_CUR) - self->part.start;
}

/* libsndfile stops early in some MP3 files, without saying so. */
static gboolean
looks_like_mpeg (TierceFilePart part)
{
  guint8 start[3] = { 0 };

  tierce_file_part_read (part, 0, start, sizeof start);
  return memcmp (start, "ID3", sizeof start) == 0 || (start[0] == 0xff && start[1] >= 0xe0);
}

static gboolean
run_decoders (TierceDecoding *self, GError **error)
{
  if (!looks_like_mpeg (self->part) && !tierce_decode_with_sndfile (self, error))
    return FALSE;
  if (self->recording == NULL && !tierce_decode_with_ffmpeg (self, error))
    return FALSE;
  if (self->recording == NULL)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("This is not a recording in a format that Tierce reads, such as WAV, "
                           "FLAC, MP3, Ogg or M4A."));
  if (tierce_recording_get_n_frames (self->recording) == 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file holds no sound."));
  return TRUE;
}

static void
add_warnings (const TierceDecoding *self, const char *path, GPtrArray *warnings)
{
  if (self->n_bad_samples > 0)
    {
      g_autofree char *time = tierce_format_time (
          (double) self->first_bad_frame / tierce_recording_get_rate (self->recording), 2);
      const gulong count = (gulong) self->n_bad_samples;

      tierce_warn_at (
          warnings, path, 0,
          ngettext ("%lu sample, at %s, is not a usable number (NaN or infinite) and was silenced.",
                    "%lu samples, the first at %s, are not usable numbers (NaN or infinite) and "
                    "were silenced.",
                    count),
          count, time);
    }
  if (self->damaged)
    {
      g_autofree char *time =
          tierce_format_time (tierce_recording_get_seconds (self->recording), 2);

      tierce_warn_at (warnings, path, 0,
                      _ ("The file is damaged or cut short. %s of it could be read."), time);
    }
}

TierceRecording *
tierce_decode (const char *path, GPtrArray *warnings, const TierceProgress *progress,
               GError **error)
{
  TierceDecoding decoding = { .progress = progress };

  decoding.part.fd = tierce_input_open (path, &decoding.part.n_bytes, error);
  if (decoding.part.fd < 0)
    return NULL;
  if (run_decoders (&decoding, error))
    add_warnings (&decoding, path, warnings);
  else
    {
      tierce_error_name_file (error, path);
      g_clear_pointer (&decoding.recording, tierce_recording_unref);
    }
  close (decoding.part.fd);
  return decoding.recording;
}

TierceRecording *
tierce_decode_start (TierceFilePart part, TierceDecodeLimit limit, const TierceProgress *progress,
                     GError **error)
{
  TierceDecoding decoding = { .part = part, .limit = &limit, .progress = progress };

  if (!run_decoders (&decoding, error))
    g_clear_pointer (&decoding.recording, tierce_recording_unref);
  return decoding.recording;
}
