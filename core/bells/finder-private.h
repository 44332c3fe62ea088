/* What the stages of bell finding share. */
#pragma once

#include "core/bells/templates.h"

/* Of the reference; a louder bell is no likelier. */
#define TIERCE_LOUD_LEVEL 0.9f

/* By so much a fit must win, to tell bells from harmonic sounds. */
#define TIERCE_INHARMONIC_MARGIN 0.08f

typedef struct
{
  const TiercePassage *passage;
  const GArray *hints;
  GArray *templates;
  guint n_given; /* The templates from here on are new. */
  TierceBellProfile profile;
  float vote; /* How well the heaviest candidates fit the profile. */
  TierceMatrix *activations;
  GArray *blows;
} TierceFinder;

/* Removes the new templates that their own blows do not bear out, and corrects the pitch of the
 * rest. The activations and blows are then out of date. */
void tierce_finder_drop_phantoms (TierceFinder *self);
