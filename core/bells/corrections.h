/* Carrying what the user has put right from one transcription to the next, by either method. */
#pragma once

#include "core/bells/score.h"

/* Returns: a score at @rate with all that must come through from @earlier, which may be NULL. */
TierceScore *tierce_corrections_keep (const TierceScore *earlier, guint rate);

/* Adds the bells and notes of @found to @score. A bell that @score has at the same pitch, or with
 * the same partials, is taken to be the same bell. */
void tierce_corrections_adopt (TierceScore *score, const TierceScore *found);

/* Makes the notes that are not confirmed obey the rest: they follow a merged bell, and go if their
 * bell is deleted, or if they are rejected or there already. Sorts @score. */
void tierce_corrections_enforce (TierceScore *score);
