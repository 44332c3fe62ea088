/* A synthesised drum kit, for the built-in examples and the tests. */
#pragma once

#include "core/examples/synth.h"

/* Adds a drum's part to @sound, frames x 2, and a point label called @name to @hits for each
 * stroke.
 *
 * @pattern has a character for each step: K kick, S snare, H closed hi-hat, O open hi-hat, C crash
 * cymbal, lower case for a soft stroke, and a full stop for a rest. Spaces take no time. */
void tierce_kit_play (TierceMatrix *sound, const char *pattern, double step_seconds,
                      const char *name, GArray *hits, GRand *generator);
