/* A drum gives nearly the same waveform at every hit, and the notes under it do not. So in the
 * average of like hits the drum stays and the bass cancels, even where both share a frequency. */
#include <float.h>

#include "core/base/parallel.h"
#include "core/drums/matches.h"

/* A hit is a patch of an STFT of the low wave, with frames 11.6 ms apart. */
#define WINDOW 128
#define HOP (WINDOW / 4)
#define N_BINS (WINDOW / 2 + 1)
#define N_FRAMES 38
#define N_CELLS ((gsize) N_FRAMES * N_BINS)
#define N_SAMPLES ((N_FRAMES - 1) * HOP + WINDOW)
/* The frame that is centred on the onset; those that end before it; and those 200 ms after it. */
#define ONSET_FRAME 6
#define ONSET_SAMPLE (ONSET_FRAME * HOP + WINDOW / 2)
#define EARLY_FRAMES (ONSET_FRAME - 2)
#define LATE_FRAME (ONSET_FRAME + 17)

#define MIN_MATCHES 3
#define N_PASSES 2
#define LIKENESS_POWER 0.67f
/* The part of the way, in decibels, by which a match is brought to the hit's level. */
#define LEVELLING 0.35f
/* The hit itself holds the very notes that are to cancel. */
#define OWN_WEIGHT 0.45f
/* No match is taken to be cleaner than this part of the mean. */
#define LEAST_NOISE 0.3f
/* How much of the average's variance, and of its early and late power, counts as noise. */
#define VARIANCE_WEIGHT 2.0f
#define EARLY_WEIGHT 1.5f
#define LATE_WEIGHT 0.5f
/* In samples: a hit fades in from 16 ms before its onset, and is over after 300 ms. */
#define LEAD 44
#define RAMP 24
#define TAIL 826

typedef struct
{
  float complex values[N_CELLS];
  float noise[N_CELLS]; /* Powers. */
} Patch;

typedef struct
{
  const TierceMatrix *mix;
  const TierceMatrix *rest;
  const TierceStft *stft;
  const GArray *hits;
  TierceMatrix *averages; /* A row of samples for each hit. */
} Averaging;

/* The mix at @match, lined up and brought towards the hit's level, with the rest as its noise.
 */
static void
cut_patch (const Averaging *self, const TierceMatch *match, TierceStftFrame *buffers, Patch *patch)
{
  const float gain = powf (match->level, -LEVELLING);
  const float complex turn = cexpf (I * (float) (2.0 * G_PI / WINDOW) * match->fraction);
  float complex turns[N_BINS] = { gain };
  float mix[N_SAMPLES];
  float rest[N_SAMPLES];

  for (gsize bin = 1; bin < N_BINS; bin++)
    turns[bin] = turns[bin - 1] * turn;
  tierce_wave_cut (self->mix->values, self->mix->n_columns, match->onset - ONSET_SAMPLE, N_SAMPLES,
                   mix);
  tierce_wave_cut (self->rest->values, self->rest->n_columns, match->onset - ONSET_SAMPLE,
                   N_SAMPLES, rest);
  for (gsize frame = 0; frame < N_FRAMES; frame++)
    {
      const float complex *spectrum = tierce_spectrum_analyse (buffers, mix + frame * HOP, 1);

      for (gsize bin = 0; bin < N_BINS; bin++)
        patch->values[frame * N_BINS + bin] = turns[bin] * spectrum[bin];
      spectrum = tierce_spectrum_analyse (buffers, rest + frame * HOP, 1);
      for (gsize bin = 0; bin < N_BINS; bin++)
        patch->noise[frame * N_BINS + bin] = tierce_power (gain * spectrum[bin]);
    }
}

/* Weighs each cell of each patch by how little noise it has. The patches' noise then becomes their
 * distance from the average, and the average's noise is its variance. */
static void
average_patches (const TierceMatchedHit *hit, Patch *patches, Patch *average)
{
  float least[N_CELLS] = { 0 };
  float sums[N_CELLS] = { 0 };
  float squares[N_CELLS] = { 0 };

  memset (average, 0, sizeof *average);
  for (gsize k = 0; k < hit->n_matches; k++)
    for (gsize i = 0; i < N_CELLS; i++)
      least[i] += (patches[k].noise[i] + TIERCE_TINY * TIERCE_TINY)
                  * (LEAST_NOISE / (float) hit->n_matches);
  for (gsize k = 0; k < hit->n_matches; k++)
    {
      const float weight = k == 0 ? OWN_WEIGHT : powf (hit->matches[k].likeness, LIKENESS_POWER);
      float *weights = patches[k].noise;

      for (gsize i = 0; i < N_CELLS; i++)
        {
          weights[i] = weight * least[i] / (patches[k].noise[i] + least[i]);
          sums[i] += weights[i];
          average->values[i] += weights[i] * patches[k].values[i];
        }
    }
  for (gsize i = 0; i < N_CELLS; i++)
    average->values[i] /= sums[i];
  for (gsize k = 0; k < hit->n_matches; k++)
    for (gsize i = 0; i < N_CELLS; i++)
      {
        const float weight = patches[k].noise[i] / sums[i];

        patches[k].noise[i] = tierce_power (patches[k].values[i] - average->values[i]);
        average->noise[i] += weight * weight * patches[k].noise[i];
        squares[i] += weight * weight;
      }
  for (gsize i = 0; i < N_CELLS; i++)
    average->noise[i] /= MAX (1.0f - squares[i], 1e-3f);
}

static float
get_mean_power (const Patch *patch, gsize bin, gsize first_frame, gsize end_frame)
{
  float sum = 0.0f;

  for (gsize frame = first_frame; frame < end_frame; frame++)
    sum += tierce_power (patch->values[frame * N_BINS + bin]);
  return sum / (float) (end_frame - first_frame);
}

/* Takes out what is uncertain, and what sounds before the hit or long after it. */
static void
clean_average (Patch *average)
{
  for (gsize bin = 0; bin < N_BINS; bin++)
    {
      const float lasting = EARLY_WEIGHT * get_mean_power (average, bin, 0, EARLY_FRAMES)
                            + LATE_WEIGHT * get_mean_power (average, bin, LATE_FRAME, N_FRAMES);

      for (gsize i = bin; i < N_CELLS; i += N_BINS)
        {
          const float power = tierce_power (average->values[i]);

          average->values[i] *=
              power / (power + VARIANCE_WEIGHT * average->noise[i] + lasting + FLT_MIN);
        }
    }
}

static void
average_hit (gsize index, gpointer user_data)
{
  const Averaging *self = user_data;
  const TierceMatchedHit *hit = &g_array_index (self->hits, TierceMatchedHit, index);

  if (hit->n_matches < MIN_MATCHES)
    return;

  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (self->stft);
  g_autofree Patch *patches = g_new (Patch, hit->n_matches + 1);
  Patch *average = &patches[hit->n_matches];

  for (gsize k = 0; k < hit->n_matches; k++)
    cut_patch (self, &hit->matches[k], buffers, &patches[k]);
  for (int pass = 0; pass < N_PASSES; pass++)
    average_patches (hit, patches, average);
  clean_average (average);
  for (gsize frame = 0; frame < N_FRAMES; frame++)
    tierce_stft_frame_synthesise_from (buffers, (const float *) (average->values + frame * N_BINS),
                                       tierce_matrix_row (self->averages, index) + frame * HOP);
}

static float
fade_in (gint64 since_onset)
{
  return CLAMP ((float) (since_onset + LEAD) / RAMP, 0.0f, 1.0f);
}

TierceMatrix *
tierce_block_average_hits (const TierceBlock *self, const TierceMatrix *drums)
{
  g_autoptr (TierceMatrix) rest = tierce_wave_add (self->wave, -1.0f, drums);
  g_autoptr (GArray) hits = tierce_block_match_hits (self, drums, rest);
  g_autoptr (TierceStft) stft = tierce_stft_new (WINDOW, HOP);
  g_autoptr (TierceMatrix) averages = tierce_matrix_new (hits->len, N_SAMPLES);
  TierceMatrix *wave = tierce_matrix_new (1, drums->n_columns);

  tierce_parallel_for (hits->len, average_hit,
                       &(Averaging){ self->wave, rest, stft, hits, averages });
  for (guint i = 0; i < hits->len; i++)
    {
      const gint64 onset = g_array_index (hits, TierceMatchedHit, i).onset;
      const gint64 next =
          i + 1 < hits->len ? g_array_index (hits, TierceMatchedHit, i + 1).onset : G_MAXINT32;

      for (gint64 at = MAX (onset - LEAD, 0); at < MIN (onset + TAIL, (gint64) wave->n_columns);
           at++)
        {
          const float age = (float) (at - onset) / TAIL;

          wave->values[at] += (fade_in (at - onset) - fade_in (at - next)) * (1.0f - age * age)
                              * tierce_matrix_row (averages, i)[ONSET_SAMPLE + at - onset];
        }
    }
  return wave;
}
