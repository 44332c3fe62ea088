/* What the two decoders share. */
#pragma once

#include "core/audio/decode.h"

typedef struct
{
  TierceFilePart part;
  const TierceDecodeLimit *limit; /* May be NULL. */
  const TierceProgress *progress;
  TierceRecording *recording; /* NULL until a decoder recognises the file. */
  gboolean damaged;
  gint64 n_bad_samples;
  gint64 first_bad_frame;
} TierceDecoding;

gboolean tierce_decoding_begin (TierceDecoding *self, int rate, int n_channels, GError **error);

/* Takes interleaved @samples, which it may change. */
gboolean tierce_decoding_push (TierceDecoding *self, float *samples, gsize n_frames,
                               GError **error);

/* Whether the decoder should stop. */
gboolean tierce_decoding_has_enough (const TierceDecoding *self);

/* How far the descriptor is into the part. */
gint64 tierce_decoding_get_position (const TierceDecoding *self);

/* A decoder that does not know the format succeeds without calling tierce_decoding_begin(). */
gboolean tierce_decode_with_sndfile (TierceDecoding *decoding, GError **error);
gboolean tierce_decode_with_ffmpeg (TierceDecoding *decoding, GError **error);
