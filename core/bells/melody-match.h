/* Finding where in a melody a query fits best, in any key and at any tempo. */
#pragma once

#include "core/bells/melody.h"

typedef struct
{
  double score;      /* 1 if the notes are all there, and less by 1/n or so for each that is not. */
  double prominence; /* Decides between equal scores: how much of the melody this passage is. */
  double start_seconds; /* The onsets of the passage's first and last notes. */
  double end_seconds;
} TierceMatch;

/* @melody is from tierce_melody_new(). Returns: FALSE if no passage is much like @query. */
gboolean tierce_melody_match (const GArray *melody, const TierceQuery *query, TierceMatch *match);

/* Sorts the better match first. */
int tierce_match_compare (const TierceMatch *a, const TierceMatch *b);
