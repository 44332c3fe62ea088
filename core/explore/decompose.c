/* Making a decomposition: learn on a sample, then activate block by block. */
#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/explore/decomposition-private.h"
#include "core/factor/factorise.h"

#define MAX_LEARNING_FRAMES 8192
#define MAX_ACTIVATION_BYTES ((gsize) 512 << 20)
#define MIN_CHOSEN_RANK 16
#define MAX_CHOSEN_RANK 200
#define FRAMES_PER_BLOCK 1536
#define ACTIVATING_ITERATIONS 40
/* Frames are sampled in runs, which keeps patterns whole and shows how a sound goes on. */
#define FRAMES_PER_RUN 128
#define FRAMES_PER_WINDOW 4

gsize *
tierce_list_frames (TierceSpan frames)
{
  gsize *list = g_new (gsize, tierce_span_length (frames));

  for (gint64 frame = frames.start; frame < frames.end; frame++)
    list[frame - frames.start] = (gsize) frame;
  return list;
}

static TierceSpan
get_run (const TierceSpectrogram *spectrogram, gsize index)
{
  return (TierceSpan){ (gint64) (index * FRAMES_PER_RUN),
                       (gint64) MIN ((index + 1) * FRAMES_PER_RUN,
                                     tierce_spectrogram_get_n_frames (spectrogram)) };
}

static gboolean
has_sound (const TierceSpectrogram *spectrogram, TierceSpan frames)
{
  const TierceRecording *recording = tierce_spectrogram_get_recording (spectrogram);
  const gint64 n_channels = tierce_recording_get_n_channels (recording);

  /* A window at a time, since the first nearly always settles it. */
  for (gint64 frame = frames.start; frame < frames.end; frame += FRAMES_PER_WINDOW)
    {
      const TierceSpan span = tierce_stft_get_samples (tierce_spectrogram_get_stft (spectrogram),
                                                       (TierceSpan){ frame, frame + 1 });
      g_autofree float *samples = tierce_recording_dup (recording, span);

      for (gint64 i = 0; i < tierce_span_length (span) * n_channels; i++)
        if (samples[i] != 0.0f)
          return TRUE;
    }
  return FALSE;
}

GArray *
tierce_sample_frames (const TierceSpectrogram *spectrogram, gsize max_count)
{
  const gsize n_frames = tierce_spectrogram_get_n_frames (spectrogram);
  const gsize n_runs = tierce_divide_up (n_frames, FRAMES_PER_RUN);
  g_autofree gsize *runs = g_new (gsize, n_runs);
  GArray *frames = g_array_new (FALSE, FALSE, sizeof (gsize));
  gsize n_found = 0;

  for (gsize run = 0; run < n_runs; run++)
    if (n_frames <= max_count || has_sound (spectrogram, get_run (spectrogram, run)))
      runs[n_found++] = run;

  const gsize n_taken = MIN (n_found, tierce_divide_up (max_count, FRAMES_PER_RUN));

  for (gsize i = 0; i < n_taken; i++)
    {
      const TierceSpan run = get_run (spectrogram, runs[(2 * i + 1) * n_found / (2 * n_taken)]);
      g_autofree gsize *list = tierce_list_frames (run);

      g_array_append_vals (frames, list, (guint) tierce_span_length (run));
    }
  return frames;
}

static TierceMatrix *
measure_in_steps (const TierceSpectrogram *spectrogram, const GArray *frames,
                  const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) magnitudes = tierce_matrix_new (
      frames->len, tierce_bands_get_count (tierce_spectrogram_get_bands (spectrogram)));

  for (guint first = 0; first < frames->len; first += FRAMES_PER_RUN)
    {
      if (!tierce_progress_step (progress, (double) first / frames->len, error))
        return NULL;

      g_autoptr (TierceMatrix) rows =
          tierce_measure_magnitudes (spectrogram, &g_array_index (frames, gsize, first),
                                     MIN (frames->len - first, FRAMES_PER_RUN));

      tierce_matrix_paste (magnitudes, first, 0, rows);
    }
  return g_steal_pointer (&magnitudes);
}

/* The most components whose activations there is room for. */
static guint
get_room (const TierceSpectrogram *spectrogram)
{
  return (guint) MIN (MAX_ACTIVATION_BYTES / sizeof (float)
                          / tierce_spectrogram_get_n_frames (spectrogram),
                      TIERCE_MAX_DECOMPOSITION_RANK);
}

/* The paper's rule, within what is of use and what fits. Returns 0 on failure. */
static guint
choose_rank (const TierceSpectrogram *spectrogram, const TierceMatrix *magnitudes,
             const TierceDecompositionSettings *settings, const TierceProgress *progress,
             GError **error)
{
  const guint length =
      tierce_factorisation_is_convolutive (settings->method) ? settings->length : 1;
  const gsize limits[] = { MAX_CHOSEN_RANK, get_room (spectrogram), TIERCE_MAX_RANK / length,
                           magnitudes->n_rows, magnitudes->n_columns };
  gsize rank = tierce_choose_rank (magnitudes, progress, error);

  if (rank == 0)
    return 0;
  rank = MAX (rank, MIN_CHOSEN_RANK);
  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    rank = MIN (rank, limits[i]);
  return (guint) rank;
}

static TierceComponents *
learn (const TierceSpectrogram *spectrogram, const GArray *frames,
       const TierceDecompositionSettings *settings, const TierceProgress *progress, GError **error)
{
  const TierceProgress measuring = tierce_progress_slice (progress, 0.0, 0.05);
  const TierceProgress choosing = tierce_progress_slice (progress, 0.05, 0.1);
  const TierceProgress finding = tierce_progress_slice (progress, 0.1, 1.0);
  g_autoptr (TierceMatrix) magnitudes = measure_in_steps (spectrogram, frames, &measuring, error);
  TierceComponentOptions options = tierce_component_options_default (settings->method);

  if (magnitudes == NULL)
    return NULL;
  options.rank = settings->rank > 0
                     ? settings->rank
                     : choose_rank (spectrogram, magnitudes, settings, &choosing, error);
  options.length = settings->length;
  options.max_iterations = settings->max_iterations;
  options.record_costs = TRUE;
  options.seed = settings->seed;
  return options.rank > 0 ? tierce_components_find (magnitudes, &options, &finding, error) : NULL;
}

static TierceComponents *
activate_all (const TierceSpectrogram *spectrogram, const TierceComponents *learnt,
              const TierceProgress *progress, GError **error)
{
  const gint64 n_frames = (gint64) tierce_spectrogram_get_n_frames (spectrogram);
  /* Activations near the edges of a block lack the patterns that reach across them. */
  const gint64 margin = 2 * ((gint64) learnt->length - 1);
  g_autoptr (TierceMatrix) activations = tierce_matrix_new ((gsize) n_frames, learnt->rank);

  for (gint64 start = 0; start < n_frames; start += FRAMES_PER_BLOCK)
    {
      const gint64 end = MIN (start + FRAMES_PER_BLOCK, n_frames);
      const TierceSpan block = { MAX (start - margin, 0), MIN (end + margin, n_frames) };
      const TierceProgress block_progress = tierce_progress_slice (
          progress, (double) start / (double) n_frames, (double) end / (double) n_frames);

      if (!tierce_progress_step (&block_progress, 0.0, error))
        return NULL;

      g_autofree gsize *frames = tierce_list_frames (block);
      g_autoptr (TierceMatrix) magnitudes =
          tierce_measure_magnitudes (spectrogram, frames, (gsize) tierce_span_length (block));
      g_autoptr (TierceMatrix) found = tierce_components_activate (
          learnt, magnitudes, ACTIVATING_ITERATIONS, &block_progress, error);

      if (found == NULL)
        return NULL;
      memcpy (tierce_matrix_row (activations, (gsize) start),
              tierce_matrix_row (found, (gsize) (start - block.start)),
              (gsize) (end - start) * learnt->rank * sizeof (float));
    }

  TierceComponents *all = tierce_components_new (learnt->method, learnt->patterns, activations);

  g_array_append_vals (all->costs, learnt->costs->data, learnt->costs->len);
  return all;
}

TierceDecomposition *
tierce_decompose (const TierceRecording *recording, const TierceDecompositionSettings *settings,
                  const TierceProgress *progress, GError **error)
{
  if (tierce_recording_get_rms (recording) == 0.0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("The recording is silent, so there is nothing to decompose."));
      return NULL;
    }

  g_autoptr (TierceSpectrogram) spectrogram =
      tierce_decomposition_make_spectrogram (recording, settings->window_ms);

  if (settings->rank > get_room (spectrogram))
    {
      tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                   _ ("The rank is %u, but there is room for only %u components of a recording "
                      "this long. Choose a lower rank or a longer window."),
                   settings->rank, get_room (spectrogram));
      return NULL;
    }

  const gsize n_frames = tierce_spectrogram_get_n_frames (spectrogram);
  g_autoptr (GArray) sample = tierce_sample_frames (spectrogram, MAX_LEARNING_FRAMES);
  const gboolean is_whole = sample->len == n_frames;
  /* An iteration that learns and measures its cost is about three that only activate. */
  const double learning_work = 3.0 * sample->len * settings->max_iterations;
  const double learning_part =
      is_whole ? 1.0 : learning_work / (learning_work + (double) n_frames * ACTIVATING_ITERATIONS);
  const TierceProgress learning = tierce_progress_slice (progress, 0.0, learning_part);
  const TierceProgress activating = tierce_progress_slice (progress, learning_part, 1.0);
  g_autoptr (TierceComponents) learnt = learn (spectrogram, sample, settings, &learning, error);

  if (learnt == NULL)
    return NULL;

  g_autoptr (TierceComponents) components =
      is_whole ? tierce_components_ref (learnt)
               : activate_all (spectrogram, learnt, &activating, error);

  return components != NULL ? tierce_decomposition_new (settings, spectrogram, components) : NULL;
}
