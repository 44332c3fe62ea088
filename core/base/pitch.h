/* Keys in MIDI's numbering, with a fraction, and their frequencies. */
#pragma once

#include <math.h>

#define TIERCE_A4_KEY 69.0
#define TIERCE_A4_HZ 440.0

static inline double
tierce_hz_to_key (double pitch_hz)
{
  return TIERCE_A4_KEY + 12.0 * log2 (pitch_hz / TIERCE_A4_HZ);
}

static inline double
tierce_key_to_hz (double key)
{
  return TIERCE_A4_HZ * exp2 ((key - TIERCE_A4_KEY) / 12.0);
}
