/* No component is turned into sound. Its cross-spectrum with a source is its pattern times the sum,
 * weighted by its activation, of each frame's (mix's phase) x (source's conjugate). For all
 * components at once that sum is one matrix product. The result is exact at lag 0, and close to it
 * at lags that are short beside the window. */
#include "core/compare/grouping.h"

#include <cblas.h>
#include <math.h>

#include "core/base/parallel.h"

#define MAX_LAG 256
#define BLOCK_FRAMES 128
#define SOURCES_PER_STEP 6

typedef struct
{
  const TierceMaterial *material;
  const TierceComponents *components;
  TierceSpan frames;
  gsize first_source;
  TierceMatrix *sums[TIERCE_MAX_COMPARED + 1]; /* A complex row for each row of the patterns. */
  float tapers[MAX_LAG + 1];
} Grouping;

static TierceMatrix *
cross_frames (const TierceMaterial *material, gsize source, TierceSpan frames)
{
  const gsize n_bins = material->magnitudes->n_columns;
  g_autoptr (TierceStftFrame) of_mix = tierce_stft_frame_new (material->stft);
  g_autoptr (TierceStftFrame) of_source = tierce_stft_frame_new (material->stft);
  const float *x = tierce_stft_frame_get_spectrum (of_mix);
  const float *s = tierce_stft_frame_get_spectrum (of_source);
  TierceMatrix *crosses = tierce_matrix_new ((gsize) tierce_span_length (frames), 2 * n_bins);

  for (gint64 frame = frames.start; frame < frames.end; frame++)
    {
      const float *magnitudes = tierce_matrix_row (material->magnitudes, frame);
      float *cross = tierce_matrix_row (crosses, frame - frames.start);

      tierce_material_analyse (material, of_mix, material->mix->values, frame);
      tierce_material_analyse (material, of_source, tierce_matrix_row (material->sources, source),
                               frame);
      for (gsize i = 0; i < 2 * n_bins; i += 2)
        if (magnitudes[i / 2] > 0.0f)
          {
            cross[i] = (x[i] * s[i] + x[i + 1] * s[i + 1]) / magnitudes[i / 2];
            cross[i + 1] = (x[i + 1] * s[i] - x[i] * s[i + 1]) / magnitudes[i / 2];
          }
    }
  return crosses;
}

static void
add_frames (gsize index, gpointer user_data)
{
  const Grouping *self = user_data;
  const gsize source = self->first_source + index;
  const TierceComponents *components = self->components;
  g_autoptr (TierceMatrix) crosses = cross_frames (self->material, source, self->frames);
  const int rank = (int) components->rank;
  const int width = (int) crosses->n_columns;

  for (gint64 delay = 0; delay < MIN (components->length, self->frames.end); delay++)
    {
      const gint64 start = MAX (self->frames.start, delay);

      cblas_sgemm (CblasRowMajor, CblasTrans, CblasNoTrans, rank, width,
                   (int) (self->frames.end - start), 1.0f,
                   tierce_matrix_row (components->activations, start - delay), rank,
                   tierce_matrix_row (crosses, start - self->frames.start), width, 1.0f,
                   tierce_matrix_row (self->sums[source], delay), (int) components->length * width);
    }
}

/* What a correlation has lost at a lag of this @part of the window: the overlap of two Hann
 * windows, and then the one that synthesis applies. */
static double
get_taper (double part)
{
  const double angle = 2.0 * G_PI * part;

  return ((1.0 - part) * (2.0 + cos (angle)) / 3.0 + sin (angle) / (2.0 * G_PI))
         * (0.5 + 0.5 * cos (angle));
}

static double
find_peak (const Grouping *self, TierceStftFrame *frame, gsize component, gsize source)
{
  const gsize length = self->components->length;
  const gsize n_bins = self->components->patterns->n_columns;
  const gsize window = tierce_stft_get_window (self->material->stft);
  g_autofree float *spectrum = g_new0 (float, 2 * n_bins);
  g_autofree float *correlation = g_new0 (float, window);
  double peak = -INFINITY;

  /* Turning every other bin over moves lag 0 to the middle. */
  for (gsize row = component * length; row < (component + 1) * length; row++)
    for (gsize i = 0; i < 2 * n_bins; i++)
      spectrum[i] += (i / 2 % 2 == 0 ? 1.0f : -1.0f)
                     * tierce_matrix_row (self->components->patterns, row)[i / 2]
                     * tierce_matrix_row (self->sums[source], row)[i];
  tierce_stft_frame_synthesise_from (frame, spectrum, correlation);
  for (gsize lag = 0; lag <= MAX_LAG; lag++)
    peak = fmax (peak, fmaxf (correlation[window / 2 - lag], correlation[window / 2 + lag])
                           / self->tapers[lag]);
  return peak;
}

guint *
tierce_group_components (const TierceMaterial *material, const TierceComponents *components,
                         const TierceProgress *progress, GError **error)
{
  const gint64 n_frames = (gint64) material->magnitudes->n_rows;
  const gsize n_sources = material->sources->n_rows;
  g_autoptr (GPtrArray) sums =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_matrix_unref);
  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (material->stft);
  Grouping self = { material, components };

  for (gsize lag = 0; lag <= MAX_LAG; lag++)
    self.tapers[lag] =
        (float) get_taper ((double) lag / (double) tierce_stft_get_window (material->stft));
  for (guint source = 0; source < n_sources; source++)
    {
      self.sums[source] =
          tierce_matrix_new (components->patterns->n_rows, 2 * components->patterns->n_columns);
      g_ptr_array_add (sums, self.sums[source]);
    }
  for (gint64 start = 0; start < n_frames; start += BLOCK_FRAMES)
    for (self.first_source = 0; self.first_source < n_sources;
         self.first_source += SOURCES_PER_STEP)
      {
        if (!tierce_progress_step (progress, (double) start / (double) n_frames, error))
          return NULL;
        self.frames = (TierceSpan){ start, MIN (start + BLOCK_FRAMES, n_frames) };
        tierce_parallel_for (MIN (SOURCES_PER_STEP, n_sources - self.first_source), add_frames,
                             &self);
      }

  g_autofree guint *owners = g_new0 (guint, components->rank);

  for (guint k = 0; k < components->rank; k++)
    {
      double highest = -INFINITY;

      if (!tierce_progress_step (progress, 1.0, error))
        return NULL;
      for (guint source = 0; source < n_sources; source++)
        {
          const double peak = find_peak (&self, frame, k, source);

          owners[k] = peak > highest ? source : owners[k];
          highest = MAX (highest, peak);
        }
    }
  return g_steal_pointer (&owners);
}
