#pragma once

#include "core/drums/find.h"

#define TIERCE_FRAME_SECONDS (256.0 / 44100.0)
#define TIERCE_FRAMES(seconds) ((gssize) ((seconds) / TIERCE_FRAME_SECONDS + 0.5))
#define TIERCE_LOW_SAMPLES(seconds)                                                                \
  ((gssize) ((seconds) / TIERCE_FRAME_SECONDS * TIERCE_LOW_HOP + 0.5))
#define TIERCE_TINY 1e-5f

typedef struct
{
  const TierceSplit *split;
  const TierceTensor *model;
  gsize first_frame;
  gsize n_frames;
  float direction[TIERCE_MAX_CHANNELS];
  TierceMatrix *low;
  TierceMatrix *mid;
  TierceMatrix *levels;
  TierceMatrix *noise;
  TierceMatrix *centred;
  TierceMatrix *octaves;
  TierceMatrix *modelled, *modelled_low;
  float *attacks;
  float *gate;
} TierceBlock;

TierceBlock *tierce_block_new (const TierceSplit *split, const TierceRecording *recording,
                               const TierceTensor *model, TierceSpan frames);
void tierce_block_free (TierceBlock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceBlock, tierce_block_free)
void tierce_block_find_attacks (TierceBlock *self);

void tierce_rows_select (const float *const *rows, gsize n_rows, gsize n_columns, double fraction,
                         float *result);
TierceMatrix *tierce_rows_quantile (const TierceMatrix *m, gssize from, gssize to, gssize step,
                                    double fraction);
TierceMatrix *tierce_wave_analyse (const TierceStft *stft, const TierceMatrix *wave);
TierceMatrix *tierce_wave_synthesise (const TierceStft *stft, const TierceMatrix *spectra, gsize n);
TierceMatrix *tierce_spectra_get_magnitudes (const TierceMatrix *spectra);
void tierce_wave_cut (const TierceMatrix *wave, gssize start, gsize n, float *out);

TierceMatrix *tierce_low_guess (const TierceBlock *block, const TierceMatrix *wave, float boldness);
TierceMatrix *tierce_low_average (const TierceBlock *block, const TierceMatrix *estimate);
TierceMatrix *tierce_high_guess (const TierceBlock *block);
void tierce_block_solve (TierceBlock *block, TierceMatrix **low, TierceMatrix **shares);
