/* How well a registration explains a moment, given the keys that suit it best.
 *
 * A held key sounds every drawn stop of its division, at a fixed balance. So only the keys' levels
 * are fitted, and no stop can stand in for another. */
#pragma once

#include "core/organ/ear.h"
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
  guint n_keys;
  TierceFittedKey keys[TIERCE_MAX_FITTED_KEYS];
} TierceKeyFit;

typedef struct _TierceKeyFitter TierceKeyFitter;

/* @voicing must outlive it. */
TierceKeyFitter *tierce_key_fitter_new (const TierceVoicing *voicing);
void tierce_key_fitter_free (TierceKeyFitter *self);

/* @moment must stay until the next. */
void tierce_key_fitter_set_moment (TierceKeyFitter *self, const TierceMoment *moment);

void tierce_key_fitter_fit (TierceKeyFitter *self, const TierceStopSet *set, TierceKeyFit *fit);

/* Says that @set is what sounds, from which it learns the levels and the microphone's place. */
void tierce_key_fitter_adapt (TierceKeyFitter *self, const TierceStopSet *set);
