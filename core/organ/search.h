/* The search for registrations over time.
 *
 * A few dozen guesses are kept, each with the cost of the best path that leads to it. Each moment
 * tries them again, with some of the neighbours of the best. */
#pragma once

#include "core/organ/key-fit.h"

typedef struct
{
  TierceStopSet set;
  TierceKeyFit fit;
  float margins[TIERCE_MAX_STOPS]; /* What the best guess that disagrees on a stop cost more. */
} TierceFinding;

typedef struct _TierceSearch TierceSearch;

/* It remembers the last @depth moments. @voicing must outlive it. */
TierceSearch *tierce_search_new (const TierceVoicing *voicing, guint depth);
void tierce_search_free (TierceSearch *self);

void tierce_search_advance (TierceSearch *self, const TierceMoment *moment);

/* What the best path now holds of the moment @age before the last. */
void tierce_search_look_back (const TierceSearch *self, guint age, TierceFinding *finding);
