/* Marking a transcription against the true score. */
#pragma once

#include "core/bells/score.h"

typedef struct
{
  double precision;
  double recall;
} Accuracy;

/* A bell is right within 50 cents, and a note within 50 ms as well. Each true one counts once. */
Accuracy mark_bells (const TierceScore *truth, const TierceScore *found);
Accuracy mark_notes (const TierceScore *truth, const TierceScore *found);
