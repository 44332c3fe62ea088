#include "core/drums/block.h"
#include "core/dsp/median.h"

static float
curve (double hz, const double *x, const double *y, int n)
{
  if (hz <= x[0])
    return y[0];
  for (int i = 1; i < n; i++)
    if (hz <= x[i])
      return y[i - 1] * pow (y[i] / y[i - 1], log (hz / x[i - 1]) / log (x[i] / x[i - 1]));
  return y[n - 1];
}

TierceMatrix *
tierce_low_guess (const TierceBlock *block, const TierceMatrix *wave, float boldness)
{
  g_autoptr (TierceStft) stft = tierce_stft_new (256, 64);
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (stft, wave);
  g_autoptr (TierceMatrix) a = tierce_spectra_get_magnitudes (spectra);
  g_autoptr (TierceMatrix) h = tierce_rows_quantile (a, -(int) 13, (int) 13, 1, 0.5);
  g_autoptr (TierceMatrix) next = tierce_rows_quantile (a, (int) 0, (int) 8, 1, 0.3);
  g_autoptr (TierceMatrix) e = tierce_matrix_copy (a);
  const gsize nb = a->n_columns;
  float w[129];
  for (gsize b = 0; b < nb; b++)
    w[b] = boldness
           * curve (b * 10.77, (double[]){ 40, 80, 160, 320, 1000 },
                    (double[]){ 8, 1.5, 1, 0.7, 0.3 }, 5);
  const float sub = 0.5, own = 0.1, nw = 1, mw = 0.0;
  for (gsize i = 0; i < tierce_matrix_get_size (a); i++)
    {
      h->values[i] = MAX (h->values[i], nw * next->values[i]);
      e->values[i] = MAX (a->values[i] - sub * h->values[i], 0);
    }
  g_autoptr (TierceMatrix) q = tierce_running_median (e, 2 * (int) 3 + 1);
  for (gsize t = 0; t < a->n_rows; t++)
    {
      const float gate =
          block->gate[CLAMP (4 * (gssize) t - 6 + (int) 1, 0, (gssize) block->n_frames - 1)];
      for (gsize b = 0; b < nb; b++)
        {
          const gsize i = t * nb + b;
          float r = sqrtf (e->values[i] * q->values[i]) * w[b] * gate
                    / (h->values[i] + own * a->values[i] + TIERCE_TINY);
          r *= 1 - mw + 2 * mw * block->modelled_low->values[i];
          ((float complex *) spectra->values)[i] *= r * r / (1 + r * r);
        }
    }
  return tierce_wave_synthesise (stft, spectra, wave->n_columns);
}

TierceMatrix *
tierce_high_guess (const TierceBlock *block)
{
  g_autoptr (TierceMatrix) h = tierce_rows_quantile (block->levels, -52, 52, 4, 0.5);
  TierceMatrix *shares = tierce_matrix_new (h->n_rows, h->n_columns);
  const gsize nb = h->n_columns;
  float w[300];
  for (gsize b = 0; b < nb; b++)
    w[b] =
        curve (tierce_bands_get_centre_hz (block->split->bands, b),
               (double[]){ 700, 1500, 3000, 6000, 12000 }, (double[]){ 0.35, 0.6, 0.8, 1.2, 2 }, 5);
  const float own = 0.1, ton = 0.5;
  for (gsize t = 0; t < h->n_rows; t++)
    for (gsize b = 0; b < nb; b++)
      {
        const gsize i = t * nb + b;
        const float a = block->levels->values[i] + TIERCE_TINY, p = block->noise->values[i],
                    c = block->centred->values[i] / a;
        const float r =
            p * w[b] * block->gate[t] * c * c / (h->values[i] + own * a + ton * MAX (a - p, 0));
        shares->values[i] = r * r / (1 + r * r);
      }
  return shares;
}
