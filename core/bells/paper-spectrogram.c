/* Section 2.2: the constant-Q spectrogram, its flattening and its delta coefficients. */
#include <math.h>

#include "core/bells/paper-private.h"

#define WINDOW_SECONDS 0.1
#define DELTA_FRAMES 9 /* N_d. */
#define LOW_HZ 110.0
#define HIGH_HZ 20000.0
/* Flattening lifts nothing by more than 60 dB, lest it make bells of an empty band. */
#define POWER_FLOOR 1e-6

/* In equivalent rectangular bandwidths, after Glasberg and Moore. */
static double
get_erb_number (double frequency_hz)
{
  return 21.4 * log10 (1.0 + 0.00437 * frequency_hz);
}

/* One over the root of the mean power that an auditory filter at each bin would pass. */
static float *
dup_weights (const TiercePaperSpectrogram *self)
{
  const gsize n_bins = self->magnitudes->n_columns;
  g_autofree double *power = g_new0 (double, n_bins);
  g_autofree double *erbs = g_new (double, n_bins);
  float *weights = g_new0 (float, n_bins);
  double most = 0.0;

  for (gsize frame = 0; frame < self->magnitudes->n_rows; frame++)
    {
      const float *row = tierce_matrix_row (self->magnitudes, frame);

      for (gsize bin = 0; bin < n_bins; bin++)
        power[bin] += (double) row[bin] * row[bin] / (double) self->magnitudes->n_rows;
    }
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      erbs[bin] = get_erb_number (tierce_constant_q_get_hz (self->transform, (double) bin));
      most = MAX (most, power[bin]);
    }
  for (gsize bin = 0; most > 0.0 && bin < n_bins; bin++)
    {
      double passed = 0.0;
      double width = 0.0;

      for (gsize other = 0; other < n_bins; other++)
        {
          const double distance = erbs[other] - erbs[bin];
          const double gain = exp (-0.5 * distance * distance);

          passed += gain * power[other];
          width += gain;
        }
      weights[bin] = (float) (1.0 / sqrt (passed / width + POWER_FLOOR * most));
    }
  return weights;
}

/* The slope of the best line through the frames around each, with the first and last held. */
static TierceMatrix *
make_deltas (const TierceMatrix *magnitudes, const float *weights)
{
  const gsize reach = DELTA_FRAMES / 2;
  const float sum_of_squares = (float) (reach * (reach + 1) * DELTA_FRAMES) / 3.0f;
  TierceMatrix *deltas = tierce_matrix_new (magnitudes->n_rows, magnitudes->n_columns);

  for (gsize frame = 0; frame < deltas->n_rows; frame++)
    for (gsize lag = 1; lag <= reach; lag++)
      {
        const float *before = tierce_matrix_row (magnitudes, frame - MIN (lag, frame));
        const float *after = tierce_matrix_row (magnitudes, MIN (frame + lag, deltas->n_rows - 1));
        const float share = (float) lag / sum_of_squares;
        float *row = tierce_matrix_row (deltas, frame);

        for (gsize bin = 0; bin < deltas->n_columns; bin++)
          row[bin] += share * weights[bin] * (after[bin] - before[bin]);
      }
  return deltas;
}

TiercePaperSpectrogram *
tierce_paper_spectrogram_new (const TierceRecording *recording, const TierceProgress *progress,
                              GError **error)
{
  const guint rate = tierce_recording_get_rate (recording);
  const TierceConstantQShape shape = { LOW_HZ, HIGH_HZ, PAPER_STEP_CENTS,
                                       tierce_stft_choose_window (WINDOW_SECONDS, rate) };
  g_autoptr (TiercePaperSpectrogram) self = g_new0 (TiercePaperSpectrogram, 1);

  self->rate = rate;
  self->transform = tierce_constant_q_new (&shape, rate);
  self->magnitudes =
      tierce_constant_q_analyse (self->transform, recording, PAPER_HOP_SECONDS, progress, error);
  if (self->magnitudes == NULL)
    return NULL;

  g_autofree float *weights = dup_weights (self);

  self->deltas = make_deltas (self->magnitudes, weights);
  return g_steal_pointer (&self);
}

void
tierce_paper_spectrogram_free (TiercePaperSpectrogram *self)
{
  tierce_constant_q_free (self->transform);
  g_clear_pointer (&self->magnitudes, tierce_matrix_unref);
  g_clear_pointer (&self->deltas, tierce_matrix_unref);
  g_free (self);
}

gsize
tierce_paper_spectrogram_find_frame (const TiercePaperSpectrogram *self, gint64 position)
{
  const gsize frame = (gsize) llround ((double) position / self->rate / PAPER_HOP_SECONDS);

  return MIN (frame, self->deltas->n_rows - 1);
}

void
tierce_paper_spectrogram_read_rise (const TiercePaperSpectrogram *self, gsize frame, float *rise)
{
  const float *deltas = tierce_matrix_row (self->deltas, frame);

  for (gsize bin = 0; bin < self->deltas->n_columns; bin++)
    rise[bin] = MAX (deltas[bin], 0.0f);
}
