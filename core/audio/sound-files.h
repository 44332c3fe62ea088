/* Writing several sounds that are rendered together, block by block, to a file each. */
#pragma once

#include "core/audio/encode.h"
#include "core/base/matrix.h"
#include "core/base/progress.h"

/* More sounds than this are asked for in several passes. */
#define TIERCE_MAX_SOUNDS_AT_ONCE 40

/* Returns: a row of interleaved samples of @span for each of @sounds, a range of indices. Further
 * rows are ignored. Several threads call it at once. */
typedef TierceMatrix *(*TierceSoundsFunc) (gconstpointer source, TierceSpan sounds,
                                           TierceSpan span);

typedef struct
{
  const TierceRecording *like; /* The sounds have its rate, channels and length. */
  guint count;
  gint64 block_frames;
  TierceSoundsFunc render;
  gconstpointer source;
} TierceSounds;

/* If a sound would clip in an integer format, all are turned down alike, with a warning. */
gboolean tierce_sounds_write (const TierceSounds *sounds, TierceOutputFile *const *files,
                              TierceAudioFormat format, GPtrArray *warnings,
                              const TierceProgress *progress, GError **error);
