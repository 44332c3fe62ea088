/* The first estimate: what is brief, broad and comes with an attack. Each mask is Wiener's for an
 * amplitude ratio of drums to the rest. */
#include "core/drums/block.h"
#include "core/dsp/median.h"

/* In frames of the long window: 460 ms to each side, and the 230 ms that follow. */
#define AROUND_FRAMES 20
#define AHEAD_FRAMES 10
#define AHEAD_QUANTILE 0.3
#define BROAD_BINS 7
/* The rest is taken to be at least this part of the mix. */
#define LEAST_REST 0.1f
/* How far the tensor model can raise or lower a ratio. */
#define MODEL_WEIGHT 0.3f
/* Few notes lie as deep as the kick, and many above the snare's tone. */
#define DEEP_HZ 80.0
#define DEEP_SLOPE 5.0
#define MAX_DEEP_ODDS 11.0
#define MIDDLE_HZ 330.0
#define MIDDLE_ODDS 1.3
/* The higher, the more of the noise is the cymbals'. */
#define EVEN_ODDS_HZ 6000.0

static float
get_share (float ratio)
{
  return ratio * ratio / (1.0f + ratio * ratio);
}

static float
get_low_odds (double hz)
{
  return (float) (MIN (pow (DEEP_HZ / MAX (hz, 1.0), DEEP_SLOPE), MAX_DEEP_ODDS)
                  + MIDDLE_ODDS / (1.0 + pow (hz / MIDDLE_HZ, 2.0)));
}

/* What lasts in each bin: around a frame, or after it, since a note begins like a drum. */
static TierceMatrix *
measure_lasting (const TierceMatrix *magnitudes)
{
  TierceMatrix *around = tierce_rows_quantile (magnitudes, -AROUND_FRAMES, AROUND_FRAMES, 1, 0.5);
  g_autoptr (TierceMatrix) ahead =
      tierce_rows_quantile (magnitudes, 0, AHEAD_FRAMES, 1, AHEAD_QUANTILE);

  for (gsize i = 0; i < tierce_matrix_get_size (around); i++)
    around->values[i] = MAX (around->values[i], ahead->values[i]);
  return around;
}

TierceMatrix *
tierce_block_guess_wave (const TierceBlock *self, const TierceMatrix *wave, float boldness)
{
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (self->long_stft, wave);
  g_autoptr (TierceMatrix) magnitudes = tierce_spectra_get_magnitudes (spectra);
  g_autoptr (TierceMatrix) lasting = measure_lasting (magnitudes);
  g_autoptr (TierceMatrix) brief = tierce_matrix_copy (magnitudes);
  const gsize n_bins = magnitudes->n_columns;
  g_autofree double *frequencies_hz = g_new (double, n_bins);
  g_autofree float *odds = g_new (float, n_bins);

  for (gsize i = 0; i < tierce_matrix_get_size (brief); i++)
    brief->values[i] = MAX (brief->values[i] - lasting->values[i] / 2.0f, 0.0f);
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      frequencies_hz[bin] =
          (double) bin * tierce_bands_get_bin_hz (self->split->bands) / TIERCE_LONG_FACTOR;
      odds[bin] = boldness * get_low_odds (frequencies_hz[bin]);
    }

  g_autoptr (TierceMatrix) broad = tierce_running_median (brief, BROAD_BINS);
  g_autoptr (TierceMatrix) modelled =
      tierce_block_get_modelled (self, tierce_block_get_frame_of_long (0), TIERCE_LONG_FACTOR,
                                 spectra->n_rows, frequencies_hz, n_bins);

  for (gsize frame = 0; frame < spectra->n_rows; frame++)
    {
      /* The window hears an attack before its centre does. */
      const float gate = *tierce_row_near (self->gate, tierce_block_get_frame_of_long (frame)
                                                           + TIERCE_LONG_FACTOR / 2);

      for (gsize bin = 0, i = frame * n_bins; bin < n_bins; bin++, i++)
        tierce_spectra_row (spectra, frame)[bin] *=
            get_share (sqrtf (brief->values[i] * broad->values[i]) * odds[bin] * gate
                       * (1.0f + MODEL_WEIGHT * (2.0f * modelled->values[i] - 1.0f))
                       / (lasting->values[i] + LEAST_REST * magnitudes->values[i] + TIERCE_TINY));
    }
  return tierce_wave_synthesise (self->long_stft, spectra, wave->n_columns);
}

TierceMatrix *
tierce_block_guess_shares (const TierceBlock *self)
{
  const gsize n_bands = self->levels->n_columns;
  TierceMatrix *shares = tierce_matrix_new (self->n_frames, n_bands);

  for (gsize band = 0; band < n_bands; band++)
    {
      const float odds =
          (float) sqrt (tierce_bands_get_centre_hz (self->split->bands, band) / EVEN_ODDS_HZ);

      for (gsize frame = 0, i = band; frame < self->n_frames; frame++, i += n_bands)
        {
          const float level = self->levels->values[i] + TIERCE_TINY;

          shares->values[i] = get_share (self->noise->values[i] * odds * self->gate->values[frame]
                                         / (self->background->values[i] + LEAST_REST * level));
        }
    }
  return shares;
}
