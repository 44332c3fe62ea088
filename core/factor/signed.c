#include "core/factor/signed.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <lapacke.h>
#include <math.h>

#include "core/base/error.h"
#include "core/factor/linear.h"

#define SPARE_FRAMES 2

/* Advani and O'Hagan, "Efficient Algorithms for Constructing an Interpolative Decomposition": of a
 * few frames too many, drawn at random, pivoted QR keeps those that differ most. */
static TierceMatrix *
find_interpolating_frames (const TierceMatrix *magnitudes, const TierceComponentOptions *options,
                           GError **error)
{
  const gsize n_bins = magnitudes->n_columns;
  const gsize n_drawn = MIN (options->rank + SPARE_FRAMES, magnitudes->n_rows);
  g_autoptr (GRand) generator = g_rand_new_with_seed (options->seed);
  g_autoptr (TierceMatrix) drawn = tierce_matrix_new (n_drawn, n_bins);
  g_autofree lapack_int *pivots = g_new0 (lapack_int, n_drawn);
  g_autofree float *reflectors = g_new (float, n_drawn);

  /* Knuth's selection sampling. */
  for (gsize frame = 0, count = 0; count < n_drawn; frame++)
    if (g_rand_double (generator) * (double) (magnitudes->n_rows - frame)
        < (double) (n_drawn - count))
      memcpy (tierce_matrix_row (drawn, count++), tierce_matrix_row (magnitudes, frame),
              n_bins * sizeof (float));

  g_autoptr (TierceMatrix) scratch = tierce_matrix_copy (drawn);

  if (LAPACKE_sgeqp3 (LAPACK_COL_MAJOR, (int) n_bins, (int) n_drawn, scratch->values, (int) n_bins,
                      pivots, reflectors)
          != 0
      || tierce_matrix_get_mean (drawn) == 0.0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("The frames that were drawn hold no sound. Try another seed."));
      return NULL;
    }

  TierceMatrix *patterns = tierce_matrix_new (options->rank, n_bins);

  for (gsize k = 0; k < options->rank; k++)
    memcpy (tierce_matrix_row (patterns, k), tierce_matrix_row (drawn, pivots[k] - 1),
            n_bins * sizeof (float));
  return patterns;
}

/* One fixed-point step for every row w of @rotation: E[z tanh (w z)] - E[1 - tanh^2 (w z)] w. */
static TierceMatrix *
turn (const TierceMatrix *rotation, const TierceMatrix *white, const TierceProgress *progress,
      GError **error)
{
  const int rank = (int) white->n_rows;
  const int n_samples = (int) white->n_columns;
  g_autoptr (TierceMatrix) sources = tierce_matrix_multiply (rotation, white);
  g_autoptr (TierceMatrix) next = tierce_matrix_copy (rotation);

  for (gsize i = 0; i < tierce_matrix_get_size (sources); i++)
    sources->values[i] = 1.0f - 2.0f / (expf (MIN (2.0f * sources->values[i], 80.0f)) + 1.0f);
  for (int k = 0; k < rank; k++)
    {
      const float *source = tierce_matrix_row (sources, k);

      cblas_sscal (rank, cblas_sdot (n_samples, source, 1, source, 1) / (float) n_samples - 1.0f,
                   tierce_matrix_row (next, k), 1);
    }
  cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, rank, rank, n_samples,
               1.0f / (float) n_samples, sources->values, n_samples, white->values, n_samples, 1.0f,
               next->values, rank);
  return tierce_orthonormalise (next, progress, error);
}

/* How far the row that has turned most is from where it was, as 1 - |cosine|. */
static double
get_largest_turn (const TierceMatrix *before, const TierceMatrix *after)
{
  float largest = 0.0f;

  for (gsize k = 0; k < before->n_rows; k++)
    largest = fmaxf (
        largest, 1.0f
                     - fabsf (cblas_sdot ((int) before->n_columns, tierce_matrix_row (before, k), 1,
                                          tierce_matrix_row (after, k), 1)));
  return largest;
}

/* Hyvärinen, "Fast and robust fixed-point algorithms for independent component analysis", for all
 * components at once and with the log cosh contrast. */
static TierceMatrix *
find_rotation (const TierceMatrix *white, const TierceComponentOptions *options,
               const TierceProgress *progress, GError **error)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (options->seed);
  g_autoptr (TierceMatrix) start =
      tierce_matrix_new_random (white->n_rows, white->n_rows, -1.0f, 1.0f, generator);
  g_autoptr (TierceMatrix) rotation = tierce_orthonormalise (start, progress, error);

  for (guint i = 0; i < options->max_iterations && rotation != NULL; i++)
    {
      const TierceProgress rest =
          tierce_progress_slice (progress, (double) i / options->max_iterations, 1.0);
      g_autoptr (TierceMatrix) last = g_steal_pointer (&rotation);

      rotation = turn (last, white, &rest, error);
      if (rotation != NULL && get_largest_turn (last, rotation) < options->tolerance)
        break;
    }
  return g_steal_pointer (&rotation);
}

/* Centring took each frame's mean, and this gives @patterns their shares of it. */
static gboolean
restore_means (TierceMatrix *patterns, const TierceMatrix *magnitudes,
               const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  g_autoptr (TierceMatrix) transposed = tierce_matrix_transpose (patterns);
  g_autoptr (TierceMatrix) mixing =
      tierce_multiply_in_steps (magnitudes, transposed, progress, error);
  g_autoptr (TierceMatrix) columns = mixing != NULL ? tierce_matrix_transpose (mixing) : NULL;
  g_autoptr (TierceMatrix) unmixing =
      mixing != NULL ? tierce_pseudo_invert (columns, &standstill, error) : NULL;
  g_autoptr (TierceMatrix) means = tierce_matrix_new (1, magnitudes->n_rows);

  if (unmixing == NULL)
    return FALSE;

  /* The patterns have a variance of 1, so the true mixing matrix is this one over the bins. */
  for (gsize frame = 0; frame < magnitudes->n_rows; frame++)
    means->values[frame] =
        cblas_sasum ((int) magnitudes->n_columns, tierce_matrix_row (magnitudes, frame), 1);

  g_autoptr (TierceMatrix) shares = tierce_matrix_multiply (means, unmixing);

  for (gsize k = 0; k < patterns->n_rows; k++)
    for (gsize bin = 0; bin < patterns->n_columns; bin++)
      tierce_matrix_row (patterns, k)[bin] += shares->values[k];
  return TRUE;
}

/* The bins are the samples, so it is the spectra that come out independent. */
static TierceMatrix *
find_independent_spectra (const TierceMatrix *magnitudes, const TierceComponentOptions *options,
                          const TierceProgress *progress, GError **error)
{
  const TierceProgress whitening = tierce_progress_slice (progress, 0.0, 0.5);
  const TierceProgress turning = tierce_progress_slice (progress, 0.5, 0.95);
  const TierceProgress restoring = tierce_progress_slice (progress, 0.95, 1.0);
  g_autoptr (TierceMatrix) centred = tierce_centre_rows (magnitudes);
  g_autoptr (TierceMatrix) white = tierce_find_axes (centred, options->rank, &whitening, error);

  if (white == NULL)
    return NULL;
  tierce_matrix_scale (white, sqrt ((double) white->n_columns));

  g_autoptr (TierceMatrix) rotation = find_rotation (white, options, &turning, error);
  g_autoptr (TierceMatrix) patterns =
      rotation != NULL ? tierce_matrix_multiply (rotation, white) : NULL;

  if (patterns == NULL || !restore_means (patterns, magnitudes, &restoring, error))
    return NULL;
  return g_steal_pointer (&patterns);
}

TierceMatrix *
tierce_find_signed_patterns (const TierceMatrix *magnitudes, const TierceComponentOptions *options,
                             const TierceProgress *progress, GError **error)
{
  switch (options->method)
    {
    case TIERCE_FACTORISATION_ID:
      return find_interpolating_frames (magnitudes, options, error);
    case TIERCE_FACTORISATION_ICA:
      return find_independent_spectra (magnitudes, options, progress, error);
    default:
      return tierce_find_axes (magnitudes, options->rank, progress, error);
    }
}
