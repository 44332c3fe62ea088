/* Writing audio files. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/output.h"
#include "core/base/text.h"

typedef enum
{
  TIERCE_AUDIO_FORMAT_WAV_FLOAT,
  TIERCE_AUDIO_FORMAT_WAV_24,
  TIERCE_AUDIO_FORMAT_WAV_16,
  TIERCE_AUDIO_FORMAT_FLAC_24,
  TIERCE_AUDIO_FORMAT_FLAC_16,
} TierceAudioFormat;

extern const TierceChoice tierce_audio_formats[];

const char *tierce_audio_format_get_extension (TierceAudioFormat format);

/* Whether the format cannot hold samples beyond full scale. */
gboolean tierce_audio_format_clips (TierceAudioFormat format);

typedef struct _TierceEncoder TierceEncoder;

/* Starts @file from its beginning, for sound with the rate, channels and length of @like. @file
 * must outlive the encoder. */
TierceEncoder *tierce_encoder_new (TierceOutputFile *file, TierceAudioFormat format,
                                   const TierceRecording *like, GError **error);
void tierce_encoder_free (TierceEncoder *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceEncoder, tierce_encoder_free)

gboolean tierce_encoder_write (TierceEncoder *self, const float *samples, gsize n_frames,
                               GError **error);
gboolean tierce_encoder_finish (TierceEncoder *self, GError **error);

/* Adds all of @recording to @output as the file @path. */
gboolean tierce_encode (const TierceRecording *recording, TierceOutput *output, const char *path,
                        TierceAudioFormat format, GError **error);
