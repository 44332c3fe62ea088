/* What each pipe of an organ is expected to sound like, in the bands of filterbank.h. */
#pragma once

#include "core/organ/filterbank.h"
#include "core/organ/stop-set.h"

/* A room makes each partial louder or softer, differently in every place. */
typedef enum
{
  TIERCE_PLACE_SAME,  /* Mostly the pipe as it was heard. */
  TIERCE_PLACE_MOVED, /* Mostly the mean of its neighbours, in which the room evens out. */
  TIERCE_N_PLACES,
} TiercePlace;

static inline TiercePlace
tierce_place_get_other (TiercePlace place)
{
  return place == TIERCE_PLACE_SAME ? TIERCE_PLACE_MOVED : TIERCE_PLACE_SAME;
}

typedef struct
{
  guint n_stops;
  guint n_divisions;
  guint divisions[TIERCE_MAX_STOPS];
  gboolean is_pedal[TIERCE_MAX_DIVISIONS];
  gboolean may_be_enclosed[TIERCE_MAX_DIVISIONS];
  TierceStopSet taught[TIERCE_MAX_DIVISIONS];
  TierceStopSet unisons;

  double cents; /* The organ's pitch above A440, within a quarter tone. */
  double top_hz;
  TierceSpectrum noise;
  float pipe_power;    /* Of a middling pipe... */
  float softest_power; /* ...and of one in the softest stop. */

  TierceOrgan *organ;
  TierceSpectrum *pipes[TIERCE_MAX_STOPS][TIERCE_N_PLACES];
} TierceVoicing;

/* For sound that reaches @top_hz. */
TierceVoicing *tierce_voicing_new (const TierceOrgan *organ, double top_hz);
void tierce_voicing_free (TierceVoicing *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceVoicing, tierce_voicing_free)

/* NULL outside the compass, and for a stop that was not taught. */
const TierceSpectrum *tierce_voicing_get_pipe (const TierceVoicing *self, guint stop, int key,
                                               TiercePlace place);
