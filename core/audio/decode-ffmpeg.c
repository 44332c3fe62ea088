/* MP3, M4A, WavPack and the sound of videos. FFmpeg sees one descriptor and nothing else. */
#include <errno.h>
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libswresample/swresample.h>
#include <unistd.h>

#include "core/audio/decode-private.h"

#define BUFFER_BYTES 65536
/* Self-contained formats only: no playlists, and nothing that would take a text file for sound. */
#define FORMATS                                                                                    \
  "aac,ac3,aiff,amr,ape,asf,avi,caf,eac3,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,tta,w64,wav,wv"

typedef struct
{
  TierceDecoding *decoding;
  AVIOContext *io;
  AVFormatContext *format;
  AVCodecContext *codec;
  SwrContext *converter;
  AVPacket *packet;
  AVFrame *decoded;
  AVFrame *converted;
  AVChannelLayout layout; /* The first frame's, to which any later change is converted. */
  int stream;
} Decoder;

static void
decoder_clear (Decoder *self)
{
  av_channel_layout_uninit (&self->layout);
  av_frame_free (&self->converted);
  av_frame_free (&self->decoded);
  av_packet_free (&self->packet);
  swr_free (&self->converter);
  avcodec_free_context (&self->codec);
  avformat_close_input (&self->format);
  if (self->io != NULL)
    av_freep ((void *) &self->io->buffer);
  avio_context_free (&self->io);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Decoder, decoder_clear)

static int
read_file (void *user_data, uint8_t *buffer, int size)
{
  const TierceDecoding *decoding = user_data;
  const gint64 n_left = decoding->part.n_bytes - tierce_decoding_get_position (decoding);
  const ssize_t count = read (decoding->part.fd, buffer, (size_t) CLAMP (n_left, 0, size));

  return count > 0 ? (int) count : count == 0 ? AVERROR_EOF : AVERROR (errno);
}

static int64_t
seek_file (void *user_data, int64_t offset, int whence)
{
  const TierceDecoding *decoding = user_data;
  const TierceFilePart part = decoding->part;

  if (whence == AVSEEK_SIZE)
    return part.n_bytes;
  /* Once it knows the size, FFmpeg seeks only from the start. */
  if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0 || offset > G_MAXINT64 - part.start
      || lseek (part.fd, part.start + offset, SEEK_SET) < 0)
    return AVERROR (EINVAL);
  return offset;
}

static gboolean
open_stream (Decoder *self)
{
  AVDictionary *options = NULL;
  const AVCodec *codec = NULL;

  av_log_set_level (AV_LOG_QUIET);
  seek_file (self->decoding, 0, SEEK_SET);
  self->io = avio_alloc_context (av_malloc (BUFFER_BYTES), BUFFER_BYTES, 0, self->decoding,
                                 read_file, NULL, seek_file);
  self->format = avformat_alloc_context ();
  self->format->pb = self->io;
  av_dict_set (&options, "format_whitelist", FORMATS, 0);
  av_dict_set (&options, "protocol_whitelist", "none", 0);

  const int status = avformat_open_input (&self->format, "", NULL, &options);

  av_dict_free (&options);
  if (status < 0 || avformat_find_stream_info (self->format, NULL) < 0)
    return FALSE;
  self->stream = av_find_best_stream (self->format, AVMEDIA_TYPE_AUDIO, -1, -1, &codec, 0);
  if (self->stream < 0)
    return FALSE;
  self->codec = avcodec_alloc_context3 (codec);
  self->codec->pkt_timebase = self->format->streams[self->stream]->time_base;
  return avcodec_parameters_to_context (self->codec, self->format->streams[self->stream]->codecpar)
             >= 0
         && avcodec_open2 (self->codec, codec, NULL) >= 0;
}

static int
convert (Decoder *self)
{
  av_frame_unref (self->converted);
  av_channel_layout_copy (&self->converted->ch_layout, &self->layout);
  self->converted->format = AV_SAMPLE_FMT_FLT;
  self->converted->sample_rate = (int) tierce_recording_get_rate (self->decoding->recording);
  return swr_convert_frame (self->converter, self->converted, self->decoded);
}

static gboolean
take_frame (Decoder *self, GError **error)
{
  AVChannelLayout *layout = &self->decoded->ch_layout;

  if (layout->order == AV_CHANNEL_ORDER_UNSPEC)
    av_channel_layout_default (layout, layout->nb_channels);
  if (self->decoding->recording == NULL)
    {
      if (!tierce_decoding_begin (self->decoding, self->decoded->sample_rate, layout->nb_channels,
                                  error))
        return FALSE;
      av_channel_layout_copy (&self->layout, layout);
    }
  if (convert (self) < 0)
    {
      /* Joined files can change rate or channels. A closed converter sets itself up afresh. */
      swr_close (self->converter);
      if (convert (self) < 0)
        {
          self->decoding->damaged = TRUE;
          return TRUE;
        }
    }
  return tierce_decoding_push (self->decoding, (float *) self->converted->data[0],
                               (gsize) self->converted->nb_samples, error);
}

/* A NULL @packet drains the decoder. */
static gboolean
take_packet (Decoder *self, const AVPacket *packet, GError **error)
{
  if (avcodec_send_packet (self->codec, packet) < 0
      || (packet != NULL && (packet->flags & AV_PKT_FLAG_CORRUPT) != 0))
    self->decoding->damaged = TRUE;
  while (avcodec_receive_frame (self->codec, self->decoded) >= 0)
    if (!take_frame (self, error))
      return FALSE;
  return TRUE;
}

gboolean
tierce_decode_with_ffmpeg (TierceDecoding *decoding, GError **error)
{
  g_auto (Decoder) self = { .decoding = decoding };
  int status;

  if (!open_stream (&self))
    return TRUE;
  self.converter = swr_alloc ();
  self.packet = av_packet_alloc ();
  self.decoded = av_frame_alloc ();
  self.converted = av_frame_alloc ();

  while ((status = av_read_frame (self.format, self.packet)) >= 0)
    {
      if (self.packet->stream_index == self.stream && !take_packet (&self, self.packet, error))
        return FALSE;
      if (tierce_decoding_has_enough (decoding))
        return TRUE;
      av_packet_unref (self.packet);
    }
  decoding->damaged |= status != AVERROR_EOF;
  return take_packet (&self, NULL, error);
}
