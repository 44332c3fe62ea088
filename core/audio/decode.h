/* Reading audio files. Their content decides the format, not their name. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/input.h"
#include "core/base/progress.h"

/* Of the files that are taken for recordings when a folder is read. */
extern const char *const tierce_audio_extensions[];

/* Decodes all of @path. Samples that are not finite become silence, and a damaged file is read as
 * far as it goes; each adds to @warnings, which may be NULL. */
TierceRecording *tierce_decode (const char *path, GPtrArray *warnings,
                                const TierceProgress *progress, GError **error);

/* Decoding stops soon after @n_frames and a further @seconds, or after @n_values in all channels.
 */
typedef struct
{
  gint64 n_frames;
  double seconds;
  gint64 n_values;
} TierceDecodeLimit;

/* Decodes the start of @part, without warnings. */
TierceRecording *tierce_decode_start (TierceFilePart part, TierceDecodeLimit limit,
                                      const TierceProgress *progress, GError **error);
