/* Sounds that are struck in a passage, and may be bells. */
#pragma once

#include "core/bells/profiles.h"
#include "core/bells/templates.h"

typedef struct
{
  TierceSpectrum shape;
  TiercePeaks peaks;
  guint n_strikes;
  float level;      /* Its usual strike, over the passage's reference. */
  float prominence; /* The same, over the loudest moment just before; an echo has little. */
  float weight;     /* How much of the passage it accounts for. */
} TierceCandidate;

/* Looks in what @activations of @templates leave unexplained, or in the whole rise if @activations
 * is NULL. Returns: TierceCandidate, heaviest first. */
GArray *tierce_candidates_find (const TiercePassage *passage, const GArray *templates,
                                const TierceMatrix *activations);
