/* What the default method measures in one block of the mix, and its stages. Private to drums/.
 *
 * Levels are relative to the recording's RMS. Frames, bins and bands are the split's: frames are
 * about 5.8 ms apart and bins 43 Hz at any sample rate. Waves are at the low rate, 16 samples to a
 * frame, and hold what lies in the kick's direction among the channels. */
#pragma once

#include "core/drums/split.h"
#include "core/drums/tensor.h"
#include "core/drums/wave.h"

/* A level that counts as silence. */
#define TIERCE_TINY 1e-5f

/* Bass notes need a longer window than the frames', of 93 ms. */
#define TIERCE_LONG_FACTOR 4

typedef struct
{
  const TierceSplit *split;
  const TierceTensor *model;
  gsize first_frame;
  gsize n_frames;
  float direction[TIERCE_MAX_CHANNELS]; /* Its mean square is 1. */
  guint loudest_channel;
  TierceStft *long_stft;
  TierceMatrix *low_spectra; /* A row for each frame of each channel, a channel at a time. */
  TierceMatrix *wave;
  /* Frames x bands, each the magnitude of a bin. */
  TierceMatrix *levels;
  TierceMatrix *noise;      /* Between the partials. */
  TierceMatrix *background; /* What lasts. */
  TierceMatrix *octaves;    /* The noise again, by octaves from 345 Hz. */
  /* A column each, from tierce_block_find_attacks(). */
  TierceMatrix *attacks; /* How sharply the noise rises; about 1 at strong hits. */
  TierceMatrix *gate;    /* Opens at an attack and closes slowly. */
} TierceBlock;

TierceBlock *tierce_block_new (const TierceSplit *split, const TierceRecording *recording,
                               const TierceTensor *model, TierceSpan frames,
                               const TierceProgress *progress, GError **error);
void tierce_block_free (TierceBlock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceBlock, tierce_block_free)

static inline gint64
tierce_block_get_frame_of_long (gsize long_frame)
{
  return TIERCE_LONG_FACTOR * ((gint64) long_frame - 1) + 1;
}

/* The unpitched sources' share of the tensor model, with a row for every @step'th frame from
 * @first_frame on, and a column for each of @frequencies_hz. */
TierceMatrix *tierce_block_get_modelled (const TierceBlock *self, gint64 first_frame, gint64 step,
                                         gsize n_rows, const double *frequencies_hz,
                                         gsize n_columns);

/* attacks.c: sets the attacks and the gate. */
void tierce_block_find_attacks (TierceBlock *self);

/* From 0, where there are none in the seconds around a frame, to 1. */
typedef struct
{
  float kick;
  float drums;
} TiercePresence;

/* attacks.c: one for each frame. */
TiercePresence *tierce_block_judge_presence (const TierceBlock *self);

/* guess.c: what is brief and broad in @wave. @boldness scales the amplitude ratio of its mask. */
TierceMatrix *tierce_block_guess_wave (const TierceBlock *self, const TierceMatrix *wave,
                                       float boldness);

/* guess.c: the drums' share of each frame and band, by the same signs. */
TierceMatrix *tierce_block_guess_shares (const TierceBlock *self);

/* average.c: a wave of the hits in the estimate @drums, each the average of those like it. */
TierceMatrix *tierce_block_average_hits (const TierceBlock *self, const TierceMatrix *drums);

/* repeats.c: the median of @estimate, frames x bands, over the frames that are most like each. */
TierceMatrix *tierce_block_repeat_estimate (const TierceBlock *self, const TierceMatrix *estimate);

/* weigh.c: the final shares, from the estimates @drums and @shares. */
TierceMatrix *tierce_block_weigh_cues (const TierceBlock *self, const TierceMatrix *drums,
                                       const TierceMatrix *shares);
