#include "core/separate/combs.h"

#include <float.h>
#include <math.h>

#include "core/base/pitch.h"
#include "core/separate/marks.h"

#define N_PARTIALS 16
#define N_NOISE_BANDS 24
#define GAUSSIAN_REACH 3.5

/* A partial is as wide as the window's main lobe, the player's vibrato and its band make it. */
#define LOBE_BINS 0.85
#define VIBRATO 0.005
#define BAND_SPREAD 0.3

/* Noise bands are evenly spaced in log(f + this), which reaches down to 0 Hz. */
#define NOISE_OFFSET_HZ 40.0
/* Their deviation, in spacings. Narrower ones begin to stand in for notes. */
#define NOISE_SPREAD 0.9

#define TIMBRE_SEMITONES 4.0
/* How far each update draws the partials back to 1 / n, lest a comb pose as a higher note. */
#define TIMBRE_PRIOR 0.07f
#define REGISTER_SEMITONES 3.0
#define PITCH_CLAIM 0.1f
#define NOISE_CLAIM 0.05f

/* A bump over a few bands, which sums to 1. */
typedef struct
{
  gsize first_band;
  gsize n_bands;
  float *values;
} Atom;

typedef struct
{
  float partials[TIERCE_N_PITCHES][N_PARTIALS];
  float noises[TIERCE_N_NOISES][N_NOISE_BANDS];
} Weights;

struct _TierceCombs
{
  gsize n_bands;
  guint n_sources;
  Atom partials[TIERCE_N_PITCHES][N_PARTIALS];
  Atom noise_bands[N_NOISE_BANDS];
  Weights *weights; /* For each source. */
};

static void
normalise (float *values, gsize count)
{
  float sum = FLT_MIN;

  for (gsize i = 0; i < count; i++)
    sum += values[i];
  for (gsize i = 0; i < count; i++)
    values[i] /= sum;
}

static double
same_hz (double hz)
{
  return hz;
}

static double
log_hz (double hz)
{
  return log (hz + NOISE_OFFSET_HZ);
}

/* A Gaussian on the axis that @warp makes of frequency, between @low_hz and @high_hz. */
static Atom
make_atom (const TierceBands *bands, double low_hz, double high_hz, double (*warp) (double))
{
  const double centre = 0.5 * (warp (low_hz) + warp (high_hz));
  const double deviation = (warp (high_hz) - centre) / GAUSSIAN_REACH;
  Atom atom = { .first_band = tierce_bands_find (bands, low_hz) };

  atom.n_bands = tierce_bands_find (bands, high_hz) + 1 - atom.first_band;
  atom.values = g_new (float, atom.n_bands);
  for (gsize i = 0; i < atom.n_bands; i++)
    {
      const double distance =
          (warp (tierce_bands_get_centre_hz (bands, atom.first_band + i)) - centre) / deviation;

      atom.values[i] = (float) exp (-0.5 * distance * distance);
    }
  normalise (atom.values, atom.n_bands);
  return atom;
}

static void
make_atoms (TierceCombs *self, const TierceBands *bands)
{
  const double top_hz = tierce_bands_get_centre_hz (bands, self->n_bands - 1);
  const double spacing = (log_hz (top_hz) - log_hz (0.0)) / (N_NOISE_BANDS - 1);

  for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
    for (int partial = 0; partial < N_PARTIALS; partial++)
      {
        const double key = TIERCE_LOWEST_COMB_KEY + (double) pitch / TIERCE_STEPS_PER_SEMITONE;
        const double hz = (partial + 1) * tierce_key_to_hz (key);
        const double band_hz = tierce_bands_get_width_hz (bands, tierce_bands_find (bands, hz));
        const double reach_hz =
            GAUSSIAN_REACH
            * hypot (hypot (LOBE_BINS * tierce_bands_get_bin_hz (bands), VIBRATO * hz),
                     BAND_SPREAD * band_hz);

        if (hz < top_hz)
          self->partials[pitch][partial] = make_atom (bands, hz - reach_hz, hz + reach_hz, same_hz);
      }
  for (int band = 0; band < N_NOISE_BANDS; band++)
    {
      const double centre = log_hz (0.0) + band * spacing;
      const double reach = GAUSSIAN_REACH * spacing * NOISE_SPREAD;

      self->noise_bands[band] = make_atom (bands, exp (centre - reach) - NOISE_OFFSET_HZ,
                                           exp (centre + reach) - NOISE_OFFSET_HZ, log_hz);
    }
}

TierceCombs *
tierce_combs_new (const TierceBands *bands, guint n_sources)
{
  TierceCombs *self = g_new0 (TierceCombs, 1);

  self->n_bands = tierce_bands_get_count (bands);
  self->n_sources = n_sources;
  self->weights = g_new (Weights, n_sources);
  make_atoms (self, bands);

  for (Weights *weights = self->weights; weights < self->weights + n_sources; weights++)
    {
      for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
        {
          for (int partial = 0; partial < N_PARTIALS; partial++)
            weights->partials[pitch][partial] =
                self->partials[pitch][partial].n_bands > 0 ? 1.0f / (float) (partial + 1) : 0.0f;
          normalise (weights->partials[pitch], N_PARTIALS);
        }
      for (int noise = 0; noise < TIERCE_N_NOISES; noise++)
        {
          /* Each leans to a part of the range, alike in every source, so that chance favours none.
           */
          for (int band = 0; band < N_NOISE_BANDS; band++)
            {
              const float distance =
                  2.0f * TIERCE_N_NOISES * (float) band / N_NOISE_BANDS - (float) (2 * noise + 1);

              weights->noises[noise][band] = 1.0f + expf (-0.5f * distance * distance);
            }
          normalise (weights->noises[noise], N_NOISE_BANDS);
        }
    }
  return self;
}

void
tierce_combs_free (TierceCombs *self)
{
  for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
    for (int partial = 0; partial < N_PARTIALS; partial++)
      g_free (self->partials[pitch][partial].values);
  for (int band = 0; band < N_NOISE_BANDS; band++)
    g_free (self->noise_bands[band].values);
  g_free (self->weights);
  g_free (self);
}

static void
blend (const Atom *atoms, const float *weights, gsize count, float *basis)
{
  for (gsize n = 0; n < count; n++)
    for (gsize i = 0; i < atoms[n].n_bands; i++)
      basis[atoms[n].first_band + i] += weights[n] * atoms[n].values[i];
}

TierceMatrix *
tierce_combs_dup_bases (const TierceCombs *self)
{
  TierceMatrix *bases = tierce_matrix_new (self->n_sources * TIERCE_COMB_RANK, self->n_bands);
  gsize row = 0;

  for (const Weights *weights = self->weights; weights < self->weights + self->n_sources; weights++)
    {
      for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
        blend (self->partials[pitch], weights->partials[pitch], N_PARTIALS,
               tierce_matrix_row (bases, row++));
      for (int noise = 0; noise < TIERCE_N_NOISES; noise++)
        blend (self->noise_bands, weights->noises[noise], N_NOISE_BANDS,
               tierce_matrix_row (bases, row++));
    }
  return bases;
}

/* How much of the data each atom of one component explains. */
static void
count_explained (const Atom *atoms, const float *weights, gsize count, const float *evidence,
                 float *explained)
{
  for (gsize n = 0; n < count; n++)
    {
      float sum = 0.0f;

      for (gsize i = 0; i < atoms[n].n_bands; i++)
        sum += atoms[n].values[i] * evidence[atoms[n].first_band + i];
      explained[n] = weights[n] * sum;
    }
}

/* Gaussian smoothing across pitch of @values, which has @width entries for each pitch. */
static void
smooth (const float *values, gsize width, double semitones, float *smoothed)
{
  const double deviation = semitones * TIERCE_STEPS_PER_SEMITONE;
  const int reach = (int) (GAUSSIAN_REACH * deviation);

  memset (smoothed, 0, TIERCE_N_PITCHES * width * sizeof (float));
  for (int shift = -reach; shift <= reach; shift++)
    {
      const float weight = (float) exp (-0.5 * shift * shift / (deviation * deviation));

      for (gsize i = MAX (-shift, 0) * width; i < (TIERCE_N_PITCHES - MAX (shift, 0)) * width; i++)
        smoothed[i] += weight * values[(gssize) i + shift * (gssize) width];
    }
}

void
tierce_combs_learn_partials (TierceCombs *self, const TierceMatrix *evidence)
{
  g_autoptr (TierceMatrix) explained = tierce_matrix_new (TIERCE_N_PITCHES, N_PARTIALS);
  g_autoptr (TierceMatrix) pooled = tierce_matrix_new (TIERCE_N_PITCHES, N_PARTIALS);
  float prior[N_PARTIALS];

  for (int partial = 0; partial < N_PARTIALS; partial++)
    prior[partial] = powf ((float) (partial + 1), -TIMBRE_PRIOR);
  for (guint source = 0; source < self->n_sources; source++)
    {
      Weights *weights = &self->weights[source];

      for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
        count_explained (self->partials[pitch], weights->partials[pitch], N_PARTIALS,
                         tierce_matrix_row (evidence, source * TIERCE_COMB_RANK + pitch),
                         tierce_matrix_row (explained, pitch));
      smooth (explained->values, N_PARTIALS, TIMBRE_SEMITONES, pooled->values);
      for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
        {
          for (int partial = 0; partial < N_PARTIALS; partial++)
            if (self->partials[pitch][partial].n_bands > 0)
              weights->partials[pitch][partial] =
                  powf (tierce_matrix_row (pooled, pitch)[partial], 1.0f - TIMBRE_PRIOR)
                  * prior[partial];
          normalise (weights->partials[pitch], N_PARTIALS);
        }
    }
}

void
tierce_combs_learn_noises (TierceCombs *self, const TierceMatrix *evidence)
{
  for (guint source = 0; source < self->n_sources; source++)
    for (int noise = 0; noise < TIERCE_N_NOISES; noise++)
      {
        float *weights = self->weights[source].noises[noise];

        count_explained (
            self->noise_bands, weights, N_NOISE_BANDS,
            tierce_matrix_row (evidence, source * TIERCE_COMB_RANK + TIERCE_N_PITCHES + noise),
            weights);
        normalise (weights, N_NOISE_BANDS);
      }
}

/* Turns @n_sources values, which lie @stride apart, into their shares raised to @exponent. */
static void
compete (float *values, guint n_sources, gsize stride, float exponent)
{
  float sum = 0.0f;

  for (guint source = 0; source < n_sources; source++)
    sum += values[source * stride] + FLT_MIN;
  for (guint source = 0; source < n_sources; source++)
    values[source * stride] = powf ((values[source * stride] + FLT_MIN) / sum, exponent);
}

void
tierce_combs_claim_registers (TierceCombs *self, const float *usage, float *claims)
{
  float band_claims[TIERCE_MAX_SOURCES * N_NOISE_BANDS] = { 0 };

  for (gsize source = 0; source < self->n_sources; source++)
    {
      const gsize first = source * TIERCE_COMB_RANK;

      smooth (usage + first, 1, REGISTER_SEMITONES, claims + first);
      for (int noise = 0; noise < TIERCE_N_NOISES; noise++)
        {
          claims[first + TIERCE_N_PITCHES + noise] = 1.0f;
          for (int band = 0; band < N_NOISE_BANDS; band++)
            band_claims[source * N_NOISE_BANDS + band] +=
                usage[first + TIERCE_N_PITCHES + noise] * self->weights[source].noises[noise][band];
        }
    }
  for (int pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
    compete (claims + pitch, self->n_sources, TIERCE_COMB_RANK, PITCH_CLAIM);
  for (int band = 0; band < N_NOISE_BANDS; band++)
    compete (band_claims + band, self->n_sources, N_NOISE_BANDS, NOISE_CLAIM);

  for (gsize source = 0; source < self->n_sources; source++)
    for (int noise = 0; noise < TIERCE_N_NOISES; noise++)
      {
        for (int band = 0; band < N_NOISE_BANDS; band++)
          self->weights[source].noises[noise][band] *= band_claims[source * N_NOISE_BANDS + band];
        normalise (self->weights[source].noises[noise], N_NOISE_BANDS);
      }
}
