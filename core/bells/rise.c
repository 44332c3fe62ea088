#include "core/bells/rise.h"

#include <cblas.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/dsp/median.h"

#define BINS TIERCE_PASSAGE_BINS
#define MARGIN TIERCE_PASSAGE_MARGIN
#define BLOCK_FRAMES 64

#define NOISE_STRIDE 8
#define MEDIAN_BINS 33
#define MOST_FADING 6.0f    /* A partial that falls by more in a tenth of a second is a knock's. */
#define CLATTER_FACTOR 1.5f /* A partial stands so far above its neighbours. */

/* Where the residual dies quickly, less of the past is held against a strike, so that a bell can be
 * heard twice in a trill. */
#define DRY_RECENT_WEIGHT 0.8f
#define DRY_EARLIER_WEIGHT 0.5f
#define REVERBERANT_TAIL 0.45f

/* In frames from a strike. */
#define RING_EARLY 14
#define RING_LATE 19
#define PEAK_SPACING 5

#define HUSH 0.25f            /* Of the strongest peak. */
#define REFERENCE_SECONDS 2.0 /* The reference counts one peak in so long. */

typedef struct
{
  TiercePassage *passage;
  GCancellable *cancellable;
  const TierceMatrix *noise;
  gboolean is_reverberant;
} Work;

static TierceMatrix *
measure_noise (TiercePassage *self)
{
  const gsize count = (gsize) MAX (self->end_frame - MARGIN, 0) / NOISE_STRIDE;

  g_autofree float *values = g_new (float, count);

  for (gsize bin = 0; bin < BINS; bin++)
    {
      for (gsize i = 0; i < count; i++)
        values[i] = tierce_matrix_row (self->residual, MARGIN + i * NOISE_STRIDE)[bin];
      self->background.bins[bin] = tierce_median (values, count);
    }
  return tierce_running_median (&(TierceMatrix){ 1, BINS, self->background.bins }, MEDIAN_BINS);
}

/* The most that a strike at @frame can have added to each bin, given what still rings later. */
static void
find_ceiling (const TiercePassage *self, int frame, TierceSpectrum *restrict ceiling)
{
  const float *real[] = { tierce_matrix_row (self->real, frame + RING_EARLY),
                          tierce_matrix_row (self->real, frame + RING_LATE) };
  const float *imaginary[] = { tierce_matrix_row (self->imaginary, frame + RING_EARLY),
                               tierce_matrix_row (self->imaginary, frame + RING_LATE) };

  for (int bin = 0; bin < BINS; bin++)
    {
      const float early = real[0][bin] * real[0][bin] + imaginary[0][bin] * imaginary[0][bin];
      const float late = real[1][bin] * real[1][bin] + imaginary[1][bin] * imaginary[1][bin];

      ceiling->bins[bin] = MOST_FADING * sqrtf (MAX (early, late)) / self->colour.bins[bin];
    }
}

static void
rise_block (gsize block, gpointer user_data)
{
  const Work *work = user_data;
  const TiercePassage *self = work->passage;
  const int first = MARGIN + (int) block * BLOCK_FRAMES;
  const int count = MIN (BLOCK_FRAMES, self->end_frame - TIERCE_RESIDUAL_PEAK - first);

  if (count <= 0 || g_cancellable_is_cancelled (work->cancellable))
    return;

  const TierceMatrix after = { count, BINS,
                               tierce_matrix_row (self->residual, first + TIERCE_RESIDUAL_PEAK) };
  g_autoptr (TierceMatrix) medians = tierce_running_median (&after, MEDIAN_BINS);

  for (int t = first; t < first + count; t++)
    {
      const float *now = tierce_matrix_row (&after, t - first);
      const float *around = tierce_matrix_row (medians, t - first);
      const float *before[] = { tierce_matrix_row (self->residual, t - 4),
                                tierce_matrix_row (self->residual, t - 6),
                                tierce_matrix_row (self->residual, t - 8) };
      const float *noise = work->noise->values;
      const float weights[] = { work->is_reverberant ? 1.0f : DRY_RECENT_WEIGHT,
                                work->is_reverberant ? 1.0f : DRY_EARLIER_WEIGHT };
      float *restrict rise = tierce_matrix_row (self->rise, t);
      TierceSpectrum ceiling;

      find_ceiling (self, t, &ceiling);
      for (int bin = TIERCE_LOWEST_BIN; bin < BINS; bin++)
        {
          const float recent = MAX (before[0][bin], weights[0] * before[1][bin]);
          const float other = MAX (weights[1] * before[2][bin], CLATTER_FACTOR * around[bin]);
          const float gain = MIN (now[bin], ceiling.bins[bin]) - MAX (recent, other) - noise[bin];

          rise[bin] = sqrtf (0.5f * (gain + fabsf (gain)));
        }
      self->loudness[t] = sqrtf (cblas_sdot (BINS, rise, 1, rise, 1));
    }
}

GArray *
tierce_passage_find_peaks (const TiercePassage *self, const float *curve)
{
  GArray *peaks = g_array_new (FALSE, FALSE, sizeof (int));

  for (int t = MARGIN; t < self->end_frame; t++)
    {
      gboolean is_peak = curve[t] > TIERCE_WEAKEST_STRIKE * self->reference;

      for (int i = 1; i < PEAK_SPACING && is_peak; i++)
        is_peak = curve[t] > curve[t - i] && curve[t] >= curve[t + i];
      if (is_peak)
        g_array_append_val (peaks, t);
    }
  return peaks;
}

/* The median of the strongest peaks. In a long hush, the few real strikes set it. */
static float
find_reference (TiercePassage *self)
{
  self->reference = 0.0f;

  g_autoptr (GArray) peaks = tierce_passage_find_peaks (self, self->loudness);
  g_autofree float *heights = g_new (float, peaks->len);
  const double wanted = self->end_frame * TIERCE_PASSAGE_FRAME_SECONDS / REFERENCE_SECONDS;
  guint n_firm = 0;

  if (peaks->len == 0)
    return 0.0f;
  for (guint i = 0; i < peaks->len; i++)
    heights[i] = self->loudness[g_array_index (peaks, int, i)];

  const float highest = tierce_quantile (heights, peaks->len, 1.0);

  for (guint i = 0; i < peaks->len; i++)
    n_firm += heights[i] > HUSH * highest;
  return tierce_quantile (heights, peaks->len, 1.0 - 0.5 * MIN (wanted, n_firm) / peaks->len);
}

static void
find_strikes (Work *work)
{
  TiercePassage *self = work->passage;

  tierce_parallel_for (tierce_divide_up (self->n_frames, BLOCK_FRAMES), rise_block, work);
  self->reference = find_reference (self);
  g_clear_pointer (&self->strikes, g_array_unref);
  self->strikes = tierce_passage_find_peaks (self, self->loudness);
}

/* The share of a firm strike's residual that is usually left a tenth of a second later. */
static float
measure_tail (const TiercePassage *self)
{
  g_autofree float *shares = g_new (float, self->strikes->len);
  guint count = 0;

  for (guint i = 0; i < self->strikes->len; i++)
    {
      const int frame = g_array_index (self->strikes, int, i);
      const float *rise = tierce_matrix_row (self->rise, frame);
      const float peak = cblas_sdot (
          BINS, rise, 1, tierce_matrix_row (self->residual, frame + TIERCE_RESIDUAL_PEAK), 1);
      const float tail =
          cblas_sdot (BINS, rise, 1, tierce_matrix_row (self->residual, frame + RING_EARLY), 1);

      if (self->loudness[frame] > 0.5f * self->reference && peak > 0.0f)
        shares[count++] = tail / peak;
    }
  return tierce_median (shares, count);
}

void
tierce_passage_find_rise (TiercePassage *self, GCancellable *cancellable)
{
  g_autoptr (TierceMatrix) noise = measure_noise (self);
  Work work = { self, cancellable, noise, FALSE };

  find_strikes (&work);
  work.is_reverberant = measure_tail (self) > REVERBERANT_TAIL;
  if (work.is_reverberant)
    find_strikes (&work);
}
