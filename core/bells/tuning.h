/* From the pitches of bells to the keys of a keyboard. */
#pragma once

#include "core/base/pitch.h"
#include "core/bells/score.h"

#define TIERCE_N_KEYS 128

/* How sharp the instrument as a whole is, in semitones from -0.5 to 0.5. */
double tierce_score_get_tuning (const TierceScore *score);

/* Fills @keys with a MIDI key for each entry of score->bells, deleted ones too. The instrument's
 * tuning is taken off first, so that intervals survive when it lies between two keys. */
void tierce_score_get_keys (const TierceScore *score, int *keys);
