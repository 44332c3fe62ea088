#include "core/explore/cues.h"

#include <cblas.h>
#include <float.h>
#include <math.h>

#include "core/dsp/median.h"

/* The envelope's bands are evenly spaced on a scale that is linear below the knee. */
#define N_ENVELOPE_BANDS 21
#define KNEE_HZ 300.0
#define TOP_HZ 11025.0
#define TIMBRE_FLOOR 0.01f
#define DRUM_THRESHOLD 0.4f
#define DRUM_STEEPNESS 10.0f
#define PULSE_WHITENING 15
/* A component is wholly present from this part of its usual level. */
#define PRESENT_LEVEL (1.0f / 3.0f)
#define USUAL_QUANTILE 0.85

static void
normalise (float *values, gsize count)
{
  cblas_sscal ((int) count, 1.0f / (cblas_snrm2 ((int) count, values, 1) + FLT_EPSILON), values, 1);
}

static void
standardise (float *values, gsize count)
{
  const float mean = (float) tierce_matrix_get_mean (&(TierceMatrix){ 1, count, values });

  for (gsize i = 0; i < count; i++)
    values[i] -= mean;
  normalise (values, count);
}

static float
get_drumness (const TiercePortraits *portraits, gsize k)
{
  return 1.0f / (1.0f + expf (DRUM_STEEPNESS * (DRUM_THRESHOLD - portraits->drum_shares[k])));
}

/* The power of each spectrum in a few overlapping bands. */
static TierceMatrix *
pool_spectra (const TiercePortraits *portraits)
{
  const TierceMatrix *spectra = portraits->spectra;
  TierceMatrix *powers = tierce_matrix_new (portraits->rank, N_ENVELOPE_BANDS);

  for (gsize band = 0; band < spectra->n_columns; band++)
    {
      const double place = N_ENVELOPE_BANDS
                           * log1p (tierce_bands_get_centre_hz (portraits->bands, band) / KNEE_HZ)
                           / log1p (TOP_HZ / KNEE_HZ);

      for (gsize near = (gsize) place; near < MIN ((gsize) place + 2, N_ENVELOPE_BANDS); near++)
        for (gsize k = 0; k < portraits->rank; k++)
          tierce_matrix_row (powers, k)[near] += (float) (1.0 - fabs (place - (double) near))
                                                 * tierce_matrix_row (spectra, k)[band]
                                                 * tierce_matrix_row (spectra, k)[band];
    }
  return powers;
}

static TierceMatrix *
describe_envelopes (const TiercePortraits *portraits)
{
  TierceMatrix *points = pool_spectra (portraits);

  for (gsize i = 0; i < tierce_matrix_get_size (points); i++)
    points->values[i] = sqrtf (sqrtf (points->values[i]));
  for (gsize k = 0; k < portraits->rank; k++)
    normalise (tierce_matrix_row (points, k), N_ENVELOPE_BANDS);
  return points;
}

static TierceMatrix *
describe_pitched_envelopes (const TiercePortraits *portraits)
{
  TierceMatrix *points = describe_envelopes (portraits);

  for (gsize k = 0; k < portraits->rank; k++)
    cblas_sscal (N_ENVELOPE_BANDS, 1.0f - get_drumness (portraits, k),
                 tierce_matrix_row (points, k), 1);
  return points;
}

static TierceMatrix *
describe_timbres (const TiercePortraits *portraits)
{
  TierceMatrix *points = pool_spectra (portraits);
  float average[N_ENVELOPE_BANDS] = { 0 };

  for (gsize k = 0; k < portraits->rank; k++)
    {
      float *row = tierce_matrix_row (points, k);
      const float peak = row[cblas_isamax (N_ENVELOPE_BANDS, row, 1)] + FLT_MIN;

      for (gsize band = 0; band < N_ENVELOPE_BANDS; band++)
        {
          row[band] = logf (sqrtf (row[band] / peak) + TIMBRE_FLOOR);
          average[band] += portraits->weights[k] * row[band];
        }
    }
  for (gsize k = 0; k < portraits->rank; k++)
    {
      cblas_saxpy (N_ENVELOPE_BANDS, -1.0f, average, 1, tierce_matrix_row (points, k), 1);
      standardise (tierce_matrix_row (points, k), N_ENVELOPE_BANDS);
    }
  return points;
}

static TierceMatrix *
describe_registers (const TiercePortraits *portraits)
{
  return tierce_matrix_copy (&(TierceMatrix){ portraits->rank, 1, portraits->octaves });
}

static TierceMatrix *
describe_drums (const TiercePortraits *portraits)
{
  TierceMatrix *points = tierce_matrix_new (portraits->rank, 1);

  for (gsize k = 0; k < portraits->rank; k++)
    points->values[k] = get_drumness (portraits, k);
  return points;
}

/* The spectrum of each activation, flattened so that only its lines are left. Unlike the activation
 * itself it is the same for two notes that take turns in one figure. */
static TierceMatrix *
describe_pulses (const TiercePortraits *portraits)
{
  const gsize n_frames = portraits->levels->n_columns;
  const gsize window = 2 * ((n_frames + 1) / 2);
  g_autoptr (TierceStft) stft = tierce_stft_new (window, window / 2);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  g_autofree float *samples = g_new0 (float, window);
  TierceMatrix *points = tierce_matrix_new (portraits->rank, tierce_stft_get_n_bins (stft));
  g_autofree float *means = g_new (float, points->n_columns);

  for (gsize k = 0; k < portraits->rank; k++)
    {
      float *row = tierce_matrix_row (points, k);

      memcpy (samples, tierce_matrix_row (portraits->levels, k), n_frames * sizeof (float));
      standardise (samples, n_frames);
      tierce_stft_frame_analyse_bare (buffers, samples, 1);
      tierce_stft_frame_add_power (buffers, 1.0f, row);
      for (gsize bin = 0; bin < points->n_columns; bin++)
        row[bin] = sqrtf (row[bin]);
      tierce_running_mean (row, points->n_columns, PULSE_WHITENING, means);
      for (gsize bin = 0; bin < points->n_columns; bin++)
        row[bin] /= means[bin] + FLT_EPSILON;
      standardise (row, points->n_columns);
    }
  return points;
}

static TierceMatrix *
describe_presences (const TiercePortraits *portraits)
{
  TierceMatrix *points = tierce_portraits_smooth (portraits, portraits->levels);
  const gsize count = points->n_columns;

  for (gsize k = 0; k < portraits->rank; k++)
    {
      float *row = tierce_matrix_row (points, k);
      g_autofree float *sorted = g_memdup2 (row, count * sizeof (float));
      const float full =
          PRESENT_LEVEL * tierce_quantile (sorted, count, USUAL_QUANTILE) + FLT_EPSILON;

      for (gsize i = 0; i < count; i++)
        row[i] = MIN (row[i] / full, 1.0f) / sqrtf ((float) count);
    }
  return points;
}

static TierceMatrix *
describe_places (const TiercePortraits *portraits)
{
  return tierce_matrix_ref (portraits->places);
}

static const struct
{
  TierceMatrix *(*describe) (const TiercePortraits *portraits); /* A point for each component. */
  float scale;
  gboolean is_squared;
} cues[TIERCE_N_CUES] = {
  [TIERCE_CUE_ENVELOPE] = { describe_envelopes, 2.3f, TRUE },
  [TIERCE_CUE_PITCHED_ENVELOPE] = { describe_pitched_envelopes, 2.3f, TRUE },
  [TIERCE_CUE_TIMBRE] = { describe_timbres, 0.5f, TRUE },
  [TIERCE_CUE_REGISTER] = { describe_registers, 1.0f, FALSE },
  [TIERCE_CUE_DRUMS] = { describe_drums, 7.0f, TRUE },
  [TIERCE_CUE_PULSE] = { describe_pulses, 0.6f, TRUE },
  [TIERCE_CUE_PRESENCE] = { describe_presences, 6.0f, TRUE },
  [TIERCE_CUE_PLACE] = { describe_places, 4.5f, FALSE },
};

TierceMatrix *
tierce_cue_measure (TierceCue cue, const TiercePortraits *portraits)
{
  g_autoptr (TierceMatrix) points = cues[cue].describe (portraits);
  g_autoptr (TierceMatrix) columns = tierce_matrix_transpose (points);
  g_autoptr (TierceMatrix) products = tierce_matrix_multiply (points, columns);
  TierceMatrix *distances = tierce_matrix_new (portraits->rank, portraits->rank);

  for (gsize k = 0; k < portraits->rank; k++)
    for (gsize other = 0; other < portraits->rank; other++)
      {
        const float square =
            fmaxf (tierce_matrix_row (products, k)[k] + tierce_matrix_row (products, other)[other]
                       - 2.0f * tierce_matrix_row (products, k)[other],
                   0.0f);

        tierce_matrix_row (distances, k)[other] =
            cues[cue].scale * (cues[cue].is_squared ? square : sqrtf (square));
      }
  return distances;
}
