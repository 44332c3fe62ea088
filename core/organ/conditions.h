/* What has been learnt of the day's conditions, from the registrations that fitted so far. */
#pragma once

#include "core/organ/ear.h"

typedef struct
{
  TiercePlace place;
  float gain;  /* In power, against the scales. */
  float doubt; /* From 0 to 1: how far a moment's own level overrules that gain. */
  float trust; /* The weight of the divergence, which is less where even the best fit is poor. */

  /* The evidence. */
  float place_lead;
  float n_heard;
  float misfit;
  guint n_onsets;
  float loudest_power;
} TierceConditions;

/* As when the organ was taught. */
TierceConditions tierce_conditions_default (void);

/* Before a moment is fitted: gives up a gain that no registration could explain. */
void tierce_conditions_check_gain (TierceConditions *self, const TierceVoicing *voicing,
                                   const TierceMoment *moment);

/* After it, if anything sounded: how many times too loud the keys were, how well they fitted, and
 * how much better they would have in the other place. */
void tierce_conditions_learn (TierceConditions *self, float level, float divergence,
                              float other_place_saving);

/* The most by which silence may fit @moment worse than the best registration. It is negative for
 * sound that is too faint or too unsteady for an organ, such as an echo or speech. */
float tierce_conditions_weigh_silence (const TierceConditions *self, const TierceVoicing *voicing,
                                       const TierceMoment *moment);
