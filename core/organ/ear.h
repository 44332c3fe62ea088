/* Turns sound into the moments that the listener judges, half a window apart. It follows the
 * organ's pitch and the room's noise as it goes. */
#pragma once

#include "core/organ/voicing.h"

typedef struct
{
  TierceSpectrum sound;      /* With a floor, which keeps the valleys from counting. */
  TierceSpectrum background; /* That floor, the noise, and the echo of what came before. */
  float power;               /* Of what stands above the noise. */
  float tonality;            /* The part of the sound that is in steady partials, from 0 to 1. */
  gboolean has_onset;        /* A steady sound has just begun. */
} TierceMoment;

typedef struct _TierceEar TierceEar;

/* @voicing must outlive it. */
TierceEar *tierce_ear_new (const TierceVoicing *voicing, guint rate);
void tierce_ear_free (TierceEar *self);

double tierce_ear_get_hop_seconds (const TierceEar *self);

/* Takes from @samples until a moment is complete, and says whether one is. */
gboolean tierce_ear_hear (TierceEar *self, const float **samples, gsize *n_samples,
                          TierceMoment *moment);

/* What came of the last moment. The noise may grow only while no organ @sounds, or a held chord
 * would become noise. The noise that was taught is expected at this @gain. */
void tierce_ear_take_note (TierceEar *self, gboolean sounds, float gain);
