/* The ways in which a picture can measure the sound at one moment. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/text.h"

typedef enum
{
  TIERCE_TRANSFORM_STFT,
  TIERCE_TRANSFORM_CONSTANT_Q, /* Bins 20 cents apart, whose windows shorten as they rise. */
  TIERCE_TRANSFORM_ONSETS,     /* What rises at that moment: strikes, without their ringing. */
} TierceTransform;

extern const TierceChoice tierce_transforms[];

/* A transform of one recording. It does not change, and any thread may use it. */
typedef struct _TierceAnalyser TierceAnalyser;

/* @window is a power of two; onsets are measured with half of it. @recording must outlive it. */
TierceAnalyser *tierce_analyser_new (const TierceRecording *recording, TierceTransform transform,
                                     guint window);
void tierce_analyser_free (TierceAnalyser *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceAnalyser, tierce_analyser_free)

gsize tierce_analyser_get_n_bins (const TierceAnalyser *self);

/* Where @frequency_hz lies among the bins, with a fraction. It may be past the last. */
double tierce_analyser_get_bin (const TierceAnalyser *self, double frequency_hz);

/* The audio frames that a measurement at @position reads. */
TierceSpan tierce_analyser_get_reach (const TierceAnalyser *self, gint64 position);

/* One thread's buffers. */
typedef struct _TierceAnalyserFrame TierceAnalyserFrame;

TierceAnalyserFrame *tierce_analyser_frame_new (const TierceAnalyser *analyser);
void tierce_analyser_frame_free (TierceAnalyserFrame *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceAnalyserFrame, tierce_analyser_frame_free)

/* Returns: the power in each bin at the audio frame @position of @sound, good until the next call.
 * @sound has the rate and the channels of the analyser's recording. */
const float *tierce_analyser_frame_measure (TierceAnalyserFrame *self, const TierceRecording *sound,
                                            gint64 position);
