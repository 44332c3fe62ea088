/* What sounds on an organ during a moment. */
#pragma once

#include "core/organ/organ.h"

typedef struct
{
  double start_seconds; /* From the start of the sound. Each verdict starts where the last ended. */
  double end_seconds;
  gboolean sounding[TIERCE_MAX_STOPS];
  gboolean unsure[TIERCE_MAX_STOPS]; /* The opposite would fit the sound almost as well. */

  /* Stops x TIERCE_N_KEYS: the amplitude of each pipe, where 1 is that of a pipe in full voice. */
  const TierceMatrix *activations;
} TierceVerdict;

/* @verdict is valid during the call. */
typedef void (*TierceVerdictFunc) (const TierceVerdict *verdict, gpointer user_data);
