/* Which stops of an organ are too alike to tell apart. */
#pragma once

#include "core/organ/organ.h"

typedef struct
{
  guint first; /* Indices of stops. */
  guint second;
  int octaves;          /* @second passes for @first when it is played so many octaves higher. */
  double difference_db; /* Between their partials, on average. */
} TierceLikeness;

/* Returns: the TierceLikenesses, the closest first. */
GArray *tierce_organ_find_alike (const TierceOrgan *organ);

/* A sentence for the organist. */
char *tierce_likeness_describe (const TierceLikeness *likeness, const TierceOrgan *organ);
