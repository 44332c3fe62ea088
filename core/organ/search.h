/* The search for registrations over time.
 *
 * Each guess is kept with the cost of the best path that leads to it. Each moment
 * tries the best of them again, and some of their neighbours. */
#pragma once

#include "core/organ/key-fit.h"

typedef struct
{
  TierceStopSet set;
  const TierceKeyFit *fit;         /* Until the search advances. */
  float margins[TIERCE_MAX_STOPS]; /* What the best guess that disagrees on a stop cost more. */
} TierceFinding;

typedef struct _TierceSearch TierceSearch;

/* It remembers the last @depth moments. @voicing must outlive it. */
TierceSearch *tierce_search_new (const TierceVoicing *voicing, guint depth);
void tierce_search_free (TierceSearch *self);

/* Returns: whether anything seems to sound. */
gboolean tierce_search_advance (TierceSearch *self, const TierceMoment *moment);

/* In power, against the scales. */
float tierce_search_get_gain (const TierceSearch *self);

/* What the best path now holds of the moment @age before the last. */
void tierce_search_look_back (const TierceSearch *self, guint age, TierceFinding *finding);
