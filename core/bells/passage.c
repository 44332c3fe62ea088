#include "core/bells/passage.h"

#include <cblas.h>
#include <math.h>

#include "core/audio/mono.h"
#include "core/base/parallel.h"
#include "core/bells/rise.h"
#include "core/dsp/prediction.h"
#include "core/dsp/stft.h"

#define BINS TIERCE_PASSAGE_BINS
#define HOP TIERCE_PASSAGE_HOP
#define MARGIN TIERCE_PASSAGE_MARGIN
#define CONTEXT_SECONDS 0.75
#define BLOCK_FRAMES 64

#define COLOUR_SIGMA_BINS 25
#define COLOUR_POWER 0.45
#define COLOUR_FLOOR 1e-3 /* Of the loudest band, so that an empty one is not raised. */

/* In frames from a strike. */
#define CONTRAST_FRAMES 4
#define CONTRAST_BEFORE 7
#define SUSTAIN_EARLY 2
#define SUSTAIN_FULL 5
#define SUSTAIN_LATE 14
#define SUSTAIN_LATER 20
#define SEARCH_FRAMES 5
#define SEARCH_TAPER 0.07f

typedef struct
{
  TiercePassage *passage;
  GCancellable *cancellable;
  TierceStft *stft;
} Work;

float
tierce_spectrum_dot (const TierceSpectrum *a, const TierceSpectrum *b)
{
  return cblas_sdot (BINS, a->bins, 1, b->bins, 1);
}

void
tierce_spectrum_add (TierceSpectrum *self, float weight, const TierceSpectrum *other)
{
  cblas_saxpy (BINS, weight, other->bins, 1, self->bins, 1);
}

float
tierce_spectrum_normalise (TierceSpectrum *self)
{
  const float norm = sqrtf (tierce_spectrum_dot (self, self));

  if (isnormal (norm))
    cblas_sscal (BINS, 1.0f / norm, self->bins, 1);
  return norm;
}

static void
transform_block (gsize block, gpointer user_data)
{
  const Work *work = user_data;
  const TiercePassage *self = work->passage;
  const gsize half = TIERCE_PASSAGE_WINDOW / HOP / 2;
  const gsize end = MIN ((block + 1) * BLOCK_FRAMES, (gsize) self->n_frames - half);
  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (work->stft);

  for (gsize t = MAX (block * BLOCK_FRAMES, half); t < end; t++)
    {
      const float *spectrum = tierce_stft_frame_get_spectrum (frame);
      float *real = tierce_matrix_row (self->real, t);
      float *imaginary = tierce_matrix_row (self->imaginary, t);

      tierce_stft_frame_analyse (frame, self->samples + (t - half) * HOP, 1);
      for (gsize bin = 0; bin < BINS; bin++)
        {
          real[bin] = spectrum[2 * bin];
          imaginary[bin] = spectrum[2 * bin + 1];
        }
    }
}

static void
predict_group (gsize group, gpointer user_data)
{
  const Work *work = user_data;
  const TiercePassage *self = work->passage;

  if (!g_cancellable_is_cancelled (work->cancellable))
    tierce_predict_bins (self->real, self->imaginary, group * TIERCE_PREDICTION_LANES,
                         self->residual);
}

static void
remove_colour (TiercePassage *self)
{
  const int reach = 3 * COLOUR_SIGMA_BINS;
  TierceSpectrum power = { 0 };
  float bell_curve[3 * COLOUR_SIGMA_BINS + 1];
  float loudest = 1e-12f;

  for (int i = 0; i <= reach; i++)
    bell_curve[i] = expf (-0.5f * (float) (i * i) / (COLOUR_SIGMA_BINS * COLOUR_SIGMA_BINS));
  for (int t = 0; t < self->end_frame; t++)
    {
      const float *row = tierce_matrix_row (self->residual, t);

      for (int bin = 0; bin < BINS; bin++)
        power.bins[bin] += row[bin] * row[bin];
    }
  for (int bin = 0; bin < BINS; bin++)
    {
      float sum = 0.0f;
      float total = 0.0f;

      for (int other = MAX (bin - reach, TIERCE_LOWEST_BIN); other <= MIN (bin + reach, BINS - 1);
           other++)
        {
          sum += bell_curve[ABS (other - bin)] * sqrtf (power.bins[other] / (float) self->n_frames);
          total += bell_curve[ABS (other - bin)];
        }
      self->colour.bins[bin] = sum / total;
      loudest = MAX (loudest, sum / total);
    }
  for (int bin = 0; bin < BINS; bin++)
    self->colour.bins[bin] =
        (float) pow (MAX (self->colour.bins[bin] / loudest, COLOUR_FLOOR), COLOUR_POWER);
  for (int t = 0; t < self->n_frames; t++)
    {
      float *row = tierce_matrix_row (self->residual, t);

      for (int bin = 0; bin < BINS; bin++)
        row[bin] /= self->colour.bins[bin];
    }
}

static gboolean
analyse (Work *work, const TierceProgress *progress, GError **error)
{
  TiercePassage *self = work->passage;
  const gsize n_blocks = tierce_divide_up (self->n_frames, BLOCK_FRAMES);

  tierce_parallel_for (n_blocks, transform_block, work);
  if (!tierce_progress_step (progress, 0.3, error))
    return FALSE;
  tierce_parallel_for (BINS / TIERCE_PREDICTION_LANES, predict_group, work);
  if (!tierce_progress_step (progress, 0.7, error))
    return FALSE;
  remove_colour (self);

  tierce_passage_find_rise (self, work->cancellable);
  return tierce_progress_step (progress, 1.0, error);
}

TiercePassage *
tierce_passage_new (const TierceRecording *recording, TierceSpan span,
                    const TierceProgress *progress, GError **error)
{
  const guint rate = tierce_recording_get_rate (recording);
  const gint64 context = llround (CONTEXT_SECONDS * rate);
  const double hop = TIERCE_PASSAGE_FRAME_SECONDS * rate;
  const gint64 sound_end = MIN (span.end + context, tierce_recording_get_n_frames (recording));
  g_autoptr (TiercePassage) self = g_new0 (TiercePassage, 1);
  g_autoptr (TierceStft) stft = tierce_stft_new (TIERCE_PASSAGE_WINDOW, HOP);
  Work work = { self, progress != NULL ? progress->cancellable : NULL, stft };

  self->span = span;
  self->rate = rate;
  self->origin = span.start - context;
  self->end_frame =
      (int) ((double) (sound_end - self->origin) / hop) - TIERCE_PASSAGE_WINDOW / HOP / 2;
  self->n_frames = self->end_frame + MARGIN;
  self->samples = tierce_recording_dup_mono (recording, self->origin, TIERCE_PASSAGE_RATE,
                                             (gsize) self->n_frames * HOP, progress, error);
  if (self->samples == NULL)
    return NULL;
  self->real = tierce_matrix_new (self->n_frames, BINS);
  self->imaginary = tierce_matrix_new (self->n_frames, BINS);
  self->residual = tierce_matrix_new (self->n_frames, BINS);
  self->rise = tierce_matrix_new (self->n_frames, BINS);
  self->loudness = g_new0 (float, self->n_frames);
  return analyse (&work, progress, error) ? g_steal_pointer (&self) : NULL;
}

void
tierce_passage_free (TiercePassage *self)
{
  g_free (self->samples);
  g_clear_pointer (&self->real, tierce_matrix_unref);
  g_clear_pointer (&self->imaginary, tierce_matrix_unref);
  g_clear_pointer (&self->residual, tierce_matrix_unref);
  g_clear_pointer (&self->rise, tierce_matrix_unref);
  g_free (self->loudness);
  g_clear_pointer (&self->strikes, g_array_unref);
  g_free (self);
}

int
tierce_passage_find_strike (const TiercePassage *self, gint64 position)
{
  if (position < self->span.start || position >= self->span.end)
    return -1;

  const int centre =
      (int) lround ((double) (position - self->origin) / self->rate / TIERCE_PASSAGE_FRAME_SECONDS);
  int best = MIN (centre, self->end_frame - 1);
  float greatest = 0.0f;

  /* The rise peaks a frame before the blow, and the nearer of two like peaks is the one meant. */
  for (int distance = -SEARCH_FRAMES; distance <= SEARCH_FRAMES; distance++)
    {
      const int t = centre - 1 + distance;
      const float height = self->loudness[t] * (1.0f - SEARCH_TAPER * (float) ABS (distance));

      best = height > greatest ? t : best;
      greatest = MAX (height, greatest);
    }
  return best;
}

gint64
tierce_passage_get_position (const TiercePassage *self, double frames)
{
  return self->origin + llround (frames * TIERCE_PASSAGE_FRAME_SECONDS * self->rate);
}

double
tierce_passage_get_top_hz (const TiercePassage *self)
{
  return 0.46 * MIN (self->rate, TIERCE_PASSAGE_RATE);
}

void
tierce_passage_add_contrast (const TiercePassage *self, int frame, TierceSpectrum *sum)
{
  for (int i = 0; i < CONTRAST_FRAMES; i++)
    {
      const float *after = tierce_matrix_row (self->residual, frame + TIERCE_RESIDUAL_PEAK + i);
      const float *before = tierce_matrix_row (self->residual, frame - CONTRAST_BEFORE + i);

      for (int bin = TIERCE_LOWEST_BIN; bin < BINS; bin++)
        sum->bins[bin] += (after[bin] - before[bin]) / CONTRAST_FRAMES;
    }
}

static float
measure_level (const TiercePassage *self, int frame, const TierceSpectrum *shape)
{
  const float *real = tierce_matrix_row (self->real, frame);
  const float *imaginary = tierce_matrix_row (self->imaginary, frame);
  float sum = 0.0f;

  for (int bin = 0; bin < BINS; bin++)
    sum += shape->bins[bin] * shape->bins[bin]
           * sqrtf (real[bin] * real[bin] + imaginary[bin] * imaginary[bin])
           / self->colour.bins[bin];
  return sum;
}

float
tierce_passage_measure_sustain (const TiercePassage *self, int frame, const TierceSpectrum *shape)
{
  const float early = fmaxf (measure_level (self, frame + SUSTAIN_EARLY, shape),
                             measure_level (self, frame + SUSTAIN_FULL, shape));

  /* Two looks, since one may fall in the trough of a beat. */
  const float late = fmaxf (measure_level (self, frame + SUSTAIN_LATE, shape),
                            measure_level (self, frame + SUSTAIN_LATER, shape));

  return early > 0.0f ? late / early : 0.0f;
}
