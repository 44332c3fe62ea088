/* What the two decoders share: the bytes that they read, and the recording that they fill. */
#pragma once

#include "core/audio/convert.h"
#include "core/audio/decode.h"
#include "core/audio/framing.h"

typedef struct
{
  TierceFilePart file;
  const TierceDecodeLimit *limit; /* May be NULL. */
  const TierceProgress *progress;
  TierceFramingKind kind;

  TierceFilePart piece; /* All that a decoder sees of the file. */
  gint64 position;      /* In the piece. */
  int rate;             /* Of what is pushed. */
  int n_channels;
  TierceConverter *converter; /* NULL until the piece has given sound. */

  TierceRecording *recording; /* NULL until any piece has. */
  gboolean is_recognised;
  gboolean is_damaged;
  gboolean is_converted;
  gint64 n_bad_samples;
  double first_bad_seconds;
} TierceDecoding;

/* Like read() and lseek(), within the piece. */
gint64 tierce_decoding_read (TierceDecoding *self, gpointer buffer, gint64 n_bytes);
gint64 tierce_decoding_seek (TierceDecoding *self, gint64 offset, int whence);

/* Says what the next samples are like. */
gboolean tierce_decoding_set_format (TierceDecoding *self, int rate, int n_channels,
                                     GError **error);

/* Takes interleaved @samples, which it may change. */
gboolean tierce_decoding_push (TierceDecoding *self, float *samples, gsize n_frames,
                               GError **error);

gboolean tierce_decoding_end_piece (TierceDecoding *self, GError **error);

/* Whether the decoder should stop. */
gboolean tierce_decoding_has_enough (const TierceDecoding *self);

/* Each decodes the piece. One that cannot succeeds without calling tierce_decoding_set_format(). */
gboolean tierce_decode_with_sndfile (TierceDecoding *decoding, GError **error);
gboolean tierce_decode_with_ffmpeg (TierceDecoding *decoding, GError **error);
