/* A recording split into drums and pitched sound.
 *
 * Any stretch of its stems is rendered on demand, at any balance. It does not change, and any
 * thread may use it. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/progress.h"
#include "core/drums/settings.h"

/* The finest split. The first three sum to the drums, and the others to the pitched sound. */
typedef enum
{
  TIERCE_PART_KICK,
  TIERCE_PART_SNARE,
  TIERCE_PART_CYMBALS,
  TIERCE_PART_BASS,
  TIERCE_PART_OTHER,
  TIERCE_N_PARTS,
} TiercePart;

#define TIERCE_N_DRUMS TIERCE_PART_BASS

typedef struct
{
  gint64 onset; /* In audio frames. */
  TiercePart drum;
  float strength; /* Up to 1, for that drum's loudest hits. */
} TierceHit;

typedef struct _TierceDrums TierceDrums;

TierceDrums *tierce_drums_analyse (const TierceRecording *recording,
                                   const TierceDrumSettings *settings,
                                   const TierceProgress *progress, GError **error);
TierceDrums *tierce_drums_ref (const TierceDrums *self);
void tierce_drums_unref (TierceDrums *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceDrums, tierce_drums_unref)

const TierceRecording *tierce_drums_get_recording (const TierceDrums *self);
const TierceDrumSettings *tierce_drums_get_settings (const TierceDrums *self);
gsize tierce_drums_get_n_bytes (const TierceDrums *self);

/* Renders @span, which lies within the recording, interleaved like it. @balance runs from -1, the
 * cleanest drums, to 1, the cleanest backing; 0 makes the least error. Returns: a row for each
 * TiercePart if @in_parts, else the drums and the pitched sound. The rows sum to the mix. */
TierceMatrix *tierce_drums_render (const TierceDrums *self, TierceSpan span, double balance,
                                   gboolean in_parts);

/* Pictures with @n_columns across @span, each value an amplitude relative to the recording's RMS:
 * a row for each drum; and a row for each semitone of the pitched sound, from @lowest_key up. */
TierceMatrix *tierce_drums_draw_activations (const TierceDrums *self, TierceSpan span,
                                             gsize n_columns);
TierceMatrix *tierce_drums_draw_notes (const TierceDrums *self, TierceSpan span, gsize n_columns,
                                       int *lowest_key);

/* In order of time. */
const TierceHit *tierce_drums_get_hits (const TierceDrums *self, guint *n_hits);

/* In the manner of container.h; the reader returns NULL for damaged drums. */
void tierce_drums_write (const TierceDrums *self, TierceContainer *container, JsonObject *object);
TierceDrums *tierce_drums_read (TierceContainer *container, JsonObject *object,
                                const TierceRecording *recording);
