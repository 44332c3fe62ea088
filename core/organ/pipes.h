/* What the pipes of one stop sound like. They do not change once they are shared. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/progress.h"
#include "core/formats/container.h"

#define TIERCE_N_KEYS 128
#define TIERCE_HANN_POWER 1.5f   /* What the bins of a sine add up to. */
#define TIERCE_USABLE_BAND 0.455 /* Of the rate. Above it, converters and resamplers cut off. */

/* A key that is held alone, from the pipe's attack until the key is let go. */
typedef struct
{
  int key; /* As in MIDI. */
  TierceSpan span;
} TierceScaleNote;

/* A partial, or a narrow band of noise. A full-scale sine has a power of 1. */
typedef struct
{
  float hz;
  float power;
} TierceLine;

typedef struct _TiercePipes TiercePipes;

TiercePipes *tierce_pipes_new (void);
TiercePipes *tierce_pipes_ref (const TiercePipes *self);
void tierce_pipes_unref (TiercePipes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePipes, tierce_pipes_unref)

/* Measures @notes, which are in order of time, in @recording: a whole scale, or the sample of one
 * pipe. The room's noise is taken from what comes before the first note, if anything does. A key
 * that was known is replaced. */
gboolean tierce_pipes_measure (TiercePipes *self, const TierceRecording *recording,
                               const TierceScaleNote *notes, guint n_notes,
                               const TierceProgress *progress, GError **error);

/* Keys that were not heard are filled in from their neighbours when the organ is used. */
gboolean tierce_pipes_was_heard (const TiercePipes *self, int key);
guint tierce_pipes_count_heard (const TiercePipes *self);

/* The steady sound of a key, from its lowest line up. One that was not heard has none. */
const TierceLine *tierce_pipes_get_lines (const TiercePipes *self, int key, guint *n_lines);

/* The same for the room without the organ. */
const TierceLine *tierce_pipes_get_noise (const TiercePipes *self, guint *n_lines);

/* Nothing is known of the sound above this. */
double tierce_pipes_get_top_hz (const TiercePipes *self);

/* In the manner of container.h. The names of their matrices start with @prefix. */
void tierce_pipes_write (const TiercePipes *self, TierceContainer *container, JsonObject *object,
                         const char *prefix);
TiercePipes *tierce_pipes_read (TierceContainer *container, JsonObject *object, const char *prefix);
