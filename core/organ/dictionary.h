/* The note dictionary of one stop for paper.h: a magnitude spectrum for each key, learnt by NMF. */
#pragma once

#include "core/factor/lasso.h"
#include "core/organ/pipes.h"

#define TIERCE_DICTIONARY_RATE 22050
#define TIERCE_DICTIONARY_HOP 2048
#define TIERCE_DICTIONARY_WINDOW ((gsize) 2 * TIERCE_DICTIONARY_HOP)
#define TIERCE_DICTIONARY_BINS (TIERCE_DICTIONARY_HOP + 1)

/* A note has the level of its pipe in full voice, and only its largest bins are kept. That of a key
 * which was not heard is all zeros. */
typedef struct
{
  TierceAtom notes[TIERCE_N_KEYS];
} TierceDictionary;

/* Returns: magnitudes, @n_frames x bins. Frame t is centred t + 1/2 hops after the sample @start.
 * @progress can cancel, and is not advanced. */
TierceMatrix *tierce_dictionary_analyse (const TierceRecording *recording, gint64 start,
                                         gsize n_frames, const TierceProgress *progress,
                                         GError **error);

/* As tierce_pipes_measure(), which calls it. */
gboolean tierce_dictionary_learn (TierceDictionary *self, const TierceRecording *recording,
                                  const TierceScaleNote *notes, guint n_notes,
                                  const TierceProgress *progress, GError **error);

/* As tierce_pipes_write() and tierce_pipes_read(), likewise. */
void tierce_dictionary_write (const TierceDictionary *self, TierceContainer *container,
                              JsonObject *object, const char *prefix);
void tierce_dictionary_read (TierceDictionary *self, TierceContainer *container, JsonObject *object,
                             const char *prefix);

const TierceDictionary *tierce_pipes_get_dictionary (const TiercePipes *self);
