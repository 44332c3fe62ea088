/* How well a registration explains a moment, given the keys that suit it best.
 *
 * A held key sounds every drawn stop of its division, at a fixed balance. So only the keys' levels
 * are fitted, and no stop can stand in for another. Each of some hundred registrations a moment has
 * a few keys of its own and a penalty that is not convex, which the factorisation engine's panels
 * of frames do not serve. */
#pragma once

#include "core/organ/conditions.h"
#include "core/organ/stop-set.h"

#define TIERCE_MAX_FITTED_KEYS 96

typedef struct
{
  guint8 keyboard;
  guint8 key;
  float level; /* In power: 1 is as loud as expected. */
} TierceFittedKey;

typedef struct
{
  float cost;
  float divergence;
  float level; /* Of the keys as a whole, against the gain. */
  guint n_keys;
  TierceFittedKey keys[TIERCE_MAX_FITTED_KEYS];
} TierceKeyFit;

typedef struct _TierceKeyFitter TierceKeyFitter;

/* @voicing must outlive it. */
TierceKeyFitter *tierce_key_fitter_new (const TierceVoicing *voicing);
void tierce_key_fitter_free (TierceKeyFitter *self);

void tierce_key_fitter_set_moment (TierceKeyFitter *self, const TierceMoment *moment,
                                   const TierceConditions *conditions);
void tierce_key_fitter_fit (TierceKeyFitter *self, const TierceStopSet *set, TiercePlace place,
                            TierceKeyFit *fit);
