#include "core/formats/sampler-marks.h"

#define MAX_CHUNKS 64
#define MAX_POINTS 100
#define MAX_BLOCKS 4096

#define RIFF_HEADER_BYTES 12
#define CHUNK_HEADER_BYTES 8
#define POINT_BYTES 24 /* Of a loop, and of a cue. */
#define BLOCK_HEADER_BYTES 32

/* In the first byte of a sub-block of WavPack. */
#define ID_MASK 0x3f
#define ID_RIFF_HEADER 0x21
#define ID_RIFF_TRAILER 0x22
#define ID_IS_LARGE 0x80

static gboolean
has_tag (TierceFilePart part, gint64 offset, const char *tag)
{
  char bytes[4];

  return tierce_file_part_read (part, offset, bytes, sizeof bytes)
         && memcmp (bytes, tag, sizeof bytes) == 0;
}

/* 0 beyond the end of @part. */
static gint64
read_word (TierceFilePart part, gint64 offset)
{
  guint32 word = 0;

  return tierce_file_part_read (part, offset, &word, sizeof word) ? GUINT32_FROM_LE (word) : 0;
}

static TierceFilePart
cut (TierceFilePart part, gint64 offset, gint64 n_bytes)
{
  return (TierceFilePart){ part.fd, part.start + offset, MIN (n_bytes, part.n_bytes - offset) };
}

static void
read_loops (TierceFilePart chunk, TierceSamplerMarks *marks)
{
  const gint64 n_loops = MIN (read_word (chunk, 28), MAX_POINTS);

  for (gint64 i = 0; i < n_loops; i++)
    {
      const TierceFilePart point = cut (chunk, 36 + i * POINT_BYTES, POINT_BYTES);
      const TierceSpan loop = { read_word (point, 8), read_word (point, 12) + 1 };

      if (tierce_span_length (loop) > 1 && loop.end > marks->loop.end)
        marks->loop = loop;
    }
}

static void
read_cues (TierceFilePart chunk, TierceSamplerMarks *marks)
{
  const gint64 n_cues = MIN (read_word (chunk, 0), MAX_POINTS);

  for (gint64 i = 0; i < n_cues; i++)
    marks->cue = MAX (marks->cue, read_word (chunk, 4 + i * POINT_BYTES + 20));
}

static void
read_chunks (TierceFilePart part, gint64 offset, TierceSamplerMarks *marks)
{
  for (int i = 0; i < MAX_CHUNKS && offset < part.n_bytes; i++)
    {
      const gint64 n_bytes = read_word (part, offset + 4);
      const TierceFilePart chunk = cut (part, offset + CHUNK_HEADER_BYTES, n_bytes);

      if (has_tag (part, offset, "smpl"))
        read_loops (chunk, marks);
      else if (has_tag (part, offset, "cue "))
        read_cues (chunk, marks);
      offset += CHUNK_HEADER_BYTES + n_bytes + n_bytes % 2;
    }
}

/* Finds the sub-block @id, which holds what stood before or after the sound in the WAV file. */
static TierceFilePart
find_wrapper (TierceFilePart block, int id)
{
  gint64 offset = BLOCK_HEADER_BYTES;

  for (int i = 0; i < MAX_CHUNKS && offset < block.n_bytes; i++)
    {
      const gint64 word = read_word (block, offset);
      const gboolean is_large = (word & ID_IS_LARGE) != 0;
      const gint64 n_bytes = 2 * (is_large ? word >> 8 : (word >> 8) & 0xff);

      offset += is_large ? 4 : 2;
      if ((word & ID_MASK) == id)
        return cut (block, offset, n_bytes);
      offset += n_bytes;
    }
  return cut (block, 0, 0);
}

static void
read_wavpack (TierceFilePart part, TierceSamplerMarks *marks)
{
  TierceFilePart block = cut (part, 0, 0);
  gint64 offset = 0;

  for (int i = 0; i < MAX_BLOCKS && has_tag (part, offset, "wvpk"); i++)
    {
      block = cut (part, offset, CHUNK_HEADER_BYTES + read_word (part, offset + 4));
      if (i == 0)
        read_chunks (find_wrapper (block, ID_RIFF_HEADER), RIFF_HEADER_BYTES, marks);
      offset += block.n_bytes;
    }
  read_chunks (find_wrapper (block, ID_RIFF_TRAILER), 0, marks);
}

gboolean
tierce_sampler_marks_read (TierceFilePart part, TierceSamplerMarks *marks)
{
  *marks = (TierceSamplerMarks){ 0 };
  if (has_tag (part, 0, "wvpk"))
    read_wavpack (part, marks);
  else if (has_tag (part, 0, "RIFF") && has_tag (part, 8, "WAVE"))
    read_chunks (part, RIFF_HEADER_BYTES, marks);
  else
    return FALSE;
  return TRUE;
}
