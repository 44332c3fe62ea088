#include "core/picture/transform.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/dsp/constant-q.h"

#define LOW_HZ 16.0
#define STEP_CENTS 20.0
/* Beating and noise also swell. A bin has risen only by what exceeds this factor times its own and
 * its neighbours' levels in each of several earlier spectra. */
#define SWELL 1.4f
#define N_EARLIER 3

struct _TierceAnalyser
{
  const TierceRecording *recording;
  TierceTransform transform;
  guint window;
  TierceStft *stft; /* One of these two is NULL. */
  TierceConstantQ *constant_q;
};

struct _TierceAnalyserFrame
{
  const TierceAnalyser *analyser;
  TierceStftFrame *buffers;
  float *samples;
  float *power;
  float *earlier;
};

const TierceChoice tierce_transforms[] = { { "stft", N_ ("Spectrum") },
                                           { "constant-q", N_ ("Constant-Q") },
                                           { "onsets", N_ ("Onsets") },
                                           { 0 } };

TierceAnalyser *
tierce_analyser_new (const TierceRecording *recording, TierceTransform transform, guint window)
{
  const TierceConstantQShape shape = { LOW_HZ, TIERCE_MAX_RATE, STEP_CENTS, window };
  TierceAnalyser *self = g_new (TierceAnalyser, 1);

  *self = (TierceAnalyser){ recording, transform, window };
  if (transform == TIERCE_TRANSFORM_CONSTANT_Q)
    self->constant_q = tierce_constant_q_new (&shape, tierce_recording_get_rate (recording));
  else if (transform == TIERCE_TRANSFORM_ONSETS)
    self->stft = tierce_stft_new (window / 2, window / 4);
  else
    self->stft = tierce_stft_new (window, window / 2);
  return self;
}

void
tierce_analyser_free (TierceAnalyser *self)
{
  g_clear_pointer (&self->stft, tierce_stft_free);
  g_clear_pointer (&self->constant_q, tierce_constant_q_free);
  g_free (self);
}

gsize
tierce_analyser_get_n_bins (const TierceAnalyser *self)
{
  return self->stft != NULL ? tierce_stft_get_n_bins (self->stft)
                            : tierce_constant_q_get_n_bins (self->constant_q);
}

double
tierce_analyser_get_bin (const TierceAnalyser *self, double frequency_hz)
{
  if (self->stft == NULL)
    return tierce_constant_q_get_bin (self->constant_q, MAX (frequency_hz, LOW_HZ));
  return frequency_hz * (double) tierce_stft_get_window (self->stft)
         / tierce_recording_get_rate (self->recording);
}

TierceSpan
tierce_analyser_get_reach (const TierceAnalyser *self, gint64 position)
{
  const gint64 half = self->window / 2;

  return (TierceSpan){
    position - (self->transform == TIERCE_TRANSFORM_ONSETS ? N_EARLIER : 1) * half, position + half
  };
}

TierceAnalyserFrame *
tierce_analyser_frame_new (const TierceAnalyser *analyser)
{
  const gsize n_bins = tierce_analyser_get_n_bins (analyser);
  const gsize n_channels = tierce_recording_get_n_channels (analyser->recording);
  TierceAnalyserFrame *self = g_new (TierceAnalyserFrame, 1);

  *self = (TierceAnalyserFrame){
    .analyser = analyser,
    .buffers = analyser->stft != NULL ? tierce_stft_frame_new (analyser->stft)
                                      : tierce_constant_q_make_buffers (analyser->constant_q),
    .samples = g_new (float, n_channels * analyser->window),
    .power = g_new (float, n_bins),
    .earlier = g_new (float, n_bins),
  };
  return self;
}

void
tierce_analyser_frame_free (TierceAnalyserFrame *self)
{
  tierce_stft_frame_free (self->buffers);
  g_free (self->samples);
  g_free (self->power);
  g_free (self->earlier);
  g_free (self);
}

static void
measure_span (TierceAnalyserFrame *self, const TierceRecording *sound, gint64 start, gint64 length)
{
  const TierceAnalyser *analyser = self->analyser;
  const guint n_channels = tierce_recording_get_n_channels (analyser->recording);

  tierce_recording_read (sound, (TierceSpan){ start, start + length }, self->samples);
  if (analyser->stft != NULL)
    tierce_stft_frame_measure (self->buffers, self->samples, n_channels, self->power);
  else
    tierce_constant_q_measure (analyser->constant_q, self->buffers, self->samples, n_channels,
                               self->power);
}

/* The half window after @position against the loudest of those before it. */
static void
measure_rise (TierceAnalyserFrame *self, const TierceRecording *sound, gint64 position)
{
  const gsize n_bins = tierce_analyser_get_n_bins (self->analyser);
  const gint64 half = self->analyser->window / 2;
  float *earlier = self->earlier;

  memset (earlier, 0, n_bins * sizeof (float));
  for (gint64 i = 1; i <= N_EARLIER; i++)
    {
      measure_span (self, sound, position - i * half, half);
      for (gsize bin = 0; bin < n_bins; bin++)
        earlier[bin] = MAX (earlier[bin], self->power[bin]);
    }
  measure_span (self, sound, position, half);
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      const float beside = MAX (earlier[bin - (bin > 0)], earlier[bin + (bin + 1 < n_bins)]);
      const float rise = sqrtf (self->power[bin]) - SWELL * sqrtf (MAX (earlier[bin], beside));

      self->power[bin] = MAX (rise, 0.0f) * MAX (rise, 0.0f);
    }
}

const float *
tierce_analyser_frame_measure (TierceAnalyserFrame *self, const TierceRecording *sound,
                               gint64 position)
{
  const gint64 window = self->analyser->window;

  if (self->analyser->transform == TIERCE_TRANSFORM_ONSETS)
    measure_rise (self, sound, position);
  else
    measure_span (self, sound, position - window / 2, window);
  return self->power;
}
