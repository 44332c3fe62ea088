#include "core/explore/portraits.h"

#include <cblas.h>
#include <float.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/explore/decomposition-private.h"
#include "core/separate/stem-set.h"

#define MAX_SECONDS 120.0
#define MAX_FRAMES 4096
#define PHRASE_SECONDS 2.0
#define STEPS_PER_PHRASE 3
#define FRAMES_PER_ITEM 16
#define FRAMES_PER_STEP 256
/* Keeps the lowest bands from pulling the middle of a spectrum down without bound. */
#define FLOOR_HZ 30.0

/* What is measured at each point of the spectrogram: the power, and parts of it. */
enum
{
  POWER,
  DRUMS,
  LEFT_LESS_RIGHT,
  IN_PHASE,
  N_MAPS,
};

typedef struct
{
  const TierceSpectrogram *spectrogram;
  const GArray *frames;
  const TierceRecording *excerpt; /* One channel, whose frame i is the sample's. */
  const TierceRecording *pitched; /* The same without its drums. */
  gsize first;                    /* Of the frames in hand. */
  TierceMatrix *maps[N_MAPS];
} Survey;

static void
survey_clear (Survey *survey)
{
  for (guint map = 0; map < N_MAPS; map++)
    g_clear_pointer (&survey->maps[map], tierce_matrix_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Survey, survey_clear)

void
tierce_portraits_free (TiercePortraits *self)
{
  tierce_matrix_unref (self->spectra);
  tierce_matrix_unref (self->levels);
  tierce_matrix_unref (self->places);
  g_free (self->energies);
  g_free (self->weights);
  g_free (self->drum_shares);
  g_free (self->octaves);
  g_free (self);
}

static TierceRecording *
record_excerpt (const TierceSpectrogram *spectrogram, const GArray *frames, GError **error)
{
  const TierceRecording *recording = tierce_spectrogram_get_recording (spectrogram);
  const gint64 hop = (gint64) tierce_stft_get_hop (tierce_spectrogram_get_stft (spectrogram));
  const gint64 n_channels = tierce_recording_get_n_channels (recording);
  g_autoptr (TierceRecording) excerpt =
      tierce_recording_new (tierce_recording_get_rate (recording), 1);

  for (guint i = 0; i < frames->len; i++)
    {
      const gint64 start = (gint64) g_array_index (frames, gsize, i) * hop;
      g_autofree float *samples =
          tierce_recording_dup (recording, (TierceSpan){ start, start + hop });
      g_autofree float *mono = g_new0 (float, hop);

      for (gint64 at = 0; at < hop * n_channels; at++)
        mono[at / n_channels] += samples[at] / (float) n_channels;
      if (!tierce_recording_append (excerpt, mono, (gsize) hop, error))
        return NULL;
    }
  return g_steal_pointer (&excerpt);
}

static TierceRecording *
remove_drums (const TierceRecording *excerpt, guint32 seed, const TierceProgress *progress,
              GError **error)
{
  /* Channels in opposite phase can cancel. */
  if (tierce_recording_get_rms (excerpt) == 0.0)
    return tierce_recording_ref (excerpt);

  const TierceProgress analysing = tierce_progress_slice (progress, 0.0, 0.95);
  const TierceProgress recording = tierce_progress_slice (progress, 0.95, 1.0);
  TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);

  settings.seed = seed;

  g_autoptr (TierceDrums) drums = tierce_drums_analyse (excerpt, &settings, &analysing, error);

  return drums != NULL ? tierce_record_pitched_stem (drums, &recording, error) : NULL;
}

static void
survey_channels (const Survey *survey, gsize row, TierceStftFrame *left, TierceStftFrame *right)
{
  const TierceStft *stft = tierce_spectrogram_get_stft (survey->spectrogram);
  const TierceRecording *recording = tierce_spectrogram_get_recording (survey->spectrogram);
  const guint n_channels = tierce_recording_get_n_channels (recording);
  const gint64 frame = (gint64) g_array_index (survey->frames, gsize, row);
  g_autofree float *samples = tierce_recording_dup (
      recording, tierce_stft_get_samples (stft, (TierceSpan){ frame, frame + 1 }));
  g_autoptr (TierceMatrix) bins = tierce_matrix_new (N_MAPS, tierce_stft_get_n_bins (stft));

  tierce_stft_frame_measure (left, samples, n_channels, tierce_matrix_row (bins, POWER));
  if (n_channels >= 2)
    {
      tierce_stft_frame_analyse (left, samples, n_channels);
      tierce_stft_frame_analyse (right, samples + 1, n_channels);
      tierce_stft_frame_add_power (left, 1.0f / (float) n_channels,
                                   tierce_matrix_row (bins, LEFT_LESS_RIGHT));
      tierce_stft_frame_add_power (right, -1.0f / (float) n_channels,
                                   tierce_matrix_row (bins, LEFT_LESS_RIGHT));
      for (gsize i = 0; i < 2 * bins->n_columns; i++)
        tierce_matrix_row (bins, IN_PHASE)[i / 2] += 2.0f / (float) n_channels
                                                     * tierce_stft_frame_get_spectrum (left)[i]
                                                     * tierce_stft_frame_get_spectrum (right)[i];
    }
  tierce_matrix_scale (bins, tierce_spectrogram_get_power_scale (survey->spectrogram));
  for (guint map = 0; map < N_MAPS; map++)
    tierce_bands_pool (tierce_spectrogram_get_bands (survey->spectrogram),
                       tierce_matrix_row (bins, map), tierce_matrix_row (survey->maps[map], row));
}

static void
survey_drums (const Survey *survey, gsize row, TierceStftFrame *buffers)
{
  const TierceStft *stft = tierce_spectrogram_get_stft (survey->spectrogram);
  const TierceBands *bands = tierce_spectrogram_get_bands (survey->spectrogram);
  const TierceSpan window =
      tierce_stft_get_samples (stft, (TierceSpan){ (gint64) row, (gint64) row + 1 });
  g_autofree float *drums = tierce_recording_dup (survey->excerpt, window);
  g_autofree float *pitched = tierce_recording_dup (survey->pitched, window);
  g_autofree float *bins = g_new (float, tierce_stft_get_n_bins (stft));
  g_autofree float *pitched_power = g_new (float, tierce_bands_get_count (bands));
  float *power = tierce_matrix_row (survey->maps[DRUMS], row);

  cblas_saxpy ((int) tierce_span_length (window), -1.0f, pitched, 1, drums, 1);
  tierce_stft_frame_measure (buffers, drums, 1, bins);
  tierce_bands_pool (bands, bins, power);
  tierce_stft_frame_measure (buffers, pitched, 1, bins);
  tierce_bands_pool (bands, bins, pitched_power);
  for (gsize band = 0; band < tierce_bands_get_count (bands); band++)
    power[band] = power[band] / (power[band] + pitched_power[band] + FLT_MIN)
                  * tierce_matrix_row (survey->maps[POWER], row)[band];
}

static void
survey_frames (gsize item, gpointer user_data)
{
  const Survey *survey = user_data;
  const TierceStft *stft = tierce_spectrogram_get_stft (survey->spectrogram);
  const gsize first = survey->first + item * FRAMES_PER_ITEM;
  g_autoptr (TierceStftFrame) left = tierce_stft_frame_new (stft);
  g_autoptr (TierceStftFrame) right = tierce_stft_frame_new (stft);

  for (gsize row = first; row < MIN (first + FRAMES_PER_ITEM, survey->frames->len); row++)
    {
      survey_channels (survey, row, left, right);
      survey_drums (survey, row, left);
    }
}

/* Sums each map under each component's mask. The maps are used up. */
static void
read_survey (TiercePortraits *self, Survey *survey)
{
  g_autoptr (TierceMatrix) activations = tierce_matrix_transpose (self->levels);
  g_autoptr (TierceMatrix) model = tierce_matrix_multiply (activations, self->spectra);
  g_autoptr (TierceMatrix) powers = tierce_matrix_copy (self->levels);
  g_autoptr (TierceMatrix) sums = tierce_matrix_new (self->rank, N_MAPS);

  for (gsize i = 0; i < tierce_matrix_get_size (powers); i++)
    powers->values[i] *= powers->values[i];
  for (guint map = 0; map < N_MAPS; map++)
    {
      for (gsize i = 0; i < tierce_matrix_get_size (model); i++)
        survey->maps[map]->values[i] /= model->values[i] * model->values[i] + FLT_EPSILON;

      g_autoptr (TierceMatrix) parts = tierce_matrix_multiply (powers, survey->maps[map]);

      for (gsize i = 0; i < tierce_matrix_get_size (parts); i++)
        tierce_matrix_row (sums, i / parts->n_columns)[map] +=
            parts->values[i] * self->spectra->values[i] * self->spectra->values[i];
    }
  for (gsize k = 0; k < self->rank; k++)
    {
      const float *sum = tierce_matrix_row (sums, k);
      const float power = sum[POWER] + FLT_MIN;

      self->drum_shares[k] = sum[DRUMS] / power;
      tierce_matrix_row (self->places, k)[0] = sum[LEFT_LESS_RIGHT] / power;
      tierce_matrix_row (self->places, k)[1] = sum[IN_PHASE] / power;
    }
}

static gboolean
listen (TiercePortraits *self, const TierceDecomposition *decomposition, const GArray *frames,
        const TierceProgress *progress, GError **error)
{
  const TierceProgress removing = tierce_progress_slice (progress, 0.0, 0.9);
  const TierceProgress surveying = tierce_progress_slice (progress, 0.9, 1.0);
  g_autoptr (TierceRecording) excerpt = record_excerpt (decomposition->spectrogram, frames, error);
  g_autoptr (TierceRecording) pitched =
      excerpt != NULL ? remove_drums (excerpt, decomposition->settings.seed, &removing, error)
                      : NULL;
  g_auto (Survey) survey = { decomposition->spectrogram, frames, excerpt, pitched };

  if (pitched == NULL)
    return FALSE;
  for (guint map = 0; map < N_MAPS; map++)
    survey.maps[map] = tierce_matrix_new (frames->len, self->spectra->n_columns);
  for (; survey.first < frames->len; survey.first += FRAMES_PER_STEP)
    {
      if (!tierce_progress_step (&surveying, (double) survey.first / frames->len, error))
        return FALSE;
      tierce_parallel_for (FRAMES_PER_STEP / FRAMES_PER_ITEM, survey_frames, &survey);
    }
  read_survey (self, &survey);
  return TRUE;
}

static void
weigh (TiercePortraits *self, const TierceDecomposition *decomposition)
{
  for (gsize k = 0; k < self->rank; k++)
    {
      const float *spectrum = tierce_matrix_row (self->spectra, k);

      self->energies[k] = (float) decomposition->traits[k].energy + FLT_EPSILON;
      self->weights[k] = sqrtf (sqrtf (self->energies[k]));
      for (gsize band = 0; band < self->spectra->n_columns; band++)
        self->octaves[k] +=
            spectrum[band] * spectrum[band]
            * (float) log2 (tierce_bands_get_centre_hz (self->bands, band) + FLOOR_HZ);
    }
  cblas_sscal ((int) self->rank, 1.0f / cblas_sasum ((int) self->rank, self->weights, 1),
               self->weights, 1);
}

TiercePortraits *
tierce_portraits_new (const TierceDecomposition *decomposition, const TierceProgress *progress,
                      GError **error)
{
  const TierceSpectrogram *spectrogram = decomposition->spectrogram;
  const gsize rank = decomposition->components->rank;
  const double frame_seconds =
      (double) tierce_stft_get_hop (tierce_spectrogram_get_stft (spectrogram))
      / tierce_recording_get_rate (tierce_spectrogram_get_recording (spectrogram));
  g_autoptr (GArray) frames =
      tierce_sample_frames (spectrogram, (gsize) MIN (MAX_SECONDS / frame_seconds, MAX_FRAMES));
  g_autoptr (TiercePortraits) self = g_new (TiercePortraits, 1);

  *self = (TiercePortraits){
    rank,
    tierce_spectrogram_get_bands (spectrogram),
    frame_seconds,
    tierce_decomposition_dup_spectra (decomposition),
    tierce_decomposition_dup_levels (decomposition, (const gsize *) frames->data, frames->len),
    tierce_matrix_new (rank, 2),
    g_new0 (float, rank),
    g_new0 (float, rank),
    g_new0 (float, rank),
    g_new0 (float, rank),
  };
  weigh (self, decomposition);
  return listen (self, decomposition, frames, progress, error) ? g_steal_pointer (&self) : NULL;
}

void
tierce_running_mean (const float *values, gsize count, gsize width, float *means)
{
  g_autofree double *sums = g_new0 (double, count + 1);

  for (gsize i = 0; i < count; i++)
    sums[i + 1] = sums[i] + values[i];
  for (gsize i = 0; i < count; i++)
    {
      const gsize start = i - MIN (i, width / 2);
      const gsize end = MIN (i + width / 2 + 1, count);

      means[i] = (float) ((sums[end] - sums[start]) / (double) (end - start));
    }
}

gsize
tierce_portraits_get_phrase_frames (const TiercePortraits *self)
{
  return (gsize) (PHRASE_SECONDS / self->frame_seconds);
}

TierceMatrix *
tierce_portraits_smooth (const TiercePortraits *self, const TierceMatrix *levels)
{
  const gsize width = tierce_portraits_get_phrase_frames (self);
  const gsize step = width / STEPS_PER_PHRASE;
  g_autofree float *powers = g_new (float, levels->n_columns);
  TierceMatrix *smooth =
      tierce_matrix_new (levels->n_rows, tierce_divide_up (levels->n_columns, step));

  for (gsize row = 0; row < levels->n_rows; row++)
    {
      const float *level = tierce_matrix_row (levels, row);

      for (gsize i = 0; i < levels->n_columns; i++)
        powers[i] = level[i] * level[i];
      tierce_running_mean (powers, levels->n_columns, width, powers);
      for (gsize i = 0; i < smooth->n_columns; i++)
        tierce_matrix_row (smooth, row)[i] = sqrtf (powers[i * step]);
    }
  return smooth;
}
