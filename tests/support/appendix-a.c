#include "tests/support/appendix-a.h"

#include <math.h>

#include "core/base/parallel.h"
#include "core/separate/excerpt.h"
#include "core/separate/paper.h"

#define SPARSITY 0.001f
#define N_ITERATIONS 200

typedef struct
{
  const Experiment *experiment;
  Errors *errors;
} Runs;

static TierceMatrix *
draw (gsize n_rows, gsize n_columns, GRand *generator)
{
  TierceMatrix *matrix = tierce_matrix_new_random (n_rows, n_columns, 0.0f, 1.0f, generator);

  for (gsize i = 0; i < n_rows * n_columns; i++)
    matrix->values[i] = powf (matrix->values[i], 8.0f);
  return matrix;
}

static TierceMatrix *
get_part (const TierceMatrix *activations, const TierceMatrix *bases, gsize source, gsize rank)
{
  g_autoptr (TierceMatrix) own_activations =
      tierce_matrix_cut (activations, 0, source * rank, activations->n_rows, rank);
  g_autoptr (TierceMatrix) own_bases =
      tierce_matrix_cut (bases, source * rank, 0, rank, bases->n_columns);

  return tierce_matrix_multiply (own_activations, own_bases);
}

static TierceMatrix *
learn (const TierceMatrix *activations, const TierceMatrix *bases, const TierceSourceSet *structure,
       const TiercePaperOptions *options, GRand *generator)
{
  g_autoptr (TierceMatrix) data = tierce_matrix_multiply (activations, bases);
  g_auto (TierceFit) fit = { 0 };

  tierce_paper_learn (data, structure, options, generator, &fit, NULL, NULL, NULL);
  return g_steal_pointer (&fit.bases);
}

/* With no @learnt bases, the sources share equally. */
static double
test (const TierceMatrix *activations, const TierceMatrix *bases, const TierceMatrix *learnt,
      const TierceSourceSet *everyone, const TiercePaperOptions *options)
{
  g_autoptr (TierceMatrix) mix = tierce_matrix_multiply (activations, bases);
  g_autoptr (TierceMatrix) found =
      learnt != NULL ? tierce_paper_activate (mix, everyone, learnt, options, NULL, NULL) : NULL;
  double sum = 0.0;

  tierce_matrix_scale (mix, 1.0 / options->n_sources);
  for (gsize source = 0; source < options->n_sources; source++)
    {
      g_autoptr (TierceMatrix) truth = get_part (activations, bases, source, options->rank);
      g_autoptr (TierceMatrix) estimate = learnt != NULL
                                              ? get_part (found, learnt, source, options->rank)
                                              : tierce_matrix_ref (mix);

      for (gsize i = 0; i < tierce_matrix_get_size (truth); i++)
        sum += pow (truth->values[i] - estimate->values[i], 2.0);
    }
  return sum / (double) (tierce_matrix_get_size (mix) * options->n_sources * options->rank);
}

static void
run_once (gsize run, gpointer user_data)
{
  const Runs *runs = user_data;
  const Experiment *e = runs->experiment;
  const TiercePaperOptions all = { e->n_sources, e->rank, SPARSITY, N_ITERATIONS, e->n_starts };
  const TiercePaperOptions one = { 1, e->rank, SPARSITY, N_ITERATIONS, e->n_starts };
  const gsize n_components = (gsize) e->n_sources * e->rank;
  const gsize clip_frames = e->size / e->n_sources;
  g_autoptr (GRand) generator = g_rand_new_with_seed ((guint32) run);
  g_autoptr (TierceMatrix) bases = draw (n_components, e->size, generator);
  g_autoptr (TierceMatrix) training = draw (e->size, n_components, generator);
  g_autoptr (TierceMatrix) testing = draw (e->size, n_components, generator);
  g_autoptr (TierceMatrix) from_solos = tierce_matrix_new (n_components, e->size);
  g_autofree TierceSourceSet *everyone = g_new (TierceSourceSet, e->size);
  g_autofree TierceSourceSet *all_but_one = g_new (TierceSourceSet, e->size);

  for (gsize frame = 0; frame < e->size; frame++)
    {
      everyone[frame] = G_MAXUINT32;
      all_but_one[frame] = ~(1u << frame * e->n_sources / e->size);
    }
  for (gsize source = 0; source < e->n_sources; source++)
    {
      g_autoptr (TierceMatrix) solo = tierce_matrix_cut (training, source * clip_frames,
                                                         source * e->rank, clip_frames, e->rank);
      g_autoptr (TierceMatrix) own_bases =
          tierce_matrix_cut (bases, source * e->rank, 0, e->rank, e->size);
      g_autoptr (TierceMatrix) learnt = learn (solo, own_bases, everyone, &one, generator);

      tierce_matrix_paste (from_solos, source * e->rank, 0, learnt);
    }
  tierce_structure_impose (all_but_one, 0, e->n_sources, training);

  g_autoptr (TierceMatrix) from_mixes = learn (training, bases, all_but_one, &all, generator);

  runs->errors[run] = (Errors){ test (testing, bases, from_solos, everyone, &all),
                                test (testing, bases, from_mixes, everyone, &all),
                                test (testing, bases, NULL, everyone, &all) };
}

Errors
run_experiment (const Experiment *experiment)
{
  g_autofree Errors *errors = g_new0 (Errors, experiment->n_runs);
  Runs runs = { experiment, errors };
  Errors mean = { 0 };

  tierce_parallel_for (experiment->n_runs, run_once, &runs);
  for (guint run = 0; run < experiment->n_runs; run++)
    {
      mean.solo += errors[run].solo / experiment->n_runs;
      mean.mixed += errors[run].mixed / experiment->n_runs;
      mean.equal_shares += errors[run].equal_shares / experiment->n_runs;
    }
  return mean;
}
