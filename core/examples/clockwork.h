/* A synthesised musical clock: recordings of bells whose notes are known.
 *
 * Its bells follow Table 1 of Marolt and Lefeber, "It's time for a song". Equal seeds give equal
 * clocks. */
#pragma once

#include "core/audio/recording.h"
#include "core/bells/score.h"

/* Casts a slightly mistuned bell, with six partials, for each pitch of @tune, and pins the tune
 * from half a second in. @tune is as for tierce_synth_read(), and sounds best from C5 to C7; a
 * note of length 0 makes a chord with the next. Returns: a sorted score at TIERCE_SYNTH_RATE. */
TierceScore *tierce_clockwork_compose (const char *tune, double beat_seconds, guint32 seed);

/* Rings @score, with beating partials, hammer noise, ticking and a small room. Returns: stereo
 * sound that ends two seconds after the last note. */
TierceRecording *tierce_clockwork_play (const TierceScore *score, guint32 seed, GError **error);
