#include "core/drums/block.h"

#include <float.h>

#include "core/base/parallel.h"
#include "core/dsp/median.h"

/* Frames that one thread measures together, and runs between two looks at the progress. */
#define RUN_FRAMES 64
#define BATCH_RUNS 16
#define LONG_WINDOW ((gsize) TIERCE_LONG_FACTOR * TIERCE_LOW_WINDOW)
/* The low waves fade out between these bins, short of where they would alias. */
#define LOW_TAPER_BIN 24
#define LOW_END_BIN 30
/* The direction is that of sound up to 200 Hz which has risen by 6 dB within 23 ms. */
#define DIRECTION_BINS ((gsize) 5)
#define NOVELTY_FRAMES 4
#define NOVELTY_RATIO 4.0f
/* The noise in a bin is the median of those around it. */
#define NOISE_MEDIAN_BINS 17
#define FIRST_OCTAVE_BIN ((gsize) 8)
#define MAX_OCTAVES 6
/* 300 ms to each side. */
#define BACKGROUND_FRAMES 52

typedef struct
{
  TierceBlock *block;
  const TierceRecording *recording;
  gsize first_run;
} Measuring;

static void
pool_magnitudes (const TierceBands *bands, const float *powers, float *magnitudes)
{
  tierce_bands_pool (bands, powers, magnitudes);
  for (gsize band = 0; band < tierce_bands_get_count (bands); band++)
    magnitudes[band] = sqrtf (
        magnitudes[band]
        * (float) (tierce_bands_get_bin_hz (bands) / tierce_bands_get_width_hz (bands, band)));
}

/* Also writes each bin's magnitude, over all channels, to @magnitudes, which are zeros. */
static void
measure_frame (const TierceBlock *self, gsize frame, const float *samples, float scale,
               TierceStftFrame *buffers, float *magnitudes)
{
  const gsize n_bins = tierce_stft_get_n_bins (self->split->stft);
  const guint n_channels = self->split->n_channels;

  for (guint channel = 0; channel < n_channels; channel++)
    {
      const float complex *spectrum =
          tierce_spectrum_analyse (buffers, samples + channel, n_channels);
      const float weight = 1.0f / (float) n_channels;
      float complex *low = tierce_spectra_row (self->low_spectra, channel * self->n_frames + frame);

      for (gsize bin = 0; bin < n_bins; bin++)
        magnitudes[bin] += weight * tierce_power (scale * spectrum[bin]);
      for (int bin = 0; bin < LOW_END_BIN; bin++)
        low[bin] = scale * MIN ((float) (LOW_END_BIN - bin) / (LOW_END_BIN - LOW_TAPER_BIN), 1.0f)
                   * spectrum[bin];
    }

  pool_magnitudes (self->split->bands, magnitudes, tierce_matrix_row (self->levels, frame));
  for (gsize bin = 0; bin < n_bins; bin++)
    magnitudes[bin] = sqrtf (magnitudes[bin]);
}

/* Squares @noise, which has a magnitude for each bin. */
static void
pool_noise (const TierceBlock *self, gsize frame, float *noise)
{
  const gsize n_bins = tierce_stft_get_n_bins (self->split->stft);

  for (gsize octave = 0; octave < self->octaves->n_columns; octave++)
    {
      const gsize first = FIRST_OCTAVE_BIN << octave;
      float sum = 0.0f;

      for (gsize bin = first; bin < 2 * first; bin++)
        sum += noise[bin];
      tierce_matrix_row (self->octaves, frame)[octave] = sum / (float) first;
    }
  for (gsize bin = 0; bin < n_bins; bin++)
    noise[bin] *= noise[bin];
  pool_magnitudes (self->split->bands, noise, tierce_matrix_row (self->noise, frame));
}

static void
measure_run (gsize run, gpointer user_data)
{
  const Measuring *measuring = user_data;
  const TierceBlock *self = measuring->block;
  const TierceStft *stft = self->split->stft;
  const gsize first = (measuring->first_run + run) * RUN_FRAMES;
  const gsize count = MIN (RUN_FRAMES, self->n_frames - first);
  const gint64 start = (gint64) (self->first_frame + first);
  const float scale = tierce_sound_get_scale (measuring->recording);
  g_autofree float *samples = tierce_recording_dup (
      measuring->recording,
      tierce_stft_get_samples (stft, (TierceSpan){ start, start + (gint64) count }));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  g_autoptr (TierceMatrix) magnitudes = tierce_matrix_new (count, tierce_stft_get_n_bins (stft));

  for (gsize i = 0; i < count; i++)
    measure_frame (self, first + i,
                   samples + i * tierce_stft_get_hop (stft) * self->split->n_channels, scale,
                   buffers, tierce_matrix_row (magnitudes, i));

  g_autoptr (TierceMatrix) noise = tierce_running_median (magnitudes, NOISE_MEDIAN_BINS);

  for (gsize i = 0; i < count; i++)
    pool_noise (self, first + i, tierce_matrix_row (noise, i));
}

/* Frames x bins: the part of the power in each of the kick's bins that is new. */
static TierceMatrix *
measure_novelty (const TierceBlock *self)
{
  g_autoptr (TierceMatrix) powers = tierce_matrix_new (self->n_frames, DIRECTION_BINS);
  TierceMatrix *novelty = tierce_matrix_new (self->n_frames, DIRECTION_BINS);

  for (gsize channel = 0; channel < self->split->n_channels; channel++)
    for (gsize frame = 0; frame < self->n_frames; frame++)
      for (gsize bin = 0; bin < DIRECTION_BINS; bin++)
        tierce_matrix_row (powers, frame)[bin] += tierce_power (
            tierce_spectra_row (self->low_spectra, channel * self->n_frames + frame)[bin]);
  for (gsize i = NOVELTY_FRAMES * DIRECTION_BINS; i < tierce_matrix_get_size (powers); i++)
    {
      const float before = powers->values[i - NOVELTY_FRAMES * DIRECTION_BINS];

      novelty->values[i] =
          MAX (1.0f - NOVELTY_RATIO * before / (powers->values[i] + FLT_MIN), 0.0f);
    }
  return novelty;
}

static double
correlate (const TierceBlock *self, const TierceMatrix *novelty, gsize channel, gsize other)
{
  double sum = 0.0;

  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      const float *a = tierce_matrix_row (self->low_spectra, channel * self->n_frames + frame);
      const float *b = tierce_matrix_row (self->low_spectra, other * self->n_frames + frame);

      for (gsize i = 0; i < 2 * DIRECTION_BINS; i++)
        sum += tierce_matrix_row (novelty, frame)[i / 2] * a[i] * b[i];
    }
  return sum;
}

/* How loud the sudden low sounds are in each channel, and with which sign. */
static void
find_direction (TierceBlock *self)
{
  const guint n_channels = self->split->n_channels;
  g_autoptr (TierceMatrix) novelty = measure_novelty (self);
  double powers[TIERCE_MAX_CHANNELS];
  double mean = 0.0;

  for (guint channel = 0; channel < n_channels; channel++)
    {
      powers[channel] = correlate (self, novelty, channel, channel) + FLT_MIN;
      mean += powers[channel] / n_channels;
      if (powers[channel] > powers[self->loudest_channel])
        self->loudest_channel = channel;
    }
  for (guint channel = 0; channel < n_channels; channel++)
    self->direction[channel] = (float) copysign (
        sqrt (powers[channel] / mean), correlate (self, novelty, channel, self->loudest_channel));
}

static TierceMatrix *
make_wave (const TierceBlock *self)
{
  const guint n_channels = self->split->n_channels;
  g_autoptr (TierceMatrix) spectra =
      tierce_matrix_new (self->n_frames, self->low_spectra->n_columns);

  for (guint channel = 0; channel < n_channels; channel++)
    for (gsize i = 0; i < tierce_matrix_get_size (spectra); i++)
      spectra->values[i] += self->direction[channel] / (float) n_channels
                            * tierce_matrix_row (self->low_spectra, channel * self->n_frames)[i];
  return tierce_wave_synthesise (self->split->low_stft, spectra,
                                 tierce_split_count_low_samples (self->n_frames));
}

TierceBlock *
tierce_block_new (const TierceSplit *split, const TierceRecording *recording,
                  const TierceTensor *model, TierceSpan frames, const TierceProgress *progress,
                  GError **error)
{
  const gsize n_frames = (gsize) tierce_span_length (frames);
  const gsize n_bands = tierce_bands_get_count (split->bands);
  const gsize n_runs = tierce_divide_up (n_frames, RUN_FRAMES);
  const gsize n_octaves =
      g_bit_storage (tierce_stft_get_n_bins (split->stft) / FIRST_OCTAVE_BIN) - 1;
  g_autoptr (TierceBlock) self = g_new (TierceBlock, 1);

  *self = (TierceBlock){
    .split = split,
    .model = model,
    .first_frame = (gsize) frames.start,
    .n_frames = n_frames,
    .long_stft = tierce_stft_new (LONG_WINDOW, LONG_WINDOW / 4),
    .low_spectra = tierce_matrix_new (split->n_channels * n_frames, (gsize) 2 * TIERCE_LOW_BINS),
    .levels = tierce_matrix_new (n_frames, n_bands),
    .noise = tierce_matrix_new (n_frames, n_bands),
    .octaves = tierce_matrix_new (n_frames, MIN (n_octaves, MAX_OCTAVES)),
    .attacks = tierce_matrix_new (n_frames, 1),
    .gate = tierce_matrix_new (n_frames, 1),
  };
  for (gsize run = 0; run < n_runs; run += BATCH_RUNS)
    {
      if (!tierce_progress_step (progress, (double) run / (double) n_runs, error))
        return NULL;
      tierce_parallel_for (MIN (BATCH_RUNS, n_runs - run), measure_run,
                           &(Measuring){ self, recording, run });
    }
  find_direction (self);
  self->wave = make_wave (self);
  self->background =
      tierce_rows_quantile (self->levels, -BACKGROUND_FRAMES, BACKGROUND_FRAMES, 4, 0.5);
  return g_steal_pointer (&self);
}

void
tierce_block_free (TierceBlock *self)
{
  tierce_stft_free (self->long_stft);
  tierce_matrix_unref (self->low_spectra);
  g_clear_pointer (&self->wave, tierce_matrix_unref);
  tierce_matrix_unref (self->levels);
  tierce_matrix_unref (self->noise);
  g_clear_pointer (&self->background, tierce_matrix_unref);
  tierce_matrix_unref (self->octaves);
  tierce_matrix_unref (self->attacks);
  tierce_matrix_unref (self->gate);
  g_free (self);
}

TierceMatrix *
tierce_block_get_modelled (const TierceBlock *self, gint64 first_frame, gint64 step, gsize n_rows,
                           const double *frequencies_hz, gsize n_columns)
{
  const TierceTensor *model = self->model;
  const gint64 hop = (gint64) tierce_stft_get_hop (self->split->stft);
  const gsize n_bands = model->spectra->n_columns;
  g_autofree float *drums = g_new0 (float, n_bands);
  g_autofree float *notes = g_new0 (float, n_bands);
  g_autofree gsize *bands = g_new (gsize, n_columns);
  TierceMatrix *shares = tierce_matrix_new (n_rows, n_columns);
  const guint loudest = self->loudest_channel;

  for (gsize i = 0; i < n_columns; i++)
    bands[i] = tierce_bands_find (model->bands, frequencies_hz[i]);
  for (gsize row = 0, last = G_MAXSIZE; row < n_rows; row++)
    {
      const gsize frame = tierce_tensor_get_frame_at (
          model, ((gint64) self->first_frame + first_frame + step * (gint64) row - 1) * hop);

      if (frame != last)
        {
          tierce_tensor_predict (model, frame, loudest, tierce_tensor_get_unpitched (model), drums);
          tierce_tensor_predict (model, frame, loudest, tierce_tensor_get_notes (model), notes);
        }
      last = frame;
      for (gsize i = 0; i < n_columns; i++)
        tierce_matrix_row (shares, row)[i] =
            drums[bands[i]] / (drums[bands[i]] + notes[bands[i]] + FLT_MIN);
    }
  return shares;
}
