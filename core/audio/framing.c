#include "core/audio/framing.h"

#define WINDOW_BYTES 65536
#define ID3_HEADER_BYTES 10
#define MPEG_HEADER_BYTES 4
#define WAV_FIRST_CHUNK 12
#define CHUNK_HEADER_BYTES 8
#define OGG_HEADER_BYTES 27
#define OGG_FIRST_PAGE 0x02
#define OGG_LAST_PAGE 0x04
/* Programs disagree on whether a size counts the header and the padding. */
#define SIZE_TOLERANCE_BYTES 64
#define PLACEHOLDER_REACH_BYTES 8192

typedef struct
{
  TierceFilePart file;
  const TierceProgress *progress;
  GError *error;
  TierceFraming *framing;
  gint64 window_start;
  gint64 window_end;
  guint8 window[WINDOW_BYTES];
} Scanner;

/* The @n_bytes at @offset, until the next call. NULL if the file ends sooner, or once cancelled. */
static const guint8 *
peek (Scanner *self, gint64 offset, gint64 n_bytes)
{
  if (offset + n_bytes > self->file.n_bytes || self->error != NULL)
    return NULL;
  if (offset < self->window_start || offset + n_bytes > self->window_end)
    {
      const gint64 length = MIN (WINDOW_BYTES, self->file.n_bytes - offset);

      self->window_start = self->window_end = offset;
      if (!tierce_progress_step (self->progress, 0.0, &self->error)
          || !tierce_file_part_read (self->file, offset, self->window, (gsize) length))
        return NULL;
      self->window_end += length;
    }
  return self->window + (offset - self->window_start);
}

static gboolean
has_text (Scanner *self, gint64 offset, const char *text)
{
  const guint8 *bytes = peek (self, offset, (gint64) strlen (text));

  return bytes != NULL && memcmp (bytes, text, strlen (text)) == 0;
}

static void
add_piece (Scanner *self, gint64 start, gint64 end)
{
  const TierceFilePart piece = { self->file.fd, self->file.start + start,
                                 MIN (end, self->file.n_bytes) - start };

  g_array_append_val (self->framing->pieces, piece);
  self->framing->is_damaged |= end > self->file.n_bytes;
}

/* The length of the ID3v2 tag at @offset, or 0. */
static gint64
measure_id3 (Scanner *self, gint64 offset)
{
  const guint8 *tag = peek (self, offset, ID3_HEADER_BYTES);

  if (tag == NULL || memcmp (tag, "ID3", 3) != 0 || tag[3] < 2 || tag[3] > 4 || tag[4] != 0
      || (tag[6] | tag[7] | tag[8] | tag[9]) >= 0x80)
    return 0;

  const gint64 n_headers = (tag[5] & 0x10) != 0 ? 2 : 1;

  return n_headers * ID3_HEADER_BYTES + (tag[6] << 21 | tag[7] << 14 | tag[8] << 7 | tag[9]);
}

typedef struct
{
  gint64 n_bytes; /* 0 if there is no frame. */
  int format;     /* Equal for frames with the same layer, rate and number of channels. */
  gboolean opens_file;
} MpegFrame;

static MpegFrame
read_mpeg_frame (Scanner *self, gint64 offset)
{
  static const int rates[] = { 44100, 48000, 32000, 0 };
  static const int kilobits[][16] = {
    { 0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320 },  /* MPEG-1, layer 3 */
    { 0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384 }, /* MPEG-1, layer 2 */
    { 0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160 },      /* MPEG-2 and 2.5 */
  };
  const guint8 *header = peek (self, offset, MPEG_HEADER_BYTES);

  if (header == NULL || header[0] != 0xff || header[1] < 0xe0)
    return (MpegFrame){ 0 };

  const int version = header[1] >> 3 & 3;
  const int layer = 4 - (header[1] >> 1 & 3);
  const gboolean is_mpeg1 = version == 3;
  const gboolean is_mono = header[3] >> 6 == 3;
  const int rate = rates[header[2] >> 2 & 3] / (is_mpeg1 ? 1 : version == 2 ? 2 : 4);
  const int bit_rate = 1000 * kilobits[!is_mpeg1 ? 2 : layer == 2][header[2] >> 4];

  if (version == 1 || (layer != 2 && layer != 3) || rate == 0 || bit_rate == 0)
    return (MpegFrame){ 0 };

  const int n_samples = is_mpeg1 || layer == 2 ? 1152 : 576;
  const int n_bytes = n_samples / 8 * bit_rate / rate + (header[2] >> 1 & 1);
  const int side_bytes = is_mpeg1 ? (is_mono ? 17 : 32) : (is_mono ? 9 : 17);
  const gint64 body = offset + MPEG_HEADER_BYTES + side_bytes;

  /* An encoder states the length and its own delay in a first frame that holds no sound. */
  return (MpegFrame){ n_bytes, (rate * 4 + layer) * 2 + is_mono,
                      has_text (self, body, "Xing") || has_text (self, body, "Info") };
}

/* Other data, such as a cover picture, can look like a frame, but hardly like three in a row. */
static gboolean
starts_mpeg_run (Scanner *self, gint64 offset)
{
  const MpegFrame first = read_mpeg_frame (self, offset);

  if (first.n_bytes == 0)
    return FALSE;

  const MpegFrame second = read_mpeg_frame (self, offset + first.n_bytes);

  return second.format == first.format
         && read_mpeg_frame (self, offset + first.n_bytes + second.n_bytes).format == first.format;
}

/* Past any ID3v2 tags and zeros. */
static gint64
skip_preamble (Scanner *self, gint64 offset)
{
  for (const guint8 *byte; (byte = peek (self, offset, 1)) != NULL;)
    {
      const gint64 length = *byte == 0 ? 1 : measure_id3 (self, offset);

      if (length == 0)
        break;
      offset += length;
    }
  return offset;
}

static void
scan_mpeg (Scanner *self, gint64 at)
{
  while (peek (self, at, MPEG_HEADER_BYTES) != NULL)
    {
      const gint64 start = at;
      MpegFrame frame = read_mpeg_frame (self, at);
      const int format = frame.format;

      do
        {
          at += frame.n_bytes;
          frame = read_mpeg_frame (self, at);
        }
      while (frame.format == format && !frame.opens_file);
      add_piece (self, start, at);

      const gint64 end = at;
      const gboolean has_tag = measure_id3 (self, end) > 0 || has_text (self, end, "TAG")
                               || has_text (self, end, "APETAGEX")
                               || has_text (self, end, "LYRICS");

      while (peek (self, at, MPEG_HEADER_BYTES) != NULL && !starts_mpeg_run (self, at))
        at += MAX (measure_id3 (self, at), 1);
      /* Anything may follow the last frame, but only tags belong between two. */
      self->framing->is_damaged |= at > end && !has_tag && starts_mpeg_run (self, at);
    }
}

/* The length of the page at @offset, or 0. */
static gint64
measure_ogg_page (Scanner *self, gint64 offset, guint *flags)
{
  const guint8 *header = peek (self, offset, OGG_HEADER_BYTES);

  if (header == NULL || memcmp (header, "OggS\0", 5) != 0)
    return 0;

  const int n_segments = header[OGG_HEADER_BYTES - 1];
  gint64 length = OGG_HEADER_BYTES + n_segments;

  *flags = header[5];

  const guint8 *segments = peek (self, offset + OGG_HEADER_BYTES, n_segments);

  for (int i = 0; segments != NULL && i < n_segments; i++)
    length += segments[i];
  return length;
}

static void
scan_ogg (Scanner *self)
{
  gint64 start = 0;
  gint64 end = 0;
  guint previous = OGG_FIRST_PAGE;

  for (gint64 at = 0; peek (self, at, 1) != NULL; at = MAX (at + 1, end))
    {
      guint flags = 0;
      const gint64 length = measure_ogg_page (self, at, &flags);

      if (length == 0)
        continue;
      /* The streams of one link, such as a picture's and a sound's, all begin together. */
      if ((flags & ~previous & OGG_FIRST_PAGE) != 0)
        {
          add_piece (self, start, end);
          start = at;
        }
      else
        self->framing->is_damaged |= at > end;
      previous = flags;
      end = at + length;
    }
  add_piece (self, start, end > 0 ? end : self->file.n_bytes);
  self->framing->is_damaged |= (previous & OGG_LAST_PAGE) == 0;
}

/* A program that cannot go back to write the size leaves one of about 2 or 4 GiB, or of all. */
static gboolean
is_placeholder (guint64 size)
{
  return size >= G_MAXINT64 || llabs ((gint64) size - G_MAXINT32) < PLACEHOLDER_REACH_BYTES
         || llabs ((gint64) size - G_MAXUINT32) < PLACEHOLDER_REACH_BYTES;
}

/* What a file of the WAV or AIFF kind says of its own size; 0 if it says nothing. */
static guint64
read_stated_size (Scanner *self)
{
  static const struct
  {
    const char *magic;
    int offset;
    int n_bytes;
    gboolean is_big_endian;
  } fields[] = {
    { "RIFF", 4, 4 },       { "RF64", 20, 8 },      { "BW64", 20, 8 },      { "riff", 16, 8 },
    { "RIFX", 4, 4, TRUE }, { "FORM", 4, 4, TRUE }, { ".snd", 8, 4, TRUE },
  };
  guint64 size = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    {
      const int n_bytes = fields[i].n_bytes;
      const guint8 *bytes =
          has_text (self, 0, fields[i].magic) ? peek (self, fields[i].offset, n_bytes) : NULL;

      for (int at = 0; bytes != NULL && at < n_bytes; at++)
        size = size << 8 | bytes[fields[i].is_big_endian ? at : n_bytes - 1 - at];
    }
  return is_placeholder (size) ? 0 : size;
}

/* A recorder that loses power leaves the header as it first wrote it, with no sound counted. */
static gboolean
is_unfinished_wav (Scanner *self, guint64 stated_size)
{
  for (gint64 at = WAV_FIRST_CHUNK; peek (self, at, CHUNK_HEADER_BYTES) != NULL;)
    {
      guint32 length = 0;

      memcpy (&length, peek (self, at, CHUNK_HEADER_BYTES) + 4, sizeof length);
      length = GUINT32_FROM_LE (length);
      if (has_text (self, at, "data"))
        return (length == 0 || has_text (self, 0, "RF64"))
               && stated_size <= (guint64) at + CHUNK_HEADER_BYTES
               && at + CHUNK_HEADER_BYTES < self->file.n_bytes;
      at += CHUNK_HEADER_BYTES + (gint64) length + length % 2;
    }
  return FALSE;
}

static void
check_size (Scanner *self)
{
  const guint64 size = read_stated_size (self);
  const gboolean is_wav = has_text (self, 8, "WAVE");
  const gboolean is_unfinished = is_wav && is_unfinished_wav (self, size);
  /* Some programs write on past the 4 GiB that the header can count. */
  const gboolean has_wrapped =
      is_wav && has_text (self, 0, "RIFF") && self->file.n_bytes > G_MAXUINT32;

  if (is_unfinished || has_wrapped)
    self->framing->kind = TIERCE_FRAMING_UNSIZED_WAV;
  self->framing->is_damaged =
      is_unfinished || size > (guint64) self->file.n_bytes + SIZE_TOLERANCE_BYTES;
}

TierceFraming *
tierce_framing_find (TierceFilePart file, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceFraming) framing = g_new0 (TierceFraming, 1);
  g_autofree Scanner *scanner = g_new0 (Scanner, 1);

  framing->pieces = g_array_new (FALSE, FALSE, sizeof (TierceFilePart));
  scanner->file = file;
  scanner->progress = progress;
  scanner->framing = framing;

  const gint64 start = skip_preamble (scanner, 0);

  if (starts_mpeg_run (scanner, start))
    {
      framing->kind = TIERCE_FRAMING_MPEG;
      scan_mpeg (scanner, start);
    }
  else if (has_text (scanner, 0, "OggS"))
    {
      framing->kind = TIERCE_FRAMING_OGG;
      scan_ogg (scanner);
    }
  else
    {
      check_size (scanner);
      add_piece (scanner, 0, file.n_bytes);
    }
  if (scanner->error == NULL)
    return g_steal_pointer (&framing);
  g_propagate_error (error, scanner->error);
  return NULL;
}

void
tierce_framing_free (TierceFraming *self)
{
  g_array_unref (self->pieces);
  g_free (self);
}
