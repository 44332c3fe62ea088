#include "core/audio/encode.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "core/audio/sndfile-private.h"
#include "core/base/error.h"

#define BLOCK_FRAMES 65536
/* A WAV file holds 4 GiB, header and all. */
#define MAX_WAV_SAMPLES 1000000000

struct _TierceEncoder
{
  const char *path;
  SNDFILE *file;
};

const TierceChoice tierce_audio_formats[] = {
  { "wav", N_ ("WAV, float") },      { "wav24", N_ ("WAV, 24 bit") },
  { "wav16", N_ ("WAV, 16 bit") },   { "flac", N_ ("FLAC, 24 bit") },
  { "flac16", N_ ("FLAC, 16 bit") }, { 0 },
};

static const int sndfile_formats[] = {
  [TIERCE_AUDIO_FORMAT_WAV_FLOAT] = SF_FORMAT_WAV | SF_FORMAT_FLOAT,
  [TIERCE_AUDIO_FORMAT_WAV_24] = SF_FORMAT_WAV | SF_FORMAT_PCM_24,
  [TIERCE_AUDIO_FORMAT_WAV_16] = SF_FORMAT_WAV | SF_FORMAT_PCM_16,
  [TIERCE_AUDIO_FORMAT_FLAC_24] = SF_FORMAT_FLAC | SF_FORMAT_PCM_24,
  [TIERCE_AUDIO_FORMAT_FLAC_16] = SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
};

const char *
tierce_audio_format_get_extension (TierceAudioFormat format)
{
  return (sndfile_formats[format] & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC ? "flac" : "wav";
}

gboolean
tierce_audio_format_clips (TierceAudioFormat format)
{
  return format != TIERCE_AUDIO_FORMAT_WAV_FLOAT;
}

static gboolean
is_disk_failure (int number)
{
  return number == ENOSPC || number == EDQUOT || number == EFBIG || number == EIO;
}

TierceEncoder *
tierce_encoder_new (TierceOutputFile *file, TierceAudioFormat format, const TierceRecording *like,
                    GError **error)
{
  const guint rate = tierce_recording_get_rate (like);
  const guint n_channels = tierce_recording_get_n_channels (like);
  SF_INFO info = { .samplerate = (int) rate,
                   .channels = (int) n_channels,
                   .format = sndfile_formats[format] };
  const char *path = tierce_output_file_get_path (file);
  const int fd = tierce_output_file_get_fd (file);
  g_autofree char *reason = NULL;

  if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_WAV
      && tierce_recording_get_n_frames (like) * n_channels > MAX_WAV_SAMPLES)
    info.format = SF_FORMAT_RF64 | (info.format & SF_FORMAT_SUBMASK);
  if (!sf_format_check (&info))
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("This format cannot hold %u channels at %u Hz. Choose WAV."), n_channels,
                   rate);
      tierce_error_name_file (error, path);
      return NULL;
    }
  if (ftruncate (fd, 0) != 0 || lseek (fd, 0, SEEK_SET) != 0)
    {
      tierce_fail_to_write (error, path, errno);
      return NULL;
    }

  errno = 0;

  SNDFILE *sound = tierce_sndfile_create (fd, &info, &reason);

  if (sound == NULL && is_disk_failure (errno))
    {
      tierce_fail_to_write (error, path, errno);
      return NULL;
    }
  if (sound == NULL)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, reason);
      tierce_error_name_file (error, path);
      return NULL;
    }
  /* That chunk holds the time of day, so equal sound would give different files. */
  sf_command (sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
  sf_command (sound, SFC_SET_CLIPPING, NULL, SF_TRUE);

  TierceEncoder *self = g_new (TierceEncoder, 1);

  *self = (TierceEncoder){ path, sound };
  return self;
}

void
tierce_encoder_free (TierceEncoder *self)
{
  g_clear_pointer (&self->file, sf_close);
  g_free (self);
}

/* FLAC reports some failed writes nowhere but in errno. */
static gboolean
check_write (const TierceEncoder *self, gboolean succeeded, GError **error)
{
  if (succeeded && !is_disk_failure (errno))
    return TRUE;
  return tierce_fail_to_write (error, self->path, errno != 0 ? errno : EIO);
}

gboolean
tierce_encoder_write (TierceEncoder *self, const float *samples, gsize n_frames, GError **error)
{
  errno = 0;
  return check_write (
      self, sf_writef_float (self->file, samples, (sf_count_t) n_frames) == (sf_count_t) n_frames,
      error);
}

gboolean
tierce_encoder_finish (TierceEncoder *self, GError **error)
{
  errno = 0;
  return check_write (self, sf_close (g_steal_pointer (&self->file)) == 0, error);
}

gboolean
tierce_encode (const TierceRecording *recording, TierceOutput *output, const char *path,
               TierceAudioFormat format, GError **error)
{
  const gint64 n_frames = tierce_recording_get_n_frames (recording);
  TierceOutputFile *file = tierce_output_add (output, path, error);

  if (file == NULL)
    return FALSE;

  g_autoptr (TierceEncoder) encoder = tierce_encoder_new (file, format, recording, error);

  if (encoder == NULL)
    return FALSE;
  for (gint64 start = 0; start < n_frames; start += BLOCK_FRAMES)
    {
      const TierceSpan span = { start, MIN (start + BLOCK_FRAMES, n_frames) };
      g_autofree float *samples = tierce_recording_dup (recording, span);

      if (!tierce_encoder_write (encoder, samples, (gsize) tierce_span_length (span), error))
        return FALSE;
    }
  return tierce_encoder_finish (encoder, error);
}
