#include "core/separate/paper.h"

#include <math.h>

#include "core/factor/nmf.h"
#include "core/separate/model-private.h"

#define MUSIC_ITERATIONS 500
#define N_PREVIEWS 5

/* The paper gives lambda but not the spectrogram's scale, on which its effect depends. This is the
 * scale of a bare 2048-point Hann FFT of a recording whose level is -20 dB. */
#define MAGNITUDE_SCALE (2048.0f / 4.0f * 0.1f)

static TierceNmfOptions
get_nmf_options (const TiercePaperOptions *options, gboolean fixed_bases)
{
  return (TierceNmfOptions){ .beta = TIERCE_BETA_EUCLIDEAN,
                             .sparsity = options->sparsity,
                             .unit_bases = TRUE,
                             .fixed_bases = fixed_bases };
}

static TierceFit
get_fit (const TierceNmf *nmf, const TiercePaperOptions *options)
{
  return (TierceFit){ tierce_nmf_dup_activations (nmf), tierce_nmf_dup_bases (nmf), 1,
                      options->n_sources, 1.0f };
}

static TierceNmf *
run_start (const TierceMatrix *data, const TierceSourceSet *structure,
           const TiercePaperOptions *options, GRand *generator, const TierceFitWatcher *watcher,
           const TierceProgress *progress, GError **error)
{
  const gsize n_components = (gsize) options->n_sources * options->rank;
  const TierceNmfOptions nmf_options = get_nmf_options (options, FALSE);
  g_autoptr (TierceMatrix) bases =
      tierce_matrix_new_random (n_components, data->n_columns, 0.001f, 1.0f, generator);
  g_autoptr (TierceMatrix) activations =
      tierce_matrix_new_random (data->n_rows, n_components, 0.001f, 1.0f, generator);

  tierce_structure_impose (structure, 0, options->n_sources, activations);

  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, activations, bases, &nmf_options);

  for (guint leg = 1; leg <= N_PREVIEWS; leg++)
    {
      const TierceProgress leg_progress =
          tierce_progress_slice (progress, (leg - 1.0) / N_PREVIEWS, (double) leg / N_PREVIEWS);

      if (!tierce_nmf_run (
              nmf, options->n_iterations * leg / N_PREVIEWS - tierce_nmf_get_n_iterations (nmf),
              0.0, &leg_progress, error))
        return NULL;
      if (watcher != NULL)
        {
          g_auto (TierceFit) so_far = get_fit (nmf, options);

          watcher->show (&so_far, watcher->user_data);
        }
    }
  return g_steal_pointer (&nmf);
}

gboolean
tierce_paper_learn (const TierceMatrix *data, const TierceSourceSet *structure,
                    const TiercePaperOptions *options, GRand *generator, TierceFit *fit,
                    const TierceFitWatcher *watcher, const TierceProgress *progress, GError **error)
{
  double lowest_cost = INFINITY;

  for (guint start = 0; start < options->n_starts; start++)
    {
      const TierceProgress start_progress = tierce_progress_slice (
          progress, (double) start / options->n_starts, (start + 1.0) / options->n_starts);
      g_autoptr (TierceNmf) nmf = run_start (data, structure, options, generator,
                                             start == 0 ? watcher : NULL, &start_progress, error);

      if (nmf == NULL)
        return FALSE;

      const double cost = tierce_nmf_get_cost (nmf);

      if (start == 0 || cost < lowest_cost)
        {
          lowest_cost = cost;
          tierce_fit_clear (fit);
          *fit = get_fit (nmf, options);
        }
    }
  return TRUE;
}

TierceMatrix *
tierce_paper_activate (const TierceMatrix *data, const TierceSourceSet *structure,
                       const TierceMatrix *bases, const TiercePaperOptions *options,
                       const TierceProgress *progress, GError **error)
{
  const TierceNmfOptions nmf_options = get_nmf_options (options, TRUE);
  g_autoptr (TierceMatrix) flat =
      tierce_structure_make_flat (structure, data->n_rows, options->n_sources, bases->n_rows);
  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, flat, bases, &nmf_options);

  return tierce_guide_run (options->guide, nmf, options->n_iterations, progress, error)
             ? tierce_nmf_dup_activations (nmf)
             : NULL;
}

/* What follows is the set-up of the paper's experiments on music. */

static TiercePaperOptions
get_options (const TierceModel *model, const TierceExcerpt *excerpt)
{
  return (TiercePaperOptions){ tierce_marks_get_n_sources (model->sources),
                               model->settings.rank,
                               (float) model->settings.sparsity,
                               MUSIC_ITERATIONS,
                               model->settings.n_starts,
                               excerpt->guide };
}

static TierceMatrix *
get_magnitudes (const TierceExcerpt *excerpt)
{
  TierceMatrix *magnitudes = tierce_excerpt_compress (excerpt, 0.5f);

  tierce_matrix_scale (magnitudes, MAGNITUDE_SCALE);
  return magnitudes;
}

static TierceMatrix *
apply (const TierceModel *model, const TierceExcerpt *excerpt, const TierceProgress *progress,
       GError **error)
{
  const TiercePaperOptions options = get_options (model, excerpt);
  g_autoptr (TierceMatrix) magnitudes = get_magnitudes (excerpt);

  return tierce_paper_activate (magnitudes, excerpt->structure, model->bases, &options, progress,
                                error);
}

static TierceMatrix *
learn (TierceModel *model, const TierceExcerpt *excerpt, const TierceFitWatcher *watcher,
       const TierceProgress *progress, GError **error)
{
  const TiercePaperOptions options = get_options (model, excerpt);
  const TierceProgress learning = tierce_progress_slice (progress, 0.0, 0.7);
  const TierceProgress applying = tierce_progress_slice (progress, 0.7, 1.0);
  g_autoptr (GRand) generator = g_rand_new_with_seed (model->settings.seed);
  g_autoptr (TierceMatrix) magnitudes = get_magnitudes (excerpt);
  g_auto (TierceFit) fit = { 0 };

  if (!tierce_paper_learn (magnitudes, excerpt->structure, &options, generator, &fit, watcher,
                           &learning, error))
    return NULL;
  /* "Store W and discard H." */
  model->bases = g_steal_pointer (&fit.bases);
  return apply (model, excerpt, &applying, error);
}

const TierceMethodClass tierce_paper_method = {
  .shape = { .window_seconds = 2048.0 / 44100.0, .overlap = 2, .resolution = 0 },
  .exponent = 1.0f,
  .magnitude_scale = MAGNITUDE_SCALE,
  .learn = learn,
  .apply = apply,
};
