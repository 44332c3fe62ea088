#include <stdio.h>
#include <unistd.h>

#include "core/audio/decode-private.h"
#include "core/audio/sndfile-private.h"

#define BLOCK_FRAMES 16384

/* libsndfile keeps the reason for a failed open in one variable for the whole process. */
static GMutex opening_lock;

SNDFILE *
tierce_sndfile_create (int fd, SF_INFO *info, char **reason)
{
  g_mutex_lock (&opening_lock);
  /* It closes the descriptor when it fails, whatever it was told; so it gets its own. */
  SNDFILE *file = sf_open_fd (dup (fd), SFM_WRITE, info, SF_TRUE);

  if (file == NULL)
    *reason = g_strdup (sf_strerror (NULL));
  g_mutex_unlock (&opening_lock);
  return file;
}

static sf_count_t
measure_piece (void *decoding)
{
  return ((const TierceDecoding *) decoding)->piece.n_bytes;
}

static sf_count_t
seek_piece (sf_count_t offset, int whence, void *decoding)
{
  return tierce_decoding_seek (decoding, offset, whence);
}

static sf_count_t
read_piece (void *buffer, sf_count_t n_bytes, void *decoding)
{
  return tierce_decoding_read (decoding, buffer, n_bytes);
}

static sf_count_t
tell_piece (void *decoding)
{
  return ((const TierceDecoding *) decoding)->position;
}

static SNDFILE *
open_piece (TierceDecoding *decoding, SF_INFO *info)
{
  SF_VIRTUAL_IO io = { measure_piece, seek_piece, read_piece, NULL, tell_piece };
  guint8 start[3] = { 0 };

  /* Its MP3 decoder would complain on stderr of what only begins like an MP3 file. */
  tierce_file_part_read (decoding->piece, 0, start, sizeof start);
  if (memcmp (start, "ID3", sizeof start) == 0 || (start[0] == 0xff && start[1] >= 0xe0))
    return NULL;

  decoding->position = 0;
  g_mutex_lock (&opening_lock);
  SNDFILE *file = sf_open_virtual (&io, SFM_READ, info, decoding);
  g_mutex_unlock (&opening_lock);
  return file;
}

/* It guesses the length of MP3 inside WAV, leaves Ogg's surround channels in another order than
 * WAV's, and finds no sound in an AIFF or CAF file whose length was never written. */
static gboolean
reads_well (const SF_INFO *info)
{
  return (info->format & SF_FORMAT_SUBMASK) != SF_FORMAT_MPEG_LAYER_III
         && ((info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_OGG || info->channels <= 2)
         && info->frames > 0;
}

/* A header may be wrong, so the sound must be there too. */
static gboolean
is_too_long (TierceDecoding *decoding, const SF_INFO *stated, float *frame)
{
  const sf_count_t limit = TIERCE_MAX_SECONDS * stated->samplerate;

  if (decoding->limit != NULL || stated->frames <= limit || stated->frames == SF_COUNT_MAX)
    return FALSE;

  TierceDecoding trial = { .piece = decoding->piece };
  SF_INFO info = { 0 };
  g_autoptr (SNDFILE) file = open_piece (&trial, &info);

  return file != NULL && info.channels == stated->channels
         && sf_seek (file, limit, SEEK_SET) == limit && sf_readf_float (file, frame, 1) == 1;
}

gboolean
tierce_decode_with_sndfile (TierceDecoding *decoding, GError **error)
{
  SF_INFO info = { 0 };
  g_autoptr (SNDFILE) file = open_piece (decoding, &info);

  decoding->is_recognised |= file != NULL;
  if (file == NULL || !reads_well (&info))
    return TRUE;
  if (!tierce_decoding_set_format (decoding, info.samplerate, info.channels, error))
    return FALSE;

  g_autofree float *block = g_new (float, (gsize) BLOCK_FRAMES *info.channels);
  sf_count_t n_frames = 0;
  gboolean has_failed = FALSE;

  if (is_too_long (decoding, &info, block))
    return tierce_fail_as_too_long (error);
  for (sf_count_t count; (count = sf_readf_float (file, block, BLOCK_FRAMES)) > 0;
       n_frames += count)
    {
      has_failed |= sf_error (file) != SF_ERR_NO_ERROR;
      if (!tierce_decoding_push (decoding, block, (gsize) count, error))
        return FALSE;
      if (tierce_decoding_has_enough (decoding))
        return TRUE;
    }
  /* An error after all the sound is only a tag that does not belong there. */
  decoding->is_damaged |= info.frames != SF_COUNT_MAX
                              ? n_frames < info.frames
                              : has_failed || sf_error (file) != SF_ERR_NO_ERROR;
  return TRUE;
}
