#include "core/compare/material.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/audio/decode.h"
#include "core/audio/mono.h"
#include "core/base/error.h"
#include "core/base/parallel.h"

#define WINDOW 2048
#define HOP 512
#define BLOCK_FRAMES 128
#define BLOCKS_PER_STEP 16
#define TONE_HZ 1000.0
#define SILENT_RMS 1e-7
/* Resampling and lossy formats change a length by less than this. */
#define SAME_LENGTH_SECONDS 0.01

char **
tierce_name_sources (const char *const *paths)
{
  char **names = g_new0 (char *, g_strv_length ((char **) paths) + 1);

  for (gsize i = 0; paths[i] != NULL; i++)
    {
      g_autofree char *file = g_filename_display_basename (paths[i]);
      g_autofree char *stem = tierce_path_get_stem (file);
      char *name = g_strdup (stem);

      for (guint number = 2; g_strv_contains ((const char *const *) names, name); number++)
        {
          g_free (name);
          name = g_strdup_printf ("%s (%u)", stem, number);
        }
      names[i] = name;
    }
  return names;
}

static gboolean
check_paths (const char *const *paths, GError **error)
{
  const guint count = g_strv_length ((char **) paths);

  if (count < 2)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("A comparison needs at least two sources: it mixes them, and sees how "
                           "well each method takes them apart again."));
  if (count > TIERCE_MAX_COMPARED)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("There are %u sources, but a comparison takes at most %d."), count,
                        TIERCE_MAX_COMPARED);
  for (guint i = 1; i < count; i++)
    for (guint j = 0; j < i; j++)
      if (tierce_paths_are_same_file (paths[i], paths[j]))
        {
          tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This source is given twice."));
          tierce_error_name_file (error, paths[i]);
          return FALSE;
        }
  return TRUE;
}

static double
get_rms (const float *sound, gsize n_samples)
{
  return sqrt (cblas_dsdot ((int) n_samples, sound, 1, sound, 1) / (double) n_samples);
}

/* What a file was, and as much of it as is compared. */
typedef struct
{
  guint rate;
  guint n_channels;
  double seconds;
  float *sound;
  gsize n_samples;
} Source;

static void
source_clear (gpointer data)
{
  g_free (((Source *) data)->sound);
}

static gboolean
source_read (Source *self, const char *path, guint max_minutes, GPtrArray *warnings,
             const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  g_autoptr (TierceRecording) recording = tierce_decode (path, warnings, progress, error);

  if (recording == NULL)
    return FALSE;
  self->rate = tierce_recording_get_rate (recording);
  self->n_channels = tierce_recording_get_n_channels (recording);
  self->seconds = tierce_recording_get_seconds (recording);
  self->n_samples =
      (gsize) MAX (llround (MIN (self->seconds, 60.0 * max_minutes) * TIERCE_COMPARE_RATE), 1);
  self->sound = tierce_recording_dup_mono (recording, 0, TIERCE_COMPARE_RATE, self->n_samples,
                                           &standstill, error);
  if (self->sound == NULL)
    return FALSE;
  if (get_rms (self->sound, self->n_samples) >= SILENT_RMS)
    return TRUE;
  if (self->seconds > 60.0 * max_minutes)
    tierce_fail (error, TIERCE_ERROR_INVALID,
                 _ ("Only the first %u minutes are compared, and this source is silent in them."),
                 max_minutes);
  else
    tierce_fail (error, TIERCE_ERROR_INVALID,
                 _ ("This source is silent, so nothing can be scored against it. Leave it out."));
  tierce_error_name_file (error, path);
  return FALSE;
}

static void
note_differences (const GArray *sources, guint max_minutes, GPtrArray *notes)
{
  const Source *first = &g_array_index (sources, Source, 0);
  double shortest = INFINITY;
  double longest = 0.0;
  gboolean rates_differ = FALSE;
  gboolean channels_differ = FALSE;

  for (const Source *source = first; source < first + sources->len; source++)
    {
      shortest = MIN (shortest, source->seconds);
      longest = MAX (longest, source->seconds);
      rates_differ |= source->rate != first->rate;
      channels_differ |= source->n_channels != first->n_channels;
    }
  if (rates_differ)
    tierce_warn (notes, _ ("The sources differ in sample rate. All were brought to 22.05 kHz."));
  if (channels_differ)
    tierce_warn (notes, _ ("The sources differ in their channels. All were brought to mono."));
  if (longest - shortest > SAME_LENGTH_SECONDS)
    tierce_warn (notes,
                 _ ("The sources differ in length, from %.2f to %.2f s. They start together, and "
                    "the shorter ones end in silence."),
                 shortest, longest);
  if (longest > 60.0 * max_minutes)
    tierce_warn (notes, _ ("Only the first %u minutes are compared."), max_minutes);
}

static gboolean
add_noise (TierceMaterial *self, const TierceCompareSettings *settings,
           const TierceProgress *progress, GError **error)
{
  const gboolean is_tone = settings->noise == TIERCE_NOISE_TONE;
  const double rms =
      get_rms (self->mix->values, self->n_samples) * pow (10.0, settings->noise_db / 20.0);
  g_autoptr (GRand) generator = g_rand_new_with_seed (settings->seed);
  float *noise = tierce_matrix_row (self->sources, self->n_sources);

  /* A sine of random phase, whose amplitude follows Rayleigh's law, is Gaussian: Box and Muller. */
  for (gsize i = 0; i < self->n_samples; i++)
    {
      const double power = is_tone ? 1.0 : -log (1.0 - g_rand_double (generator));
      const double turns =
          is_tone ? (double) i * TONE_HZ / TIERCE_COMPARE_RATE : g_rand_double (generator);

      if (i % TIERCE_COMPARE_RATE == 0 && !tierce_progress_step (progress, 0.0, error))
        return FALSE;
      noise[i] = (float) (rms * sqrt (2.0 * power) * sin (2.0 * G_PI * turns));
      self->mix->values[i] += noise[i];
    }
  return TRUE;
}

static void
measure_mix (TierceSpan frames, gpointer user_data)
{
  TierceMaterial *self = user_data;
  g_autoptr (TierceMatrix) block = tierce_material_measure (self, self->mix->values, frames);

  tierce_matrix_paste (self->magnitudes, (gsize) frames.start, 0, block);
}

/* Silent, and as long as the longest of @sources. */
static TierceMaterial *
material_new (const GArray *sources, gboolean has_noise)
{
  TierceMaterial *self = g_atomic_rc_box_new (TierceMaterial);
  TierceStft *stft = tierce_stft_new (WINDOW, HOP);
  gsize n_samples = 0;

  for (guint i = 0; i < sources->len; i++)
    n_samples = MAX (n_samples, g_array_index (sources, Source, i).n_samples);

  const TierceSpan frames = tierce_stft_get_frames (stft, (TierceSpan){ 0, (gint64) n_samples });

  *self = (TierceMaterial){ sources->len,
                            n_samples,
                            tierce_matrix_new (sources->len + has_noise, n_samples),
                            tierce_matrix_new (1, n_samples),
                            stft,
                            tierce_matrix_new ((gsize) frames.end, tierce_stft_get_n_bins (stft)) };
  return self;
}

static gboolean
add_sources (TierceMaterial *self, const GArray *sources, const TierceProgress *progress,
             GError **error)
{
  for (guint i = 0; i < sources->len; i++)
    {
      const Source *source = &g_array_index (sources, Source, i);

      if (!tierce_progress_step (progress, 0.0, error))
        return FALSE;
      memcpy (tierce_matrix_row (self->sources, i), source->sound,
              source->n_samples * sizeof (float));
      cblas_saxpy ((int) source->n_samples, 1.0f, source->sound, 1, self->mix->values, 1);
    }
  return get_rms (self->mix->values, self->n_samples) >= SILENT_RMS
         || tierce_fail (error, TIERCE_ERROR_INVALID,
                         _ ("The sources cancel each other, so their mix is silent."));
}

TierceMaterial *
tierce_material_load (const char *const *paths, const TierceCompareSettings *settings,
                      GPtrArray *notes, GPtrArray *warnings, const TierceProgress *progress,
                      GError **error)
{
  if (!check_paths (paths, error))
    return NULL;

  const guint count = g_strv_length ((char **) paths);
  const guint max_minutes =
      MIN (TIERCE_MAX_COMPARED_MINUTES, TIERCE_MAX_COMPARED_TOTAL_MINUTES / count);
  const gboolean has_noise = settings->noise != TIERCE_NOISE_NONE;
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  g_autoptr (GArray) sources = g_array_new (FALSE, TRUE, sizeof (Source));

  g_array_set_clear_func (sources, source_clear);
  g_array_set_size (sources, count);
  for (guint i = 0; i < count; i++)
    {
      const TierceProgress part =
          tierce_progress_slice (progress, (double) i / count, (i + 1.0) / count);

      if (!source_read (&g_array_index (sources, Source, i), paths[i], max_minutes, warnings, &part,
                        error))
        return NULL;
    }
  note_differences (sources, max_minutes, notes);

  g_autoptr (TierceMaterial) self = material_new (sources, has_noise);

  if (!add_sources (self, sources, &standstill, error)
      || (has_noise && !add_noise (self, settings, &standstill, error))
      || !tierce_material_for_frames (self, measure_mix, self, &standstill, error))
    return NULL;
  return g_steal_pointer (&self);
}

TierceMaterial *
tierce_material_ref (const TierceMaterial *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
material_clear (gpointer data)
{
  TierceMaterial *self = data;

  tierce_matrix_unref (self->sources);
  tierce_matrix_unref (self->mix);
  tierce_matrix_unref (self->magnitudes);
  tierce_stft_free (self->stft);
}

void
tierce_material_unref (TierceMaterial *self)
{
  g_atomic_rc_box_release_full (self, material_clear);
}

void
tierce_material_analyse (const TierceMaterial *self, TierceStftFrame *frame, const float *sound,
                         gint64 index)
{
  const TierceSpan window = tierce_stft_get_samples (self->stft, (TierceSpan){ index, index + 1 });
  const TierceSpan there =
      tierce_span_intersect (window, (TierceSpan){ 0, (gint64) self->n_samples });
  float samples[WINDOW] = { 0 };

  if (tierce_span_length (there) > 0)
    memcpy (samples + (there.start - window.start), sound + there.start,
            (gsize) tierce_span_length (there) * sizeof (float));
  tierce_stft_frame_analyse (frame, samples, 1);
}

TierceMatrix *
tierce_material_measure (const TierceMaterial *self, const float *sound, TierceSpan frames)
{
  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (self->stft);
  TierceMatrix *block =
      tierce_matrix_new ((gsize) tierce_span_length (frames), tierce_stft_get_n_bins (self->stft));

  for (gsize row = 0; row < block->n_rows; row++)
    {
      tierce_material_analyse (self, frame, sound, frames.start + (gint64) row);
      tierce_stft_frame_add_power (frame, 1.0f, tierce_matrix_row (block, row));
    }
  for (gsize i = 0; i < tierce_matrix_get_size (block); i++)
    block->values[i] = sqrtf (block->values[i]);
  return block;
}

TierceRecording *
tierce_material_record (const TierceMaterial *self, const float *sound, GError **error)
{
  g_autoptr (TierceRecording) recording = tierce_recording_new (TIERCE_COMPARE_RATE, 1);

  return tierce_recording_append (recording, sound, self->n_samples, error)
             ? g_steal_pointer (&recording)
             : NULL;
}

typedef struct
{
  TierceSpan frames;
  TierceFramesFunc func;
  gpointer user_data;
} Step;

static void
visit_block (gsize block, gpointer user_data)
{
  const Step *step = user_data;
  const gint64 start = step->frames.start + (gint64) block * BLOCK_FRAMES;

  step->func ((TierceSpan){ start, MIN (start + BLOCK_FRAMES, step->frames.end) }, step->user_data);
}

gboolean
tierce_material_for_frames (const TierceMaterial *self, TierceFramesFunc func, gpointer user_data,
                            const TierceProgress *progress, GError **error)
{
  const gint64 n_frames = (gint64) self->magnitudes->n_rows;
  Step step = { .func = func, .user_data = user_data };

  while (step.frames.end < n_frames)
    {
      step.frames.start = step.frames.end;
      step.frames.end = MIN (step.frames.start + (gint64) BLOCKS_PER_STEP * BLOCK_FRAMES, n_frames);
      if (!tierce_progress_step (progress, (double) step.frames.start / (double) n_frames, error))
        return FALSE;
      tierce_parallel_for (tierce_divide_up (tierce_span_length (step.frames), BLOCK_FRAMES),
                           visit_block, &step);
    }
  return TRUE;
}
