/* Sound that is read a span at a time, and filtered through its STFT. Private to drums/. */
#pragma once

#include <complex.h>
#include <math.h>

#include "core/audio/recording.h"
#include "core/base/matrix.h"
#include "core/dsp/stft.h"

/* The squares of a frame's magnitudes sum to this many times the mean square of its sound. */
#define TIERCE_HANN_POWER 3.0

/* A recording, or a stem of it. */
typedef struct
{
  const TierceRecording *recording;
  /* Returns a row of interleaved samples for @span, which lies within the recording. If this is
   * NULL, the sound is the recording itself. */
  TierceMatrix *(*render) (gconstpointer user_data, TierceSpan span);
  gconstpointer user_data;
} TierceSound;

/* Interleaved samples, with silence before the start and after the end. */
float *tierce_sound_dup (const TierceSound *self, TierceSpan span);

/* What makes levels relative to the recording's RMS. */
static inline float
tierce_sound_get_scale (const TierceRecording *recording)
{
  return (float) (1.0 / MAX (tierce_recording_get_rms (recording), 1e-30));
}

/* The samples that the frames over @span cover. */
TierceSpan tierce_filter_get_context (const TierceStft *stft, TierceSpan span);

/* Turns one channel's spectrum in one frame into a spectrum for each output, one after another. */
typedef void (*TierceFilterFunc) (gsize frame, guint channel, const float complex *input,
                                  float complex *outputs, gpointer user_data);

/* @samples cover the context of @span. Returns: an interleaved row for each output. */
TierceMatrix *tierce_filter (const TierceStft *stft, const float *samples, guint n_channels,
                             TierceSpan span, gsize n_outputs, TierceFilterFunc func,
                             gpointer user_data);

static inline const float complex *
tierce_spectrum_analyse (TierceStftFrame *buffers, const float *samples, gsize stride)
{
  tierce_stft_frame_analyse (buffers, samples, stride);
  return (const float complex *) tierce_stft_frame_get_spectrum (buffers);
}

static inline float
tierce_power (float complex value)
{
  return crealf (value) * crealf (value) + cimagf (value) * cimagf (value);
}

/* Several times as fast as cabsf(). */
static inline float
tierce_magnitude (float complex value)
{
  return sqrtf (tierce_power (value));
}
