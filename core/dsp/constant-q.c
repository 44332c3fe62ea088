#include "core/dsp/constant-q.h"

#include <math.h>

#include "core/base/parallel.h"

/* A kernel keeps its window's main lobe and two side lobes; the next is 48 dB down. */
#define KERNEL_REACH 4.0
#define FRAMES_PER_ITEM 32
#define ITEMS_PER_STEP 32

/* Two complex numbers. A spectrum is not aligned to them. */
typedef float Quad __attribute__ ((vector_size (4 * sizeof (float)), aligned (4), may_alias));

/* The spectrum of one bin's windowed wave. It is real, because all windows share their centre. */
typedef struct
{
  gsize first;    /* Among the FFT's bins. */
  gsize n_pairs;  /* Of those bins. */
  float *weights; /* Each twice, for the real and the imaginary part. */
} Kernel;

struct _TierceConstantQ
{
  TierceConstantQShape shape;
  TierceStft *stft;
  gsize n_bins;
  Kernel *kernels;
};

/* The spectrum of a Hann window, @offset of its own bins from the centre. */
static double
hann_response (double offset)
{
  const double distance = fabs (offset);

  if (distance < 1e-6)
    return 1.0;
  if (fabs (distance - 1.0) < 1e-6)
    return 0.5;
  return sin (G_PI * distance) / (G_PI * distance * (1.0 - distance * distance));
}

/* @centre is in the FFT's bins, which is also how many cycles fill the longest window. */
static Kernel
make_kernel (double centre, double n_cycles, gsize window)
{
  const double width = MAX (centre / n_cycles, 1.0);
  const gsize last_bin = window / 2;
  const gsize first = (gsize) MAX (ceil (centre - KERNEL_REACH * width), 0.0);
  const gsize last = MIN ((gsize) (centre + KERNEL_REACH * width) + 1, last_bin);
  const gsize n_pairs = (last + 1 - first) / 2;
  float *weights = g_new (float, 4 * n_pairs);

  for (gsize i = 0; i < 2 * n_pairs; i++)
    {
      const double sign = (first + i) % 2 == 0 ? 1.0 : -1.0;

      weights[2 * i] = weights[2 * i + 1] =
          (float) (sign * 2.0 / (double) window
                   * hann_response (((double) (first + i) - centre) / width));
    }
  return (Kernel){ first, n_pairs, weights };
}

TierceConstantQ *
tierce_constant_q_new (const TierceConstantQShape *shape, guint rate)
{
  const double high_hz = MIN (shape->high_hz, rate / 2.0);

  g_return_val_if_fail (shape->low_hz > 0.0 && shape->low_hz <= high_hz, NULL);
  g_return_val_if_fail (shape->step_cents > 0.0 && shape->window > 0 && shape->window % 2 == 0,
                        NULL);

  const double n_cycles = 1.0 / (exp2 (shape->step_cents / 1200.0) - 1.0);
  TierceConstantQ *self = g_new (TierceConstantQ, 1);

  self->shape = *shape;
  self->stft = tierce_stft_new (shape->window, shape->window / 2);
  self->n_bins = (gsize) tierce_constant_q_get_bin (self, high_hz) + 1;
  self->kernels = g_new (Kernel, self->n_bins);
  for (gsize bin = 0; bin < self->n_bins; bin++)
    self->kernels[bin] =
        make_kernel (tierce_constant_q_get_hz (self, (double) bin) * (double) shape->window / rate,
                     n_cycles, shape->window);
  return self;
}

void
tierce_constant_q_free (TierceConstantQ *self)
{
  for (gsize bin = 0; bin < self->n_bins; bin++)
    g_free (self->kernels[bin].weights);
  g_free (self->kernels);
  tierce_stft_free (self->stft);
  g_free (self);
}

gsize
tierce_constant_q_get_n_bins (const TierceConstantQ *self)
{
  return self->n_bins;
}

double
tierce_constant_q_get_hz (const TierceConstantQ *self, double bin)
{
  return self->shape.low_hz * exp2 (bin * self->shape.step_cents / 1200.0);
}

double
tierce_constant_q_get_bin (const TierceConstantQ *self, double frequency_hz)
{
  return 1200.0 * log2 (frequency_hz / self->shape.low_hz) / self->shape.step_cents;
}

TierceStftFrame *
tierce_constant_q_make_buffers (const TierceConstantQ *self)
{
  return tierce_stft_frame_new (self->stft);
}

static float
get_power (const Kernel *kernel, const float *spectrum)
{
  const Quad *values = (const Quad *) (spectrum + 2 * kernel->first);
  const Quad *weights = (const Quad *) kernel->weights;
  Quad sum = { 0 };

  for (gsize i = 0; i < kernel->n_pairs; i++)
    sum += values[i] * weights[i];

  const float real = sum[0] + sum[2];
  const float imaginary = sum[1] + sum[3];

  return real * real + imaginary * imaginary;
}

void
tierce_constant_q_measure (const TierceConstantQ *self, TierceStftFrame *buffers,
                           const float *samples, guint n_channels, float *power)
{
  const float *spectrum = tierce_stft_frame_get_spectrum (buffers);

  memset (power, 0, self->n_bins * sizeof (float));
  for (guint channel = 0; channel < n_channels; channel++)
    {
      tierce_stft_frame_analyse_bare (buffers, samples + channel, n_channels);
      for (gsize bin = 0; bin < self->n_bins; bin++)
        power[bin] += get_power (&self->kernels[bin], spectrum) / (float) n_channels;
    }
}

typedef struct
{
  const TierceConstantQ *transform;
  const TierceRecording *recording;
  double hop;
  gsize first_item;
  TierceMatrix *magnitudes;
} Analysis;

static void
analyse_frames (gsize item, gpointer user_data)
{
  const Analysis *analysis = user_data;
  const TierceConstantQ *self = analysis->transform;
  const gsize first = (analysis->first_item + item) * FRAMES_PER_ITEM;
  const gint64 half = (gint64) self->shape.window / 2;
  g_autoptr (TierceStftFrame) buffers = tierce_constant_q_make_buffers (self);

  for (gsize frame = first; frame < MIN (first + FRAMES_PER_ITEM, analysis->magnitudes->n_rows);
       frame++)
    {
      const gint64 centre = llround ((double) frame * analysis->hop);
      g_autofree float *samples =
          tierce_recording_dup (analysis->recording, (TierceSpan){ centre - half, centre + half });
      float *row = tierce_matrix_row (analysis->magnitudes, frame);

      tierce_constant_q_measure (self, buffers, samples,
                                 tierce_recording_get_n_channels (analysis->recording), row);
      for (gsize bin = 0; bin < self->n_bins; bin++)
        row[bin] = sqrtf (row[bin]);
    }
}

TierceMatrix *
tierce_constant_q_analyse (const TierceConstantQ *self, const TierceRecording *recording,
                           double hop_seconds, const TierceProgress *progress, GError **error)
{
  const gsize n_frames = (gsize) (tierce_recording_get_seconds (recording) / hop_seconds) + 1;
  const gsize n_items = tierce_divide_up (n_frames, FRAMES_PER_ITEM);
  g_autoptr (TierceMatrix) magnitudes = tierce_matrix_new (n_frames, self->n_bins);
  Analysis analysis = { self, recording, hop_seconds * tierce_recording_get_rate (recording), 0,
                        magnitudes };

  for (; analysis.first_item < n_items; analysis.first_item += ITEMS_PER_STEP)
    {
      if (!tierce_progress_step (progress, (double) analysis.first_item / (double) n_items, error))
        return NULL;
      tierce_parallel_for (MIN (n_items - analysis.first_item, ITEMS_PER_STEP), analyse_frames,
                           &analysis);
    }
  return g_steal_pointer (&magnitudes);
}
