#include "core/examples/kit.h"

#include <math.h>

#include "core/formats/labels.h"

#define N_MODES 3
#define SOFT_STROKE 0.45
#define MAX_LATE_SECONDS 0.006
#define ATTACK_SECONDS 0.0004
/* A stroke lasts this many of its longest time constant. */
#define STROKE_LENGTH 8.0
/* A skin that is struck is stretched, and so starts sharp. */
#define BEND_SECONDS 0.022
#define PLATE_FRAMES 256
#define PLATE_FEEDBACK 0.27

/* The modes of a skin, under a band of noise for the beater, the wires or the metal. */
typedef struct
{
  char letter;
  gboolean is_metal;
  double modes_hz[N_MODES];
  double mode_levels[N_MODES];
  double bend; /* The pitch at the start, over that at the end, less one. */
  double skin_seconds;
  double noise_level;
  double noise_hz;
  double noise_damping; /* The band's width over its centre. */
  double noise_seconds;
  double pan;
} Drum;

static const Drum kit[] = {
  { 'K', FALSE, { 52, 83, 131 }, { 0.5, 0.1, 0.04 }, 1.7, 0.085, 0.22, 2400, 1.2, 0.005, 0.5 },
  { 'S', FALSE, { 182, 291, 418 }, { 0.24, 0.11, 0.06 }, 0.25, 0.045, 0.4, 2100, 1.1, 0.06, 0.46 },
  { 'H', TRUE, .noise_level = 0.15, 9000, 0.6, 0.022, 0.33 },
  { 'O', TRUE, .noise_level = 0.11, 8200, 0.6, 0.11, 0.33 },
  { 'C', TRUE, .noise_level = 0.14, 5600, 1.0, 0.42, 0.68 },
};

/* Noise that goes round three loops takes on the dense, clashing modes of a metal plate. */
static double
ring_plate (double plate[PLATE_FRAMES], gsize frame, double noise)
{
  static const gsize delays[] = { 89, 151, 233 };

  for (gsize i = 0; i < G_N_ELEMENTS (delays); i++)
    noise += PLATE_FEEDBACK * plate[(frame - delays[i]) % PLATE_FRAMES];
  plate[frame % PLATE_FRAMES] = noise;
  return noise;
}

static double
ring_skin (const Drum *drum, double t)
{
  const double bent_time = t + drum->bend * BEND_SECONDS * (1.0 - exp (-t / BEND_SECONDS));
  const double decay = exp (-t / drum->skin_seconds);
  double weight = 1.0;
  double value = 0.0;

  /* Each mode dies sooner than the one below it. */
  for (int mode = 0; mode < N_MODES; mode++)
    {
      weight *= decay;
      value +=
          drum->mode_levels[mode] * weight * sin (2.0 * G_PI * drum->modes_hz[mode] * bent_time);
    }
  return value;
}

static void
strike (TierceMatrix *sound, const Drum *drum, double seconds, double strength, GRand *generator)
{
  const gsize first = (gsize) (seconds * TIERCE_SYNTH_RATE);
  const gsize length =
      (gsize) (STROKE_LENGTH * MAX (drum->skin_seconds, drum->noise_seconds) * TIERCE_SYNTH_RATE);
  const double slope = tan (G_PI * drum->noise_hz / TIERCE_SYNTH_RATE);
  const double sides[] = { cos (drum->pan * G_PI_2), sin (drum->pan * G_PI_2) };
  double plate[PLATE_FRAMES] = { 0 };
  double states[2] = { 0 };

  for (gsize frame = 0; frame < length && first + frame < sound->n_rows; frame++)
    {
      const double t = (double) frame / TIERCE_SYNTH_RATE;
      const double white = g_rand_double_range (generator, -1.0, 1.0);
      const double noise = drum->is_metal ? ring_plate (plate, frame, white) : white;
      /* A state-variable band-pass filter. */
      const double band =
          (states[0] + slope * (noise - states[1])) / (1.0 + slope * (slope + drum->noise_damping));
      const double value =
          strength * (1.0 - exp (-t / ATTACK_SECONDS))
          * (drum->noise_level * drum->noise_damping * band * exp (-t / drum->noise_seconds) * 2.0
             + (drum->is_metal ? 0.0 : ring_skin (drum, t)));

      states[0] = 2.0 * band - states[0];
      states[1] += 2.0 * slope * band;
      for (gsize side = 0; side < 2; side++)
        tierce_matrix_row (sound, first + frame)[side] += (float) (sides[side] * value);
    }
}

void
tierce_kit_play (TierceMatrix *sound, const char *pattern, double step_seconds, const char *name,
                 GArray *hits, GRand *generator)
{
  for (int step = 0; *pattern != '\0'; step += *pattern++ != ' ')
    for (gsize i = 0; i < G_N_ELEMENTS (kit); i++)
      if (kit[i].letter == g_ascii_toupper (*pattern))
        {
          const double seconds =
              step * step_seconds + g_rand_double_range (generator, 0.0, MAX_LATE_SECONDS);
          const double strength = (g_ascii_islower (*pattern) ? SOFT_STROKE : 1.0)
                                  * g_rand_double_range (generator, 0.85, 1.0);

          strike (sound, &kit[i], seconds, strength, generator);
          tierce_labels_add (hits, seconds, seconds, name);
        }
}
