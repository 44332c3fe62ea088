/* The short-time Fourier transform with a Hann window, a frame at a time.
 *
 * Frame t covers the samples from (t + 1) hop - window to (t + 1) hop. The first frames thus begin
 * before the sound, every sample lies in the same number of frames, and the inverse is exact from
 * the first sample to the last. An object does not change, and any thread may use it. */
#pragma once

#include "core/base/spans.h"

typedef struct _TierceStft TierceStft;

/* @window is a multiple of @hop, and at least twice as long. */
TierceStft *tierce_stft_new (gsize window, gsize hop);
void tierce_stft_free (TierceStft *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceStft, tierce_stft_free)

/* The length nearest to @seconds that is a multiple of 16 and transforms quickly. */
gsize tierce_stft_choose_window (double seconds, guint rate);

gsize tierce_stft_get_window (const TierceStft *self);
gsize tierce_stft_get_hop (const TierceStft *self);
gsize tierce_stft_get_n_bins (const TierceStft *self);

/* The frames that hold any of the samples in @samples, and the reverse. */
TierceSpan tierce_stft_get_frames (const TierceStft *self, TierceSpan samples);
TierceSpan tierce_stft_get_samples (const TierceStft *self, TierceSpan frames);

/* The frame whose centre is nearest to @sample, which is not negative. */
gint64 tierce_stft_get_frame_at (const TierceStft *self, gint64 sample);

/* One thread's buffers. */
typedef struct _TierceStftFrame TierceStftFrame;

TierceStftFrame *tierce_stft_frame_new (const TierceStft *stft);
void tierce_stft_frame_free (TierceStftFrame *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceStftFrame, tierce_stft_frame_free)

/* Transforms a window's length of @samples, which lie @stride apart, and keeps the spectrum.
 * A full-scale sine on a bin has magnitude 1. */
void tierce_stft_frame_analyse (TierceStftFrame *self, const float *samples, gsize stride);

/* The same with no window and no scaling, for transforms that bring their own. */
void tierce_stft_frame_analyse_bare (TierceStftFrame *self, const float *samples, gsize stride);

/* The kept spectrum: a real and an imaginary part for each bin. */
const float *tierce_stft_frame_get_spectrum (const TierceStftFrame *self);

/* Adds @weight times the kept spectrum's power to @power. */
void tierce_stft_frame_add_power (const TierceStftFrame *self, float weight, float *power);

/* Adds the kept spectrum, with each bin times its entry in @gains, back into sound: a window's
 * length of contiguous @samples. */
void tierce_stft_frame_synthesise (TierceStftFrame *self, const float *gains, float *samples);

/* The same for any @spectrum, laid out like the kept one. */
void tierce_stft_frame_synthesise_from (TierceStftFrame *self, const float *spectrum,
                                        float *samples);

/* Writes the power of a window of interleaved @samples, averaged over the channels. */
void tierce_stft_frame_measure (TierceStftFrame *self, const float *samples, guint n_channels,
                                float *power);
