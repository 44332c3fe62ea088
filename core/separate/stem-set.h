/* All the stems of a recording, whichever way they were made.
 *
 * The drums come out first, if they were extracted. The sources of a separation share whatever is
 * left, be it the sound that they were learnt from or not, so the stems always sum to the mix. */
#pragma once

#include "core/drums/drums.h"
#include "core/separate/separation.h"

/* The stems that come of extracting drums: two, or else the five parts. */
typedef enum
{
  TIERCE_STEM_DRUMS,
  TIERCE_STEM_PITCHED,
  TIERCE_STEM_KICK,
  TIERCE_STEM_SNARE,
  TIERCE_STEM_CYMBALS,
  TIERCE_STEM_BASS,
  TIERCE_STEM_OTHER,
  TIERCE_N_DRUM_STEMS,
} TierceDrumStem;

extern const TierceChoice tierce_drum_stems[];

#define TIERCE_MAX_STEMS (TIERCE_N_DRUMS + TIERCE_MAX_SOURCES)

/* A drum stem's id is this plus its TierceDrumStem. No source's is as high. Projects hold these. */
#define TIERCE_FIRST_DRUM_ID 2000000000u

/* The TierceDrumStem with this id, or -1. */
int tierce_drum_stem_find (guint id);

/* A range of TierceDrumStem. The pitched ones are left out if sources @share that sound. */
TierceSpan tierce_drum_stems_choose (gboolean in_parts, gboolean share);

gboolean tierce_drum_stem_is_pitched (TierceDrumStem stem);

/* The rows of tierce_drums_draw_activations() or tierce_drums_draw_notes() that make up @stem.
 * @first is the TiercePart, or the key, of the first. */
TierceMatrix *tierce_drum_stem_draw (const TierceDrums *drums, TierceDrumStem stem, TierceSpan span,
                                     gsize n_columns, int *first);

/* A plain value, which borrows its pointers. With no separation and no drums it has no stems. */
typedef struct
{
  const TierceRecording *mix;
  const TierceSeparation *separation;
  const TierceDrums *drums;
  double balance; /* See tierce_drums_render(). */
  gboolean in_parts;
} TierceStemSet;

/* A copy that holds references, until it is cleared. */
TierceStemSet tierce_stem_set_hold (const TierceStemSet *self);
void tierce_stem_set_clear (TierceStemSet *self);

/* Of two sets for the same mix. */
gboolean tierce_stem_set_equal (const TierceStemSet *a, const TierceStemSet *b);

/* The drum stems come first, and then the sources. */
guint tierce_stem_set_get_count (const TierceStemSet *self);
TierceSpan tierce_stem_set_get_drum_stems (const TierceStemSet *self);
guint tierce_stem_set_get_id (const TierceStemSet *self, guint index);

/* An index, or -1. */
int tierce_stem_set_find (const TierceStemSet *self, guint id);

/* The rest needs some stems. */

/* The sound of each stem within @span, laid out as by tierce_stems_render(). Only with a separation
 * is there the further row for unmarked sound. */
TierceMatrix *tierce_stem_set_render (const TierceStemSet *self, TierceSpan span);
gint64 tierce_stem_set_get_block_frames (const TierceStemSet *self);

/* Needs drums. A row for each drum stem and, with a separation, one for the sound that its sources
 * share. @span may reach beyond the recording. */
TierceMatrix *tierce_stem_set_render_unshared (const TierceStemSet *self, TierceSpan span);

/* The pitched stem at the middle of the balance, for a separation to learn from. */
TierceRecording *tierce_record_pitched_stem (const TierceDrums *drums,
                                             const TierceProgress *progress, GError **error);
