/* Sounds that are struck in a passage, and may be bells. */
#pragma once

#include "core/bells/profiles.h"
#include "core/bells/templates.h"

typedef struct
{
  TierceSpectrum shape;
  TiercePeaks peaks;
  gboolean is_loose; /* Its strikes are less alike, and are in tight candidates too. */
  guint n_strikes;
  float level;      /* Its usual strike, over the passage's reference. */
  float prominence; /* From 0 to 1: how it stands out from the moments before. */
  float weight;     /* How much of the passage it accounts for. */
} TierceCandidate;

/* Looks in what @activations of @templates leave unexplained, or in the whole rise if @activations
 * is NULL. Returns: TierceCandidate, the tight ones and then the loose, each heaviest first. */
GArray *tierce_candidates_find (const TiercePassage *passage, const GArray *templates,
                                const TierceMatrix *activations);
