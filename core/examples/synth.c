#include "core/examples/synth.h"

#include <math.h>

#include "core/base/pitch.h"

#define VIBRATO_HZ 5.3
#define VIBRATO_DELAY_SECONDS 0.35
#define BREATH_SMOOTHING 0.02
/* A release lasts this many of its time constants. */
#define RELEASE_LENGTH 6.0

static void
play_note (TierceMatrix *sound, const TierceVoice *voice, int key, double start_seconds,
           double seconds, GRand *generator)
{
  const double hz = tierce_key_to_hz (key + g_rand_double_range (generator, -0.04, 0.04));
  const double loudness = g_rand_double_range (generator, 0.8, 1.0);
  const gsize first = (gsize) (start_seconds * TIERCE_SYNTH_RATE);
  const gsize end = MIN (
      first + (gsize) ((seconds + RELEASE_LENGTH * voice->release_seconds) * TIERCE_SYNTH_RATE),
      sound->n_rows);
  const double left = cos (voice->pan * G_PI_2);
  const double right = sin (voice->pan * G_PI_2);
  double phase = 0.0;
  double breath = 0.0;

  for (gsize frame = first; frame < end; frame++)
    {
      const double t = (double) (frame - first) / TIERCE_SYNTH_RATE;
      const double cents = voice->vibrato_cents * MIN (t / VIBRATO_DELAY_SECONDS, 1.0)
                           * sin (2.0 * G_PI * VIBRATO_HZ * t);
      const double decay = voice->decay_seconds > 0.0 ? exp (-t / voice->decay_seconds) : 1.0;
      const double envelope = loudness * (1.0 - exp (-t / voice->attack_seconds))
                              * exp (-MAX (t - seconds, 0.0) / voice->release_seconds);
      const double twice_cosine = 2.0 * cos (phase);
      double sine = sin (phase);
      double sine_below = 0.0;
      double weight = 1.0;
      double value = 0.0;

      /* Each partial's sine follows from the two below it, and each dies sooner than they do. */
      for (int partial = 0;
           partial < TIERCE_SYNTH_PARTIALS && (partial + 1) * hz < 0.45 * TIERCE_SYNTH_RATE;
           partial++)
        {
          const double sine_above = twice_cosine * sine - sine_below;

          weight *= decay;
          value += voice->partials[partial] * weight * sine;
          sine_below = sine;
          sine = sine_above;
        }
      phase += 2.0 * G_PI * hz * (1.0 + cents * G_LN2 / 1200.0) / TIERCE_SYNTH_RATE;
      breath += BREATH_SMOOTHING * (g_rand_double_range (generator, -1.0, 1.0) - breath);
      value *= envelope * (1.0 + voice->breath * breath);
      tierce_matrix_row (sound, frame)[0] += (float) (left * value);
      tierce_matrix_row (sound, frame)[1] += (float) (right * value);
    }
}

static int
parse_key (const char *note)
{
  static const int semitones[] = { 9, 11, 0, 2, 4, 5, 7 };
  const int sharp = note[1] == '#';

  g_assert (note[0] >= 'A' && note[0] <= 'G');
  return 12 * (g_ascii_digit_value (note[1 + sharp]) + 1) + semitones[note[0] - 'A'] + sharp;
}

GArray *
tierce_synth_read (const char *notes, double start_seconds, double beat_seconds,
                   double *end_seconds)
{
  g_auto (GStrv) words = g_strsplit (notes, " ", -1);
  GArray *melody = g_array_new (FALSE, FALSE, sizeof (TierceSynthNote));
  double seconds = beat_seconds;

  for (char **word = words; *word != NULL; word++)
    {
      const char *colon = strchr (*word, ':');

      if (colon != NULL)
        seconds = beat_seconds * g_ascii_strtod (colon + 1, NULL);
      if (**word != '-')
        {
          const TierceSynthNote note = { parse_key (*word), start_seconds, seconds };

          g_array_append_val (melody, note);
        }
      start_seconds += seconds;
    }
  *end_seconds = start_seconds;
  return melody;
}

double
tierce_synth_play (TierceMatrix *sound, const TierceVoice *voice, const char *notes,
                   double start_seconds, double beat_seconds, GRand *generator)
{
  double end_seconds = 0.0;
  g_autoptr (GArray) melody = tierce_synth_read (notes, start_seconds, beat_seconds, &end_seconds);

  for (guint i = 0; i < melody->len; i++)
    {
      const TierceSynthNote *note = &g_array_index (melody, TierceSynthNote, i);

      play_note (sound, voice, note->key,
                 note->start_seconds + g_rand_double_range (generator, 0.0, 0.012),
                 0.96 * note->seconds, generator);
    }
  return end_seconds;
}

void
tierce_synth_reverberate (TierceMatrix *sound)
{
  /* Primes, so that the echoes never line up; each ear has its own. */
  static const gsize delays[] = { 1259, 1373, 1499, 1613, 1747, 1867, 1999, 2129 };
  const float feedback = 0.6f;
  const float wetness = 0.1f;
  g_autoptr (TierceMatrix) dry = tierce_matrix_copy (sound);

  for (gsize i = 0; i < G_N_ELEMENTS (delays); i++)
    {
      g_autofree float *line = g_new0 (float, delays[i]);
      float dulled = 0.0f;

      for (gsize frame = 0; frame < sound->n_rows; frame++)
        {
          float *echo = &line[frame % delays[i]];

          tierce_matrix_row (sound, frame)[i % 2] += wetness * *echo;
          dulled = 0.5f * (dulled + *echo);
          *echo = tierce_matrix_row (dry, frame)[0] + tierce_matrix_row (dry, frame)[1]
                  + feedback * dulled;
        }
    }
}
