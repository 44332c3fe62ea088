#include "core/dsp/stft.h"

#include <fftw3.h>
#include <math.h>

struct _TierceStft
{
  gsize window;
  gsize hop;
  float *analysis;
  float *synthesis;
  fftwf_plan forward;
  fftwf_plan inverse;
};

struct _TierceStftFrame
{
  const TierceStft *stft;
  float *samples;
  fftwf_complex *spectrum;
  fftwf_complex *filtered;
};

/* FFTW runs plans on any thread, but makes and destroys them on one at a time. */
G_LOCK_DEFINE_STATIC (planner);

static void
make_windows (TierceStft *self)
{
  g_autofree double *overlap = g_new0 (double, self->hop);

  self->analysis = g_new (float, self->window);
  self->synthesis = g_new (float, self->window);
  for (gsize i = 0; i < self->window; i++)
    {
      const double hann = 0.5 - 0.5 * cos (2.0 * G_PI * (double) i / (double) self->window);

      self->analysis[i] = (float) (hann * 4.0 / (double) self->window);
      overlap[i % self->hop] += (double) self->analysis[i] * self->analysis[i];
    }
  /* A round trip through FFTW multiplies by the length. */
  for (gsize i = 0; i < self->window; i++)
    self->synthesis[i] =
        (float) (self->analysis[i] / overlap[i % self->hop] / (double) self->window);
}

TierceStft *
tierce_stft_new (gsize window, gsize hop)
{
  g_return_val_if_fail (hop > 0 && window % hop == 0 && window >= 2 * hop, NULL);

  TierceStft *self = g_new0 (TierceStft, 1);

  self->window = window;
  self->hop = hop;
  make_windows (self);

  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (self);

  /* Estimated plans give the same bits in every run; measured ones do not. */
  G_LOCK (planner);
  self->forward =
      fftwf_plan_dft_r2c_1d ((int) window, frame->samples, frame->spectrum, FFTW_ESTIMATE);
  self->inverse =
      fftwf_plan_dft_c2r_1d ((int) window, frame->filtered, frame->samples, FFTW_ESTIMATE);
  G_UNLOCK (planner);
  return self;
}

void
tierce_stft_free (TierceStft *self)
{
  G_LOCK (planner);
  fftwf_destroy_plan (self->forward);
  fftwf_destroy_plan (self->inverse);
  G_UNLOCK (planner);
  g_free (self->analysis);
  g_free (self->synthesis);
  g_free (self);
}

static gboolean
has_small_factors (gint64 number)
{
  for (gint64 factor = 2; factor <= 7; factor++)
    while (number > 0 && number % factor == 0)
      number /= factor;
  return number == 1;
}

gsize
tierce_stft_choose_window (double seconds, guint rate)
{
  const gint64 wanted = llround (seconds * rate / 16.0);

  for (gint64 distance = 0;; distance++)
    {
      if (has_small_factors (wanted - distance))
        return (gsize) (16 * (wanted - distance));
      if (has_small_factors (wanted + distance))
        return (gsize) (16 * (wanted + distance));
    }
}

gsize
tierce_stft_get_window (const TierceStft *self)
{
  return self->window;
}

gsize
tierce_stft_get_hop (const TierceStft *self)
{
  return self->hop;
}

gsize
tierce_stft_get_n_bins (const TierceStft *self)
{
  return self->window / 2 + 1;
}

TierceSpan
tierce_stft_get_frames (const TierceStft *self, TierceSpan samples)
{
  const gint64 hop = (gint64) self->hop;

  return (TierceSpan){ samples.start / hop, (samples.end - 1 + (gint64) self->window) / hop };
}

TierceSpan
tierce_stft_get_samples (const TierceStft *self, TierceSpan frames)
{
  const gint64 hop = (gint64) self->hop;

  return (TierceSpan){ (frames.start + 1) * hop - (gint64) self->window, frames.end * hop };
}

gint64
tierce_stft_get_frame_at (const TierceStft *self, gint64 sample)
{
  return (sample + (gint64) (self->window - self->hop) / 2) / (gint64) self->hop;
}

TierceStftFrame *
tierce_stft_frame_new (const TierceStft *stft)
{
  const gsize n_bins = tierce_stft_get_n_bins (stft);
  TierceStftFrame *self = g_new (TierceStftFrame, 1);

  *self = (TierceStftFrame){ stft, fftwf_alloc_real (stft->window), fftwf_alloc_complex (n_bins),
                             fftwf_alloc_complex (n_bins) };
  return self;
}

void
tierce_stft_frame_free (TierceStftFrame *self)
{
  fftwf_free (self->samples);
  fftwf_free (self->spectrum);
  fftwf_free (self->filtered);
  g_free (self);
}

void
tierce_stft_frame_analyse (TierceStftFrame *self, const float *samples, gsize stride)
{
  const TierceStft *stft = self->stft;

  for (gsize i = 0; i < stft->window; i++)
    self->samples[i] = samples[i * stride] * stft->analysis[i];
  fftwf_execute_dft_r2c (stft->forward, self->samples, self->spectrum);
}

void
tierce_stft_frame_analyse_bare (TierceStftFrame *self, const float *samples, gsize stride)
{
  for (gsize i = 0; i < self->stft->window; i++)
    self->samples[i] = samples[i * stride];
  fftwf_execute_dft_r2c (self->stft->forward, self->samples, self->spectrum);
}

const float *
tierce_stft_frame_get_spectrum (const TierceStftFrame *self)
{
  return self->spectrum[0];
}

void
tierce_stft_frame_add_power (const TierceStftFrame *self, float weight, float *power)
{
  const gsize n_bins = tierce_stft_get_n_bins (self->stft);

  for (gsize i = 0; i < n_bins; i++)
    power[i] += weight
                * (self->spectrum[i][0] * self->spectrum[i][0]
                   + self->spectrum[i][1] * self->spectrum[i][1]);
}

static void
add_filtered (TierceStftFrame *self, float *samples)
{
  const TierceStft *stft = self->stft;

  fftwf_execute_dft_c2r (stft->inverse, self->filtered, self->samples);
  for (gsize i = 0; i < stft->window; i++)
    samples[i] += self->samples[i] * stft->synthesis[i];
}

void
tierce_stft_frame_synthesise (TierceStftFrame *self, const float *gains, float *samples)
{
  const gsize n_bins = tierce_stft_get_n_bins (self->stft);

  for (gsize i = 0; i < n_bins; i++)
    {
      self->filtered[i][0] = self->spectrum[i][0] * gains[i];
      self->filtered[i][1] = self->spectrum[i][1] * gains[i];
    }
  add_filtered (self, samples);
}

void
tierce_stft_frame_synthesise_from (TierceStftFrame *self, const float *spectrum, float *samples)
{
  memcpy (self->filtered, spectrum, tierce_stft_get_n_bins (self->stft) * sizeof (fftwf_complex));
  add_filtered (self, samples);
}

void
tierce_stft_frame_measure (TierceStftFrame *self, const float *samples, guint n_channels,
                           float *power)
{
  memset (power, 0, tierce_stft_get_n_bins (self->stft) * sizeof (float));
  for (guint channel = 0; channel < n_channels; channel++)
    {
      tierce_stft_frame_analyse (self, samples + channel, n_channels);
      tierce_stft_frame_add_power (self, 1.0f / (float) n_channels, power);
    }
}
