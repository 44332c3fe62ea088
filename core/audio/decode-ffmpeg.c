/* MP3, M4A, WavPack and the sound of videos. FFmpeg sees the bytes of one piece and nothing else.
 */
#include <glib/gi18n.h>
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libswresample/swresample.h>

#include "core/audio/decode-private.h"
#include "core/base/error.h"

#define BUFFER_BYTES 65536
/* A stated length may count the encoder's delay, or a video's last picture. */
#define LENGTH_TOLERANCE_SECONDS 0.25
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
  int stream;
  double end_seconds; /* Of the latest packet of any stream. */
} Decoder;

static void
decoder_clear (Decoder *self)
{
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
read_piece (void *decoding, uint8_t *buffer, int size)
{
  const gint64 count = tierce_decoding_read (decoding, buffer, size);

  return count > 0 ? (int) count : AVERROR_EOF;
}

static int64_t
seek_piece (void *user_data, int64_t offset, int whence)
{
  TierceDecoding *decoding = user_data;

  return whence == AVSEEK_SIZE ? decoding->piece.n_bytes
                               : tierce_decoding_seek (decoding, offset, whence & ~AVSEEK_FORCE);
}

/* With no name to go by, only the content counts. */
static const AVInputFormat *
find_format (Decoder *self)
{
  const AVInputFormat *format = NULL;

  if (self->decoding->kind == TIERCE_FRAMING_MPEG)
    return av_find_input_format ("mp3");
  if (av_probe_input_buffer2 (self->io, &format, "", NULL, 0, 0) < 0)
    return NULL;
  return av_match_list (format->name, FORMATS, ',') > 0 ? format : NULL;
}

static gboolean
open_input (Decoder *self)
{
  TierceDecoding *decoding = self->decoding;
  AVDictionary *options = NULL;

  av_log_set_level (AV_LOG_QUIET);
  decoding->position = 0;
  self->io = avio_alloc_context (av_malloc (BUFFER_BYTES), BUFFER_BYTES, 0, decoding, read_piece,
                                 NULL, seek_piece);

  const AVInputFormat *format = find_format (self);

  if (format == NULL)
    return FALSE;
  self->packet = av_packet_alloc ();
  self->format = avformat_alloc_context ();
  self->format->pb = self->io;
  av_dict_set (&options, "protocol_whitelist", "none", 0);
  av_dict_set_int (&options, "ignore_length", decoding->kind == TIERCE_FRAMING_UNSIZED_WAV, 0);

  const gboolean is_open = avformat_open_input (&self->format, "", format, &options) >= 0
                           && avformat_find_stream_info (self->format, NULL) >= 0;

  av_dict_free (&options);
  /* Almost any bytes hold something like an MP3 frame. */
  decoding->is_recognised |= is_open || !g_str_equal (format->name, "mp3");
  decoding->is_damaged |= !is_open;
  if (is_open)
    self->stream = av_find_best_stream (self->format, AVMEDIA_TYPE_AUDIO, -1, -1, NULL, 0);
  return is_open && self->stream >= 0;
}

static gboolean
open_codec (Decoder *self, GError **error)
{
  const AVStream *stream = self->format->streams[self->stream];
  const AVCodec *codec = avcodec_find_decoder (stream->codecpar->codec_id);

  self->codec = avcodec_alloc_context3 (codec);
  self->codec->pkt_timebase = stream->time_base;
  if (codec == NULL || avcodec_parameters_to_context (self->codec, stream->codecpar) < 0
      || avcodec_open2 (self->codec, codec, NULL) < 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The sound is damaged, or coded in a way that Tierce cannot read (%s). "
                           "Convert it to WAV or FLAC."),
                        avcodec_get_name (stream->codecpar->codec_id));
  self->converter = swr_alloc ();
  self->decoded = av_frame_alloc ();
  self->converted = av_frame_alloc ();
  return TRUE;
}

static double
get_stated_seconds (const Decoder *self)
{
  return (double) MAX (self->format->duration, 0) / AV_TIME_BASE;
}

static int
read_packet (Decoder *self)
{
  av_packet_unref (self->packet);

  const int status = av_read_frame (self->format, self->packet);

  if (status >= 0 && self->packet->pts != AV_NOPTS_VALUE)
    {
      const double ticks = (double) self->packet->pts + (double) self->packet->duration;
      const AVStream *stream = self->format->streams[self->packet->stream_index];

      self->end_seconds = MAX (self->end_seconds, ticks * av_q2d (stream->time_base));
    }
  return status;
}

/* A header may be wrong, so the packets are counted, which is far quicker than decoding them. */
static gboolean
check_length (const TierceDecoding *decoding, GError **error)
{
  TierceDecoding trial = { .kind = decoding->kind, .piece = decoding->piece };
  g_auto (Decoder) self = { .decoding = &trial };
  double seconds = 0.0;

  if (!open_input (&self))
    return TRUE;
  while (seconds <= TIERCE_MAX_SECONDS + LENGTH_TOLERANCE_SECONDS)
    {
      if (read_packet (&self) < 0)
        return TRUE;
      if (!tierce_progress_step (decoding->progress, 0.0, error))
        return FALSE;
      if (self.packet->stream_index == self.stream)
        seconds +=
            (double) self.packet->duration * av_q2d (self.format->streams[self.stream]->time_base);
    }
  return tierce_fail_as_too_long (error);
}

/* To interleaved floats. */
static gboolean
convert (Decoder *self)
{
  av_frame_unref (self->converted);
  av_channel_layout_copy (&self->converted->ch_layout, &self->decoded->ch_layout);
  self->converted->format = AV_SAMPLE_FMT_FLT;
  self->converted->sample_rate = self->decoded->sample_rate;
  return swr_convert_frame (self->converter, self->converted, self->decoded) >= 0;
}

static gboolean
take_frame (Decoder *self, GError **error)
{
  AVChannelLayout *layout = &self->decoded->ch_layout;

  if (layout->order == AV_CHANNEL_ORDER_UNSPEC)
    av_channel_layout_default (layout, layout->nb_channels);
  if (!tierce_decoding_set_format (self->decoding, self->decoded->sample_rate, layout->nb_channels,
                                   error))
    return FALSE;
  if (!convert (self))
    {
      /* The format has changed. A closed converter sets itself up afresh. */
      swr_close (self->converter);
      if (!convert (self))
        {
          self->decoding->is_damaged = TRUE;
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
  /* Where the length is not known, the last packet is bound to seem short. */
  const gboolean is_sized = self->decoding->kind != TIERCE_FRAMING_UNSIZED_WAV;

  if (avcodec_send_packet (self->codec, packet) < 0
      || (packet != NULL && (packet->flags & AV_PKT_FLAG_CORRUPT) != 0 && is_sized))
    self->decoding->is_damaged = TRUE;
  while (avcodec_receive_frame (self->codec, self->decoded) >= 0)
    if (!take_frame (self, error))
      return FALSE;
  return TRUE;
}

/* A length that was guessed from the bit rate promises nothing. */
static gboolean
ends_early (const Decoder *self)
{
  return self->format->duration_estimation_method == AVFMT_DURATION_FROM_STREAM
         && self->end_seconds + LENGTH_TOLERANCE_SECONDS < get_stated_seconds (self);
}

gboolean
tierce_decode_with_ffmpeg (TierceDecoding *decoding, GError **error)
{
  g_auto (Decoder) self = { .decoding = decoding };
  int status;

  if (!open_input (&self))
    return TRUE;
  if (!open_codec (&self, error)
      || (decoding->limit == NULL && get_stated_seconds (&self) > TIERCE_MAX_SECONDS
          && !check_length (decoding, error)))
    return FALSE;

  while ((status = read_packet (&self)) >= 0)
    {
      if (self.packet->stream_index == self.stream && !take_packet (&self, self.packet, error))
        return FALSE;
      if (tierce_decoding_has_enough (decoding))
        return TRUE;
    }
  decoding->is_damaged |= status != AVERROR_EOF || ends_early (&self);
  return take_packet (&self, NULL, error);
}
