#include "core/bells/spelling.h"

#include <math.h>

#define MIDDLE_C 60
#define ENDS_ON_TONIC 3.0
#define MINOR_COST 1.0
#define SIGN_COST 0.2

/* The degrees of the staves' middle lines. */
#define TREBLE_MIDDLE 34
#define BASS_MIDDLE 22
#define MAX_CLEF_OCTAVES 2

/* For each note, against the square of its number of ledger lines. */
#define OCTAVE_CLEF_COST 0.3
#define SECOND_STAFF_COST 1.0

/* Places on the line of fifths, where C is 0 and G is 1. */
#define F_FLAT (-8)
#define B_SHARP 12

static int
modulo (int value, int divisor)
{
  return (value % divisor + divisor) % divisor;
}

static void
choose_key (TierceSignature *self, const guint *counts, int last_key)
{
  /* Roughly how often tunes use each semitone above the tonic, in per cent. */
  static const double shares[2][12] = {
    { 19, 0.3, 15, 0.3, 17, 11, 1, 18, 0.3, 10, 0.8, 7 },
    { 19, 0.5, 14, 16, 0.5, 12, 0.5, 18, 6, 2, 7, 4.5 },
  };
  double best = -INFINITY;

  for (int is_minor = FALSE; is_minor <= TRUE; is_minor++)
    for (int fifths = -5 - is_minor; fifths <= 6 - is_minor; fifths++)
      {
        const int tonic = modulo (7 * fifths + (is_minor ? 9 : 0), 12);
        double fit = (last_key % 12 == tonic ? ENDS_ON_TONIC : 0.0) - MINOR_COST * is_minor
                     - SIGN_COST * abs (fifths);

        for (int key = 0; key < TIERCE_N_KEYS; key++)
          fit += counts[key] * log (shares[is_minor][modulo (key - tonic, 12)]);
        if (fit > best)
          {
            best = fit;
            self->fifths = fifths;
            self->is_minor = is_minor;
          }
      }
}

static double
weigh_staves (const TierceSignature *self, const guint *counts)
{
  double cost = 0.0;

  for (int key = 0; key < TIERCE_N_KEYS; key++)
    {
      const TierceClef *clef = &self->clefs[key < self->split_key];
      const int middle = (clef->is_bass ? BASS_MIDDLE : TREBLE_MIDDLE) + 7 * clef->octaves;
      const int n_ledgers =
          MAX (abs (tierce_signature_spell (self, key).degree - middle) / 2 - 2, 0);

      cost += counts[key]
              * (n_ledgers * n_ledgers + OCTAVE_CLEF_COST * clef->octaves
                 + SECOND_STAFF_COST * (self->n_staves - 1));
    }
  return cost;
}

static void
try_staves (TierceSignature *self, const guint *counts, guint n_staves, TierceClef clef)
{
  TierceSignature other = *self;

  other.n_staves = n_staves;
  other.clefs[0] = clef;
  other.clefs[1] = (TierceClef){ TRUE, clef.octaves };
  other.split_key = n_staves > 1 ? MIDDLE_C + 12 * clef.octaves : 0;
  if (weigh_staves (&other, counts) < weigh_staves (self, counts))
    *self = other;
}

TierceSignature
tierce_signature_choose (const guint *counts, int last_key)
{
  TierceSignature self = { .n_staves = 1 };

  choose_key (&self, counts, last_key);
  try_staves (&self, counts, 1, (TierceClef){ TRUE, 0 });
  for (int octaves = 0; octaves <= MAX_CLEF_OCTAVES; octaves++)
    for (guint n_staves = 1; n_staves <= TIERCE_MAX_STAVES; n_staves++)
      try_staves (&self, counts, n_staves, (TierceClef){ FALSE, octaves });
  return self;
}

/* A key takes its name from twelve fifths round the signature: E♭ to G♯ in C major, and B♭ to D♯ in
 * A minor. Double sharps and flats are avoided. */
TierceSpelling
tierce_signature_spell (const TierceSignature *self, int key)
{
  const int flattest = CLAMP (self->fifths - (self->is_minor ? 2 : 3), F_FLAT, B_SHARP - 11);
  const int place = flattest + modulo (7 * key - flattest, 12);
  const int alter = (place - F_FLAT) / 7 - 1;
  const int octave = (key - alter + 12) / 12 - 2;

  /* MusicXML has no octave below 0. */
  return (TierceSpelling){ 7 * MAX (octave, 0) + modulo (4 * place, 7), alter };
}

int
tierce_signature_get_alter (const TierceSignature *self, int degree)
{
  const int order = modulo (2 * degree + 1, 7); /* Among the sharps: F, C, G, D, A, E, B. */

  return (order < self->fifths) - (6 - order < -self->fifths);
}
