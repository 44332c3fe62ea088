#include "core/dsp/prediction.h"

#include <complex.h>
#include <math.h>

#define LANES TIERCE_PREDICTION_LANES
#define N_LAGS 8
#define LONGEST_LAG 31
#define N_PASSES 2
#define FIT_STRIDE 3      /* Neighbouring frames overlap too much to add anything to the fit. */
#define POWER_FLOOR 1e-3f /* Of a bin's mean. */
#define LEAST_POWER 1e-20f
#define RIDGE 1e-4

/* The frame itself, and then those that predict it. The nearest hardly overlaps it. */
static const int lags[N_LAGS + 1] = { 0, 6, 8, 10, 13, 16, 20, 25, LONGEST_LAG };

typedef struct
{
  float re[LANES];
  float im[LANES];
} Values;

typedef struct
{
  Values entries[N_LAGS + 1][N_LAGS + 1]; /* The lower triangle. */
} Covariance;

static void
measure_error (const Values *restrict frame, const Values *restrict filter, float *restrict power)
{
  Values error = *frame;

  for (int k = 0; k < N_LAGS; k++)
    {
      const Values *past = frame - lags[k + 1];

      for (int l = 0; l < LANES; l++)
        {
          error.re[l] -= filter[k].re[l] * past->re[l] - filter[k].im[l] * past->im[l];
          error.im[l] -= filter[k].re[l] * past->im[l] + filter[k].im[l] * past->re[l];
        }
    }
  for (int l = 0; l < LANES; l++)
    power[l] = error.re[l] * error.re[l] + error.im[l] * error.im[l];
}

static void
accumulate (Covariance *restrict sums, const Values *restrict frame, const float *restrict weights)
{
  for (int i = 1; i <= N_LAGS; i++)
    {
      Values a = *(frame - lags[i]);

      for (int l = 0; l < LANES; l++)
        {
          a.re[l] *= weights[l];
          a.im[l] *= weights[l];
        }
      for (int j = 0; j <= i; j++)
        {
          const Values *b = frame - lags[j];
          Values *sum = &sums->entries[i][j];

          for (int l = 0; l < LANES; l++)
            {
              sum->re[l] += a.re[l] * b->re[l] + a.im[l] * b->im[l];
              sum->im[l] += a.re[l] * b->im[l] - a.im[l] * b->re[l];
            }
        }
    }
}

/* Solves one lane's normal equations by elimination, which needs no pivoting here. */
static void
solve (const Covariance *sums, int lane, Values *filter)
{
  double complex rows[N_LAGS][N_LAGS + 1];

  for (int i = 0; i < N_LAGS; i++)
    {
      const Values *row = sums->entries[i + 1];

      for (int j = 0; j < i; j++)
        {
          rows[i][j] = row[j + 1].re[lane] + I * row[j + 1].im[lane];
          rows[j][i] = conj (rows[i][j]);
        }
      rows[i][i] = row[i + 1].re[lane] * (1.0 + RIDGE) + RIDGE;
      rows[i][N_LAGS] = row[0].re[lane] + I * row[0].im[lane];
    }
  for (int i = 0; i < N_LAGS; i++)
    for (int other = 0; other < N_LAGS; other++)
      {
        const double complex factor = rows[other][i] / MAX (creal (rows[i][i]), RIDGE);

        for (int j = i; j <= N_LAGS && other != i; j++)
          rows[other][j] -= factor * rows[i][j];
      }
  for (int i = 0; i < N_LAGS; i++)
    {
      const double complex tap = rows[i][N_LAGS] / MAX (creal (rows[i][i]), RIDGE);

      filter[i].re[lane] = (float) creal (tap);
      filter[i].im[lane] = (float) cimag (tap);
    }
}

/* Frames that are predicted badly count for little, so that the filter learns the ringing. */
static void
refit (const Values *frames, gsize n_frames, const float *floors, Values *filter)
{
  Covariance sums = { 0 };

  for (gsize t = 0; t < n_frames; t += FIT_STRIDE)
    {
      float weights[LANES];

      measure_error (frames + t, filter, weights);
      for (int l = 0; l < LANES; l++)
        weights[l] = 1.0f / (weights[l] + floors[l]);
      accumulate (&sums, frames + t, weights);
    }
  for (int l = 0; l < LANES; l++)
    solve (&sums, l, filter);
}

void
tierce_predict_bins (const TierceMatrix *real, const TierceMatrix *imaginary, gsize first_bin,
                     TierceMatrix *residual)
{
  const gsize n_frames = real->n_rows;
  g_autofree Values *padded = g_new0 (Values, LONGEST_LAG + n_frames);
  Values *frames = padded + LONGEST_LAG;
  Values filter[N_LAGS] = { 0 };
  float floors[LANES] = { 0 };

  for (gsize t = 0; t < n_frames; t++)
    {
      memcpy (frames[t].re, tierce_matrix_row (real, t) + first_bin, sizeof frames[t].re);
      memcpy (frames[t].im, tierce_matrix_row (imaginary, t) + first_bin, sizeof frames[t].im);
      for (int l = 0; l < LANES; l++)
        floors[l] += frames[t].re[l] * frames[t].re[l] + frames[t].im[l] * frames[t].im[l];
    }
  for (int l = 0; l < LANES; l++)
    floors[l] = floors[l] * POWER_FLOOR / (float) n_frames + LEAST_POWER;
  for (int pass = 0; pass < N_PASSES; pass++)
    refit (frames, n_frames, floors, filter);
  for (gsize t = 0; t < n_frames; t++)
    {
      float *row = tierce_matrix_row (residual, t) + first_bin;

      measure_error (frames + t, filter, row);
      for (int l = 0; l < LANES; l++)
        row[l] = sqrtf (row[l]);
    }
}
