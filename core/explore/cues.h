/* The ways in which two components can differ. Private to explore/. */
#pragma once

#include "core/explore/portraits.h"

typedef enum
{
  TIERCE_CUE_ENVELOPE,         /* Where the spectrum has its weight. */
  TIERCE_CUE_PITCHED_ENVELOPE, /* The same, but all drums are alike. */
  TIERCE_CUE_TIMBRE,           /* The envelope in decibels, against that of the average. */
  TIERCE_CUE_REGISTER,
  TIERCE_CUE_DRUMS,
  TIERCE_CUE_PULSE,    /* The rates at which the activation repeats. */
  TIERCE_CUE_PRESENCE, /* The passages in which it sounds. */
  TIERCE_CUE_PLACE,    /* In the stereo picture. */
  TIERCE_N_CUES,
} TierceCue;

/* Returns: rank x rank distances, which are about 1 between unrelated components under any cue. */
TierceMatrix *tierce_cue_measure (TierceCue cue, const TiercePortraits *portraits);
