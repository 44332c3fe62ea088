#include "core/factor/factorise.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/factor/nmf.h"

#define WARM_UP_STRIDE 4
#define WARM_UP_ITERATIONS 50
#define MIN_WARM_UP_FRAMES_PER_COMPONENT 4
/* A component that one frame lacks may sound in its neighbours; this much of its mean is added. */
#define WARM_UP_DOUBT 0.1f

static gboolean
check_shapes (const TierceMatrix *v, const TierceMatrix *w, const TierceMatrix *h, gsize rank,
              GError **error)
{
  if (w != NULL && w->n_rows != v->n_rows)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("W has %zu rows, but V has %zu. They must agree."), w->n_rows,
                        v->n_rows);
  if (h != NULL && h->n_columns != v->n_columns)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("H has %zu columns, but V has %zu. They must agree."), h->n_columns,
                        v->n_columns);
  if (h != NULL && h->n_rows != rank)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("W has %zu columns, but H has %zu rows. They must agree."), rank,
                        h->n_rows);
  if (rank < 1 || rank > TIERCE_MAX_RANK)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The rank is %zu. It must be from 1 to %d."), rank, TIERCE_MAX_RANK);
  return TRUE;
}

/* Brings the mean of @matrix near 1, and returns what it was divided by. That is a power of two,
 * so nothing is rounded. */
static double
normalise (TierceMatrix *matrix)
{
  const double mean = tierce_matrix_get_mean (matrix);
  const double scale = mean > 0.0 ? exp2 (round (log2 (mean))) : 1.0;

  tierce_matrix_scale (matrix, 1.0 / scale);
  return scale;
}

static TierceMatrix *
make_start (const TierceMatrix *given, gsize n_rows, gsize n_columns, GRand *generator)
{
  return given != NULL ? tierce_matrix_transpose (given)
                       : tierce_matrix_new_random (n_rows, n_columns, 0.01f, 1.0f, generator);
}

static TierceMatrix *
take_sample (const TierceMatrix *matrix)
{
  TierceMatrix *sample =
      tierce_matrix_new ((matrix->n_rows - 1) / WARM_UP_STRIDE + 1, matrix->n_columns);

  for (gsize row = 0; row < sample->n_rows; row++)
    memcpy (tierce_matrix_row (sample, row), tierce_matrix_row (matrix, row * WARM_UP_STRIDE),
            matrix->n_columns * sizeof (float));
  return sample;
}

/* Neighbouring frames of a spectrogram are much alike, so the first and slowest part of the descent
 * can be made on a few of them. Changes both factors. */
static gboolean
warm_up (const TierceMatrix *data, TierceMatrix *activations, TierceMatrix *bases,
         const TierceNmfOptions *options, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) few_data = take_sample (data);
  g_autoptr (TierceMatrix) few_activations = take_sample (activations);
  g_autoptr (TierceNmf) nmf = tierce_nmf_new (few_data, few_activations, bases, options);
  g_autofree float *totals = g_new (float, bases->n_rows);

  if (!tierce_nmf_run (nmf, WARM_UP_ITERATIONS, 0.0, progress, error))
    return FALSE;

  g_autoptr (TierceMatrix) fitted_activations = tierce_nmf_dup_activations (nmf);
  g_autoptr (TierceMatrix) fitted_bases = tierce_nmf_dup_bases (nmf);

  tierce_matrix_paste (bases, 0, 0, fitted_bases);
  tierce_nmf_sum_activations (nmf, totals);
  for (gsize frame = 0; frame < activations->n_rows; frame++)
    for (gsize k = 0; k < activations->n_columns; k++)
      tierce_matrix_row (activations, frame)[k] =
          tierce_matrix_row (fitted_activations, frame / WARM_UP_STRIDE)[k]
          + WARM_UP_DOUBT * totals[k] / (float) few_data->n_rows;
  return TRUE;
}

TierceFactors *
tierce_factorise (const TierceMatrix *v, const TierceFactoriseOptions *options,
                  const TierceProgress *progress, GError **error)
{
  const TierceMatrix *w = options->first_w;
  const TierceMatrix *h = options->first_h;
  const gsize rank = w != NULL ? w->n_columns : h != NULL ? h->n_rows : options->rank;

  if (!check_shapes (v, w, h, rank, error))
    return NULL;

  g_autoptr (GRand) generator = g_rand_new_with_seed (options->seed);
  g_autoptr (TierceMatrix) data = tierce_matrix_transpose (v);
  g_autoptr (TierceMatrix) bases = make_start (w, rank, v->n_rows, generator);
  g_autoptr (TierceMatrix) activations = make_start (h, v->n_columns, rank, generator);

  /* Peaked bases differ more from each other, and so settle sooner on sounds of their own. */
  if (w == NULL)
    tierce_kernels_get ()->raise (bases->values, tierce_matrix_get_size (bases), 4.0f);

  const double data_scale = normalise (data);
  const double basis_scale = normalise (bases);

  if (w != NULL && h != NULL)
    tierce_matrix_scale (activations, basis_scale / data_scale);
  else
    {
      normalise (activations);
      tierce_matrix_scale (activations, 1.0 / (double) rank);
    }

  const TierceNmfOptions nmf_options = { .beta = options->beta, .accelerate = options->accelerate };
  const gboolean warms_up =
      options->accelerate && h == NULL && options->max_iterations > 0
      && data->n_rows >= rank * WARM_UP_STRIDE * MIN_WARM_UP_FRAMES_PER_COMPONENT;
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);

  if (warms_up && !warm_up (data, activations, bases, &nmf_options, &standstill, error))
    return NULL;

  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, activations, bases, &nmf_options);

  if (!tierce_nmf_run (nmf, options->max_iterations, options->tolerance, progress, error))
    return NULL;

  g_autoptr (TierceMatrix) fitted_bases = tierce_nmf_dup_bases (nmf);
  g_autoptr (TierceMatrix) fitted_activations = tierce_nmf_dup_activations (nmf);
  TierceFactors *factors = g_new (TierceFactors, 1);

  factors->w = tierce_matrix_transpose (fitted_bases);
  factors->h = tierce_matrix_transpose (fitted_activations);
  factors->n_iterations = tierce_nmf_get_n_iterations (nmf);
  factors->cost = tierce_nmf_get_cost (nmf) * pow (data_scale, options->beta);
  tierce_matrix_scale (factors->w, basis_scale);
  tierce_matrix_scale (factors->h, data_scale / basis_scale);
  return factors;
}

void
tierce_factors_free (TierceFactors *self)
{
  tierce_matrix_unref (self->w);
  tierce_matrix_unref (self->h);
  g_free (self);
}
