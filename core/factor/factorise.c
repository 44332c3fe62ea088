#include "core/factor/factorise.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/factor/nmf.h"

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
