/* A small additive synthesiser, for the built-in examples. */
#pragma once

#include "core/base/matrix.h"

#define TIERCE_SYNTH_RATE 44100
#define TIERCE_SYNTH_PARTIALS 20

typedef struct
{
  float partials[TIERCE_SYNTH_PARTIALS]; /* Amplitudes. */
  double attack_seconds;
  double release_seconds;
  double decay_seconds; /* Of the fundamental, for a plucked string; 0 for a held note. */
  double vibrato_cents;
  double breath; /* Noise around the partials. */
  double pan;    /* From 0, left, to 1, right. */
} TierceVoice;

typedef struct
{
  int key; /* As in MIDI. */
  double start_seconds;
  double seconds;
} TierceSynthNote;

/* @notes is like "D4:1 F#4:0.5 -:2": a pitch or a rest, and its length in beats, which may be left
 * out if it is the same as before. Returns: the TierceSynthNotes. */
GArray *tierce_synth_read (const char *notes, double start_seconds, double beat_seconds,
                           double *end_seconds);

/* Adds such a melody to @sound, frames x 2. Returns: the time at which the last note ends. */
double tierce_synth_play (TierceMatrix *sound, const TierceVoice *voice, const char *notes,
                          double start_seconds, double beat_seconds, GRand *generator);

/* Adds the echoes of a small room. */
void tierce_synth_reverberate (TierceMatrix *sound);
