#include <unistd.h>

#include "core/audio/decode-private.h"
#include "core/audio/sndfile-private.h"

#define BLOCK_FRAMES 16384
#define LOG_BYTES 4096

SNDFILE *
tierce_sndfile_open (int fd, int mode, SF_INFO *info, char **reason)
{
  /* libsndfile keeps the reason for a failed open in one variable for the whole process. */
  static GMutex lock;

  g_mutex_lock (&lock);
  /* It also closes the descriptor when it fails, whatever it was told; so it gets its own. */
  SNDFILE *file = sf_open_fd (dup (fd), mode, info, SF_TRUE);

  if (file == NULL && reason != NULL)
    *reason = g_strdup (sf_strerror (NULL));
  g_mutex_unlock (&lock);
  return file;
}

/* libsndfile mends the length of a cut-off WAV or AIFF file, and says so only in its log. */
static gboolean
header_promised_more (SNDFILE *file)
{
  char log[LOG_BYTES] = { 0 };

  sf_command (file, SFC_GET_LOG_INFO, log, sizeof log - 1);
  /* Ten digits from 4294967 on are what a program writes that does not know the length. */
  return g_regex_match_simple ("^ *(data|SSND) : (?!4294967...)[1-9][0-9]* \\(should be", log,
                               G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

gboolean
tierce_decode_with_sndfile (TierceDecoding *decoding, GError **error)
{
  SF_INFO info = { 0 };
  g_autoptr (SNDFILE) file = NULL;

  /* libsndfile takes a file to begin where the descriptor stands. */
  lseek (decoding->part.fd, decoding->part.start, SEEK_SET);
  file = tierce_sndfile_open (decoding->part.fd, SFM_READ, &info, NULL);
  if (file == NULL)
    return TRUE;
  if (!tierce_decoding_begin (decoding, info.samplerate, info.channels, error))
    return FALSE;

  g_autofree float *block = g_new (float, (gsize) BLOCK_FRAMES *info.channels);

  for (sf_count_t count; (count = sf_readf_float (file, block, BLOCK_FRAMES)) > 0;)
    {
      if (!tierce_decoding_push (decoding, block, (gsize) count, error))
        return FALSE;
      if (tierce_decoding_has_enough (decoding))
        return TRUE;
    }

  const gboolean ends_early = info.frames != SF_COUNT_MAX
                              && tierce_recording_get_n_frames (decoding->recording) < info.frames;

  decoding->damaged =
      ends_early || sf_error (file) != SF_ERR_NO_ERROR || header_promised_more (file);
  return TRUE;
}
