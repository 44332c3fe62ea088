/* The updates of the tensor model on one block of frames. Private to drums/. */
#pragma once

#include "core/drums/tensor.h"

/* The data are magnitudes, relative to the recording's RMS, times this. The chain's strength
 * depends on it; it is about what a bare FFT of 4096 gives for music that peaks at half scale. */
#define TIERCE_TENSOR_LEVEL 60.0

typedef struct _TierceTensorFit TierceTensorFit;

/* @data has a row for each frame, with the bands of one channel after those of another. If @tensor
 * has no spectra yet, the fit learns them and the gains, and keeps them there. */
TierceTensorFit *tierce_tensor_fit_new (TierceTensor *tensor, const TierceMatrix *data);
void tierce_tensor_fit_free (TierceTensorFit *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceTensorFit, tierce_tensor_fit_free)

/* One round. */
void tierce_tensor_fit_step (TierceTensorFit *self);

/* The divergence less the logarithms of the priors, up to a constant. */
double tierce_tensor_fit_get_cost (TierceTensorFit *self);

/* Frames x components, on the scale of the data. */
const TierceMatrix *tierce_tensor_fit_get_activations (const TierceTensorFit *self);
