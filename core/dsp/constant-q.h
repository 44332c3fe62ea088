/* The constant-Q transform: bins a fixed interval apart, each with a Hann window of as many cycles
 * as it takes to tell it from the next, up to a longest window.
 *
 * A frame costs one FFT and a short sum for each bin, after Brown and Puckette, "An efficient
 * algorithm for the calculation of a constant Q transform". A full-scale sine on a bin has
 * magnitude 1. An object does not change, and any thread may use it. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/matrix.h"
#include "core/base/progress.h"
#include "core/dsp/stft.h"

typedef struct _TierceConstantQ TierceConstantQ;

typedef struct
{
  double low_hz;  /* Of the first bin. */
  double high_hz; /* No bin lies above this, or above half the rate. */
  double step_cents;
  gsize window; /* The longest, in samples; even. */
} TierceConstantQShape;

TierceConstantQ *tierce_constant_q_new (const TierceConstantQShape *shape, guint rate);
void tierce_constant_q_free (TierceConstantQ *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceConstantQ, tierce_constant_q_free)

gsize tierce_constant_q_get_n_bins (const TierceConstantQ *self);

/* From a bin, with a fraction, to its frequency, and back. Neither is held to the range. */
double tierce_constant_q_get_hz (const TierceConstantQ *self, double bin);
double tierce_constant_q_get_bin (const TierceConstantQ *self, double frequency_hz);

/* One thread's buffers. */
TierceStftFrame *tierce_constant_q_make_buffers (const TierceConstantQ *self);

/* Writes the power at the centre of the longest window's length of interleaved @samples, averaged
 * over the channels. */
void tierce_constant_q_measure (const TierceConstantQ *self, TierceStftFrame *buffers,
                                const float *samples, guint n_channels, float *power);

/* Returns: magnitudes, frames x bins. Frame t is centred t times @hop_seconds into @recording. */
TierceMatrix *tierce_constant_q_analyse (const TierceConstantQ *self,
                                         const TierceRecording *recording, double hop_seconds,
                                         const TierceProgress *progress, GError **error);
