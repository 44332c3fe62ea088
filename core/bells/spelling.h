/* How keys are written: the key signature, the names of notes, and the staves. */
#pragma once

#include "core/bells/tuning.h"

#define TIERCE_MAX_STAVES 2

typedef struct
{
  int degree; /* Lines and spaces above the C of octave 0: middle C is 28. */
  int alter;  /* -1 for a flat, 1 for a sharp. */
} TierceSpelling;

typedef struct
{
  gboolean is_bass;
  int octaves; /* How far above the written notes it sounds. */
} TierceClef;

typedef struct
{
  int fifths; /* Sharps in the signature, or flats if negative. */
  gboolean is_minor;
  guint n_staves;
  TierceClef clefs[TIERCE_MAX_STAVES]; /* From the top. */
  int split_key;                       /* Lower keys go on the second staff. */
} TierceSignature;

/* @counts says how often each of the TIERCE_N_KEYS is struck. @last_key is the lowest of the last
 * chord, or -1. */
TierceSignature tierce_signature_choose (const guint *counts, int last_key);

TierceSpelling tierce_signature_spell (const TierceSignature *self, int key);

/* What the key signature does to @degree. */
int tierce_signature_get_alter (const TierceSignature *self, int degree);
