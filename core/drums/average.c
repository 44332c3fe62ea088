#include "core/drums/block.h"
#include "core/dsp/median.h"
#include <cblas.h>

#define WINDOW 128
#define HOP 32
#define BINS 65
#define LEAD 6 /* frames before the onset */
#define FRAMES 34
#define CELLS (FRAMES * BINS)
#define LENGTH ((FRAMES - 1) * HOP + WINDOW)
#define MAXK 48

typedef struct
{
  gssize at;
  float shift, score, ratio;
  gssize gap;
} Match;

static GArray *
pick_onsets (const TierceBlock *block, const TierceMatrix *estimate)
{
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (block->split->low_stft, estimate);
  g_autoptr (TierceMatrix) a = tierce_spectra_get_magnitudes (spectra);
  const gssize n = block->n_frames;
  g_autofree float *rise = g_new0 (float, n);
  const int lag = 3;
  for (gssize t = 0; t < n; t++)
    for (gsize b = 0; b < 20; b++)
      rise[t] +=
          MAX (tierce_matrix_row (a, t + 3)[b] - tierce_matrix_row (a, MAX (t + 3 - lag, 0))[b], 0);
  g_autofree float *copy = g_memdup2 (rise, n * sizeof (float));
  float top = tierce_quantile (copy, n, 0.99) + TIERCE_TINY;
  for (gssize t = 0; t < n; t++)
    copy[t] = rise[t] = rise[t] / top + 0.5 * block->attacks[t];
  top = tierce_quantile (copy, n, 0.99) * 0.4;
  GArray *onsets = g_array_new (0, 0, sizeof (gssize));
  const int gap = 16;
  for (gssize t = 0; t < n; t++)
    {
      gboolean ok = rise[t] > top;
      for (gssize i = MAX (t - gap, 0); ok && i <= MIN (t + gap, n - 1); i++)
        ok = rise[i] < rise[t] || (rise[i] == rise[t] && i >= t);
      gssize at = t * 16 + 32 - (int) 16;
      if (ok)
        g_array_append_val (onsets, at);
    }
  return onsets;
}

static int
cmp (const void *a, const void *b)
{
  const Match *x = a, *y = b;
  return (x->score < y->score) - (x->score > y->score);
}

static void
cut_spectra (TierceStftFrame *buffers, const TierceMatrix *wave, gssize at, float complex *out)
{
  float samples[LENGTH];
  tierce_wave_cut (wave, at - LEAD * HOP - WINDOW / 2, LENGTH, samples);
  for (int t = 0; t < FRAMES; t++)
    memcpy (out + t * BINS, tierce_spectrum_analyse (buffers, samples + t * HOP, 1),
            BINS * sizeof (float complex));
}

TierceMatrix *
tierce_low_average (const TierceBlock *block, const TierceMatrix *estimate)
{
  g_autoptr (GArray) onsets = pick_onsets (block, estimate);
  const gsize n = onsets->len;
  const gssize *at = (gssize *) onsets->data;
  const int len = TIERCE_LOW_SAMPLES (0.09), pre = TIERCE_LOW_SAMPLES (0.017),
            reach = TIERCE_LOW_SAMPLES (0.017), lags = 2 * reach + 1;
  TierceMatrix *result = tierce_matrix_new (1, estimate->n_columns);
  if (n == 0)
    return result;
  g_autoptr (TierceMatrix) rest = tierce_matrix_copy (block->mid);
  cblas_saxpy (rest->n_columns, -1, estimate->values, 1, rest->values, 1);
  g_autoptr (TierceMatrix) em = tierce_matrix_copy (estimate);
  const float emph = 0.0, mmix = 0.0;
  cblas_saxpy (rest->n_columns, mmix, rest->values, 1, em->values, 1);
  for (gsize i = em->n_columns - 1; i > 0; i--)
    em->values[i] -= emph * em->values[i - 1];
  g_autoptr (TierceMatrix) own = tierce_matrix_new (n, len),
                           shifted = tierce_matrix_new (lags, len),
                           prod = tierce_matrix_new (n, lags);
  g_autofree Match *all = g_new (Match, n * n);
  g_autofree float *norm = g_new (float, n), *sn = g_new (float, lags);
  for (gsize i = 0; i < n; i++)
    {
      tierce_wave_cut (em, at[i] - pre, len, tierce_matrix_row (own, i));
      norm[i] = cblas_snrm2 (len, tierce_matrix_row (own, i), 1) + TIERCE_TINY;
    }
  for (gsize j = 0; j < n; j++)
    {
      for (int l = 0; l < lags; l++)
        {
          float *r = tierce_matrix_row (shifted, l);
          tierce_wave_cut (em, at[j] - pre + l - reach, len, r);
          sn[l] = sqrtf (cblas_sdot (len, r, 1, r, 1)) + TIERCE_TINY;
          cblas_sscal (len, 1 / sn[l], r, 1);
        }
      cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, n, lags, len, 1, own->values, len,
                   shifted->values, len, 0, prod->values, lags);
      for (gsize i = 0; i < n; i++)
        {
          const float *p = tierce_matrix_row (prod, i);
          int best = 1;
          for (int l = 1; l + 1 < lags; l++)
            best = p[l] > p[best] ? l : best;
          const float ratio = sn[best] / norm[i], bend = 2 * p[best] - p[best - 1] - p[best + 1];
          all[i * n + j] =
              (Match){ at[j] + best - reach,
                       bend > 0 ? CLAMP (0.5f * (p[best + 1] - p[best - 1]) / bend, -.5f, .5f) : 0,
                       p[best] / norm[i] - 0.2 * fabsf (logf (ratio)), ratio,
                       j + 1 < n ? at[j + 1] - (at[j] + best - reach) : 100000 };
        }
    }
  g_autoptr (TierceStft) stft = tierce_stft_new (WINDOW, HOP);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  g_autofree float complex *x = g_new (float complex, MAXK *CELLS);
  g_autofree float *pw = g_new (float, MAXK *CELLS);
  float complex avg[CELLS], tmp[CELLS];
  float mean[CELLS], sw[CELLS], var[CELLS], w2[CELLS], wt[MAXK];
  const float m0 = 0.5, reg = 0.3, shr = 1, bgw = 1.0, bga = 1.0;
  for (gsize i = 0; i < n; i++)
    {
      Match *m = all + i * n;
      qsort (m, n, sizeof (Match), cmp);
      gsize K = 0;
      while (K < MIN (n, (gsize) 24) && m[K].score > m0)
        K++;
      if (K < (gsize) 3)
        continue;
      for (gsize k = 0; k < K; k++)
        {
          wt[k] = powf ((m[k].score - m0) / (1 - m0), 1);
          if (k == 0)
            wt[k] *= 1;
          cut_spectra (buffers, block->mid, m[k].at, x + k * CELLS);
          cut_spectra (buffers, rest, m[k].at, tmp);
          float complex rot[BINS];
          const float g = powf (m[k].ratio, -0.5);
          const float complex turn = cexpf (I * 2 * (float) G_PI * m[k].shift / WINDOW);
          rot[0] = g;
          for (int b = 1; b < BINS; b++)
            rot[b] = rot[b - 1] * turn;
          for (int t = 0; t < FRAMES; t++)
            for (int b = 0; b < BINS; b++)
              {
                float complex v = x[k * CELLS + t * BINS + b];
                x[k * CELLS + t * BINS + b] =
                    CMPLXF (crealf (v) * crealf (rot[b]) - cimagf (v) * cimagf (rot[b]),
                            crealf (v) * cimagf (rot[b]) + cimagf (v) * crealf (rot[b]));
                pw[k * CELLS + t * BINS + b] = g * g * tierce_power (tmp[t * BINS + b]);
              }
        }
      for (int pass = 0; pass < (int) 2; pass++)
        {
          for (int c = 0; c < CELLS; c++)
            mean[c] = 1e-12f, sw[c] = 0, avg[c] = 0, var[c] = 0, w2[c] = 0;
          for (gsize k = 0; k < K; k++)
            for (int c = 0; c < CELLS; c++)
              mean[c] += pw[k * CELLS + c] * (reg / K);
          for (gsize k = 0; k < K; k++)
            for (int c = 0; c < CELLS; c++)
              {
                const float w = wt[k] * mean[c] / (pw[k * CELLS + c] + mean[c]);
                pw[k * CELLS + c] = w;
                sw[c] += w;
                w2[c] += w * w;
                avg[c] += w * x[k * CELLS + c];
              }
          for (int c = 0; c < CELLS; c++)
            avg[c] /= sw[c];
          for (gsize k = 0; k < K; k++)
            for (int c = 0; c < CELLS; c++)
              {
                const float w = pw[k * CELLS + c] / sw[c];
                pw[k * CELLS + c] = tierce_power (x[k * CELLS + c] - avg[c]);
                var[c] += w * w * pw[k * CELLS + c];
              }
          for (int c = 0; c < CELLS; c++)
            var[c] /= 1.001f - w2[c] / (sw[c] * sw[c]);
        }
      float out[LENGTH] = { 0 };
      const int late = 17;
      for (int b = 0; b < BINS; b++)
        {
          float before = 0, after = 0;
          for (int t = 0; t < LEAD - 2; t++)
            before += tierce_power (avg[t * BINS + b]) / (LEAD - 2);
          for (int t = LEAD + late; t < FRAMES; t++)
            after += tierce_power (avg[t * BINS + b]) / (FRAMES - LEAD - late);
          for (int t = 0; t < FRAMES; t++)
            {
              const float p = tierce_power (avg[t * BINS + b]) + 1e-20f;
              avg[t * BINS + b] *= p / (p + shr * var[t * BINS + b] + bgw * before + bga * after);
            }
        }
      for (int t = 0; t < FRAMES; t++)
        tierce_stft_frame_synthesise_from (buffers, (float *) (avg + t * BINS), out + t * HOP);
      const int zero = LEAD * HOP + WINDOW / 2, in = 32, ramp = 24;
      const float fade = TIERCE_LOW_SAMPLES (0.3), fp = 2;
      const gssize next = i + 1 < n ? at[i + 1] - at[i] : 100000;
      for (int s = -in; s < LENGTH - zero && s < fade; s++)
        if (at[i] + s >= 0 && at[i] + s < (gssize) result->n_columns)
          result->values[at[i] + s] += out[zero + s] * CLAMP ((s + in) / (float) ramp, 0, 1)
                                       * CLAMP ((next - in + ramp - s) / (float) ramp, 0, 1)
                                       * (1 - powf (MAX (s, 0) / fade, fp));
    }
  return result;
}
