/* Singular vectors come from the eigenvectors of the smaller Gram matrix, in double precision. That
 * is several times as fast as a whole SVD, and as exact as the data. */
#include "core/factor/linear.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <lapacke.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"

#define BLOCK 128
#define BLOCKS_PER_STEP 4
/* LAPACK cannot be cancelled, so data whose Gram matrix would be larger is first sketched. */
#define MAX_EXACT_SIDE 1100
#define MAX_SUBSET_DIVISOR 5
#define MIN_SKETCH 128
#define POWER_ITERATIONS 5
/* Below this part of the largest, an eigenvalue is the rounding error of floats. */
#define NEGLIGIBLE 1e-12

TierceMatrix *
tierce_centre_rows (const TierceMatrix *matrix)
{
  TierceMatrix *centred = tierce_matrix_copy (matrix);

  for (gsize row = 0; row < centred->n_rows; row++)
    {
      const TierceMatrix line = { 1, centred->n_columns, tierce_matrix_row (centred, row) };
      const float mean = (float) tierce_matrix_get_mean (&line);

      for (gsize i = 0; i < line.n_columns; i++)
        line.values[i] -= mean;
    }
  return centred;
}

typedef struct
{
  const TierceMatrix *left;
  const TierceMatrix *right;
  TierceMatrix *result;
  gsize first_row;
} Product;

static void
multiply_block (gsize block, gpointer user_data)
{
  const Product *product = user_data;
  const gsize row = product->first_row + block * BLOCK;
  const int depth = (int) product->left->n_columns;
  const int width = (int) product->right->n_columns;

  cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasNoTrans,
               (int) MIN (BLOCK, product->left->n_rows - row), width, depth, 1.0f,
               tierce_matrix_row (product->left, row), depth, product->right->values, width, 0.0f,
               tierce_matrix_row (product->result, row), width);
}

TierceMatrix *
tierce_multiply_in_steps (const TierceMatrix *left, const TierceMatrix *right,
                          const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) result = tierce_matrix_new (left->n_rows, right->n_columns);
  Product product = { left, right, result };

  for (; product.first_row < left->n_rows; product.first_row += (gsize) BLOCKS_PER_STEP * BLOCK)
    {
      if (!tierce_progress_step (progress, (double) product.first_row / (double) left->n_rows,
                                 error))
        return NULL;
      tierce_parallel_for (
          MIN (BLOCKS_PER_STEP, tierce_divide_up (left->n_rows - product.first_row, BLOCK)),
          multiply_block, &product);
    }
  return g_steal_pointer (&result);
}

/* Of the Gram matrix of some rows, or of the columns if they are fewer; the largest first. */
typedef struct
{
  gsize side;
  gsize count;
  double *values;
  double *vectors; /* Count x side, if asked for. */
} Eigen;

static void
eigen_clear (Eigen *eigen)
{
  g_free (eigen->values);
  g_free (eigen->vectors);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Eigen, eigen_clear)

/* Minus the lower triangle of the Gram matrix of the shorter side, since LAPACK puts the least
 * eigenvalue first. */
static double *
get_negated_gram (const TierceMatrix *data, const TierceProgress *progress, GError **error)
{
  const gboolean of_rows = data->n_rows <= data->n_columns;
  const gsize side = MIN (data->n_rows, data->n_columns);
  const gsize depth = MAX (data->n_rows, data->n_columns);
  g_autofree double *gram = g_new0 (double, side *side);
  g_autofree double *block = g_new (double, side *BLOCK);

  for (gsize first = 0; first < depth; first += BLOCK)
    {
      const gsize count = MIN (BLOCK, depth - first);
      const gsize height = of_rows ? side : count;
      const gsize width = of_rows ? count : side;
      const float *corner = of_rows ? data->values + first : tierce_matrix_row (data, first);

      if (!tierce_progress_step (progress, (double) first / (double) depth, error))
        return NULL;
      for (gsize row = 0; row < height; row++)
        for (gsize i = 0; i < width; i++)
          block[row * width + i] = corner[row * data->n_columns + i];
      cblas_dsyrk (CblasColMajor, CblasLower, of_rows ? CblasTrans : CblasNoTrans, (int) side,
                   (int) count, -1.0, block, (int) width, 1.0, gram, (int) side);
    }
  return g_steal_pointer (&gram);
}

/* Finds @n_vectors pairs; or with 0, all the values alone. */
static gboolean
eigen_solve (Eigen *eigen, const TierceMatrix *data, gsize n_vectors,
             const TierceProgress *progress, GError **error)
{
  const int side = (int) MIN (data->n_rows, data->n_columns);
  const int count = n_vectors > 0 ? (int) n_vectors : side;
  /* LAPACK finds all the vectors sooner than a good part of them. */
  const int n_wanted = count > side / MAX_SUBSET_DIVISOR ? side : count;
  g_autofree double *gram = get_negated_gram (data, progress, error);
  g_autofree lapack_int *support = g_new (lapack_int, (gsize) 2 * side);
  lapack_int n_found;

  if (gram == NULL)
    return FALSE;
  *eigen = (Eigen){ side, count, g_new (double, side),
                    g_new (double, n_vectors > 0 ? (gsize) n_wanted * side : 1) };
  if (LAPACKE_dsyevr (LAPACK_COL_MAJOR, n_vectors > 0 ? 'V' : 'N', 'I', 'L', side, gram, side, 0.0,
                      0.0, 1, n_wanted, 0.0, &n_found, eigen->values, eigen->vectors, side, support)
          != 0
      || n_found != n_wanted)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The decomposition did not converge."));
  cblas_dscal (count, -1.0, eigen->values, 1);
  return TRUE;
}

/* The vectors as rows, each times its value to the @exponent; zeros where that is negligible. */
static TierceMatrix *
eigen_get_vectors (const Eigen *eigen, double exponent)
{
  TierceMatrix *vectors = tierce_matrix_new (eigen->count, eigen->side);

  for (gsize k = 0; k < eigen->count && eigen->values[k] > NEGLIGIBLE * eigen->values[0]; k++)
    {
      const double weight = pow (eigen->values[k], exponent);

      for (gsize i = 0; i < eigen->side; i++)
        tierce_matrix_row (vectors, k)[i] = (float) (weight * eigen->vectors[k * eigen->side + i]);
    }
  return vectors;
}

/* (M M')^exponent M. The two products are kept apart, so that floats suffice for them. */
static TierceMatrix *
apply_gram_power (const TierceMatrix *matrix, double exponent, const TierceProgress *progress,
                  GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  g_auto (Eigen) eigen = { 0 };

  if (!eigen_solve (&eigen, matrix, matrix->n_rows, &standstill, error))
    return NULL;

  g_autoptr (TierceMatrix) whitening = eigen_get_vectors (&eigen, -0.5);
  g_autoptr (TierceMatrix) white = tierce_multiply_in_steps (whitening, matrix, &standstill, error);
  g_autoptr (TierceMatrix) rest = eigen_get_vectors (&eigen, exponent + 0.5);
  g_autoptr (TierceMatrix) back = tierce_matrix_transpose (rest);

  return white != NULL ? tierce_multiply_in_steps (back, white, &standstill, error) : NULL;
}

TierceMatrix *
tierce_pseudo_invert (const TierceMatrix *matrix, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) transposed = apply_gram_power (matrix, -1.0, progress, error);

  return transposed != NULL ? tierce_matrix_transpose (transposed) : NULL;
}

TierceMatrix *
tierce_orthonormalise (const TierceMatrix *matrix, const TierceProgress *progress, GError **error)
{
  return apply_gram_power (matrix, -0.5, progress, error);
}

/* @size combinations of the rows of @data, whose first singular values and right vectors are nearly
 * its own: the subspace iteration of Halko, Martinsson and Tropp, "Finding structure with
 * randomness". */
static TierceMatrix *
sketch (const TierceMatrix *data, gsize size, const TierceProgress *progress, GError **error)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) transposed = tierce_matrix_transpose (data);
  g_autoptr (TierceMatrix) rows =
      tierce_matrix_new_random (size, data->n_columns, -1.0f, 1.0f, generator);

  for (guint i = 0; i < 2 * POWER_ITERATIONS && rows != NULL; i++)
    {
      const TierceProgress step = tierce_progress_slice (progress, 0.5 * i / POWER_ITERATIONS,
                                                         0.5 * (i + 1) / POWER_ITERATIONS);
      g_autoptr (TierceMatrix) last = g_steal_pointer (&rows);
      g_autoptr (TierceMatrix) basis = tierce_orthonormalise (last, &step, error);

      if (basis != NULL)
        rows = tierce_multiply_in_steps (basis, i % 2 == 0 ? transposed : data, &step, error);
    }
  return g_steal_pointer (&rows);
}

/* Something that shares the first @count singular values and right vectors with @data, and is short
 * on one side if it can be. */
static TierceMatrix *
reduce (const TierceMatrix *data, gsize count, const TierceProgress *progress, GError **error)
{
  const gsize side = MIN (data->n_rows, data->n_columns);
  const gsize size = MAX (2 * count, MIN_SKETCH);
  const gboolean is_worth_it = side > MAX_EXACT_SIDE && 2 * size <= side;

  return is_worth_it ? sketch (data, size, progress, error) : tierce_matrix_ref (data);
}

TierceMatrix *
tierce_find_axes (const TierceMatrix *data, gsize count, const TierceProgress *progress,
                  GError **error)
{
  const TierceProgress reducing = tierce_progress_slice (progress, 0.0, 0.5);
  const TierceProgress solving = tierce_progress_slice (progress, 0.5, 0.8);
  g_autoptr (TierceMatrix) reduced = reduce (data, count, &reducing, error);
  g_auto (Eigen) eigen = { 0 };

  if (reduced == NULL || !eigen_solve (&eigen, reduced, count, &solving, error))
    return NULL;
  if (reduced->n_rows > reduced->n_columns)
    return eigen_get_vectors (&eigen, 0.0);

  g_autoptr (TierceMatrix) left = eigen_get_vectors (&eigen, -0.5);

  return tierce_matrix_multiply (left, reduced);
}

guint
tierce_count_axes (const TierceMatrix *data, double share, guint limit,
                   const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  double energy = 0.0;

  for (gsize i = 0; i < tierce_matrix_get_size (data); i++)
    energy += (double) data->values[i] * data->values[i];

  /* A sketch can be trusted for its first half; if that is too little, try a larger one. */
  for (guint trusted = MIN_SKETCH;; trusted *= 4)
    {
      g_autoptr (TierceMatrix) reduced = reduce (data, trusted, &standstill, error);
      g_auto (Eigen) eigen = { 0 };
      double held = 0.0;
      guint count = 0;

      if (reduced == NULL || !eigen_solve (&eigen, reduced, 0, progress, error))
        return 0;
      while (count < eigen.count && (held += eigen.values[count]) <= share * energy)
        count++;
      if (reduced == data || count <= trusted || trusted >= limit)
        return energy > 0.0 ? CLAMP (count, 1, limit) : 1;
    }
}
