#include <glib/gi18n.h>
#include <unistd.h>

#include "core/audio/decode-private.h"
#include "core/base/error.h"
#include "core/base/text.h"

const char *const tierce_audio_extensions[] = { "3gp",  "aac", "ac3", "aif",  "aifc", "aiff", "amr",
                                                "ape",  "au",  "avi", "bwf",  "caf",  "flac", "m4a",
                                                "m4b",  "m4v", "mka", "mkv",  "mov",  "mp2",  "mp3",
                                                "mp4",  "oga", "ogg", "opus", "rf64", "w64",  "wav",
                                                "webm", "wma", "wv",  NULL };

static void
decoding_clear (TierceDecoding *self)
{
  g_clear_pointer (&self->converter, tierce_converter_free);
  g_clear_pointer (&self->recording, tierce_recording_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TierceDecoding, decoding_clear)

static gboolean
decode_piece (TierceDecoding *self, TierceFilePart piece, GError **error)
{
  /* libsndfile stops early in these, without saying so. */
  const gboolean needs_ffmpeg =
      self->kind == TIERCE_FRAMING_MPEG || self->kind == TIERCE_FRAMING_UNSIZED_WAV;

  self->piece = piece;
  if ((!needs_ffmpeg && !tierce_decode_with_sndfile (self, error))
      || (self->converter == NULL && !tierce_decode_with_ffmpeg (self, error)))
    return FALSE;
  self->is_damaged |= self->converter == NULL && self->recording != NULL;
  return tierce_decoding_end_piece (self, error);
}

static gboolean
decode_file (TierceDecoding *self, GError **error)
{
  g_autoptr (TierceFraming) framing = tierce_framing_find (self->file, self->progress, error);

  if (framing == NULL)
    return FALSE;
  self->kind = framing->kind;
  self->is_damaged = framing->is_damaged;
  for (guint i = 0; i < framing->pieces->len && !tierce_decoding_has_enough (self); i++)
    if (!decode_piece (self, g_array_index (framing->pieces, TierceFilePart, i), error))
      return FALSE;

  if (self->recording != NULL && tierce_recording_get_n_frames (self->recording) > 0)
    return TRUE;
  if (!self->is_recognised)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("This is not a recording in a format that Tierce reads, such as WAV, "
                           "FLAC, MP3, Ogg or M4A."));
  if (self->is_damaged)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The file is damaged or cut short, and lacks a part without which none "
                           "of it can be read. Try to copy it again from where it came."));
  return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file holds no sound."));
}

static void
add_warnings (const TierceDecoding *self, const char *path, GPtrArray *warnings)
{
  if (self->n_bad_samples > 0)
    {
      g_autofree char *time = tierce_format_time (self->first_bad_seconds, 2);
      const gulong count = (gulong) self->n_bad_samples;

      tierce_warn_at (
          warnings, path, 0,
          ngettext ("%lu sample, at %s, is not a usable number (NaN or infinite) and was silenced.",
                    "%lu samples, the first at %s, are not usable numbers (NaN or infinite) and "
                    "were silenced.",
                    count),
          count, time);
    }
  if (self->is_converted)
    {
      const guint n_channels = tierce_recording_get_n_channels (self->recording);

      tierce_warn_at (warnings, path, 0,
                      ngettext ("The format changes within the file. All of it was converted to "
                                "%u Hz and %u channel.",
                                "The format changes within the file. All of it was converted to "
                                "%u Hz and %u channels.",
                                n_channels),
                      tierce_recording_get_rate (self->recording), n_channels);
    }
  if (self->is_damaged)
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
  g_auto (TierceDecoding) decoding = { .progress = progress };

  decoding.file.fd = tierce_input_open (path, &decoding.file.n_bytes, error);
  if (decoding.file.fd < 0)
    return NULL;

  const gboolean succeeded = decode_file (&decoding, error);

  close (decoding.file.fd);
  if (!succeeded)
    {
      tierce_error_name_file (error, path);
      return NULL;
    }
  add_warnings (&decoding, path, warnings);
  return g_steal_pointer (&decoding.recording);
}

TierceRecording *
tierce_decode_start (TierceFilePart part, TierceDecodeLimit limit, const TierceProgress *progress,
                     GError **error)
{
  g_auto (TierceDecoding) decoding = { .file = part, .limit = &limit, .progress = progress };

  return decode_file (&decoding, error) ? g_steal_pointer (&decoding.recording) : NULL;
}
