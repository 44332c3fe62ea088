/* The final shares. Each cue is a magnitude, taken as a part of the mix's in the same frame and
 * band; the odds of the drums are the product of the cues, each to a power. */
#include "core/drums/block.h"

/* Up to this bin, the wave is a better estimate than the shares. */
#define WAVE_BINS 16
#define SMOOTH_FRAMES 2
/* No cue is taken to be less than this, so none decides alone. */
#define LEAST_CUE 0.05f

enum
{
  CUE_ESTIMATE,
  CUE_REPEATED,
  CUE_MODELLED,
  CUE_BACKGROUND,
  CUE_NEIGHBOURS, /* The mix in the frames just before and after. */
  N_CUES
};

#define N_ANCHORS 3

/* The powers at three frequencies, and then the logarithm of the odds when every cue is 1. They
 * were fitted for the least squared error on the songs that docs/drum-methods.md names. */
static const double anchors_hz[N_ANCHORS] = { 150.0, 1000.0, 8000.0 };
static const float weights[N_CUES + 1][N_ANCHORS] = {
  [CUE_ESTIMATE] = { 1.9f, 0.55f, -0.7f },     [CUE_REPEATED] = { 0.25f, 1.6f, 1.5f },
  [CUE_MODELLED] = { 0.25f, 0.55f, 1.45f },    [CUE_BACKGROUND] = { -1.0f, 0.2f, 0.6f },
  [CUE_NEIGHBOURS] = { -0.05f, -2.3f, -1.3f }, [N_CUES] = { 1.45f, 3.55f, 3.25f },
};

static float
get_weight (gsize cue, double hz)
{
  const gsize below = hz > anchors_hz[1];
  const double part = log (MAX (hz, anchors_hz[0]) / anchors_hz[below])
                      / log (anchors_hz[below + 1] / anchors_hz[below]);

  return weights[cue][below]
         + (float) MIN (part, 1.0) * (weights[cue][below + 1] - weights[cue][below]);
}

/* Frames x bands: the magnitudes of the drums. */
static TierceMatrix *
measure_estimate (const TierceBlock *block, const TierceMatrix *drums, const TierceMatrix *shares)
{
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (block->split->low_stft, drums);
  TierceMatrix *estimate = tierce_matrix_copy (shares);

  for (gsize i = 0; i < tierce_matrix_get_size (estimate); i++)
    estimate->values[i] *= block->levels->values[i];
  /* Each of these bins is a band. */
  for (gsize frame = 0; frame < block->n_frames; frame++)
    for (gsize bin = 0; bin < WAVE_BINS; bin++)
      tierce_matrix_row (estimate, frame)[bin] =
          tierce_magnitude (tierce_spectra_row (spectra, frame)[bin]);
  return estimate;
}

TierceMatrix *
tierce_block_weigh_cues (const TierceBlock *self, const TierceMatrix *drums,
                         const TierceMatrix *shares)
{
  const gsize n_bands = shares->n_columns;
  const gsize size = tierce_matrix_get_size (shares);
  const float *levels = self->levels->values;
  g_autofree double *frequencies_hz = g_new (double, n_bands);
  g_autoptr (TierceMatrix) powers = tierce_matrix_new (n_bands, N_CUES + 1);

  for (gsize band = 0; band < n_bands; band++)
    {
      frequencies_hz[band] = tierce_bands_get_centre_hz (self->split->bands, band);
      for (gsize cue = 0; cue <= N_CUES; cue++)
        tierce_matrix_row (powers, band)[cue] = get_weight (cue, frequencies_hz[band]);
    }

  g_autoptr (TierceMatrix) estimate = measure_estimate (self, drums, shares);
  g_autoptr (TierceMatrix) repeated = tierce_block_repeat_estimate (self, estimate);
  g_autoptr (TierceMatrix) modelled =
      tierce_block_get_modelled (self, 0, 1, self->n_frames, frequencies_hz, n_bands);
  g_autoptr (TierceMatrix) neighbours = tierce_rows_smooth (self->levels, SMOOTH_FRAMES);
  const TierceMatrix *cues[N_CUES] = { estimate, repeated, modelled, self->background, neighbours };
  TierceMatrix *weighed = tierce_matrix_new (self->n_frames, n_bands);

  for (gsize i = 0; i < size; i++)
    {
      const float *power = tierce_matrix_row (powers, i % n_bands);
      float log_odds = power[N_CUES];

      modelled->values[i] *= levels[i];
      for (gsize cue = 0; cue < N_CUES; cue++)
        log_odds +=
            power[cue] * logf (cues[cue]->values[i] / (levels[i] + TIERCE_TINY) + LEAST_CUE);
      weighed->values[i] = 1.0f / (1.0f + expf (-log_odds));
    }
  return weighed;
}
