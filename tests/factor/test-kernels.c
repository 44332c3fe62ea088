/* Every level of kernels that this processor runs, against plain loops in double precision. */
#include <math.h>

#include "core/factor/nmf.h"
#include "tests/support/fixtures.h"

static const float betas[] = { 0.0f, 0.5f, 1.0f, 1.5f, 2.0f, 3.0f };

/* Frames, bins and rank: below, at and past the edges of panels and of register blocks. */
static const gsize shapes[][3] = { { 1, 1, 1 },   { 5, 3, 2 },     { 47, 49, 7 },
                                   { 48, 96, 8 }, { 101, 53, 13 }, { 53, 149, 37 } };

static double
get_model (const TierceMatrix *left, const TierceMatrix *right, gsize row, gsize column)
{
  double model = TIERCE_MODEL_FLOOR;

  for (gsize k = 0; k < left->n_columns; k++)
    model += (double) tierce_matrix_row (left, row)[k] * tierce_matrix_row (right, k)[column];
  return model;
}

/* One multiplicative update of @left, in data ~ left x right. */
static TierceMatrix *
update_left (const TierceMatrix *data, const TierceMatrix *left, const TierceMatrix *right,
             double beta, double sparsity)
{
  const double exponent = beta < 1.0 ? 1.0 / (2.0 - beta) : beta > 2.0 ? 1.0 / (beta - 1.0) : 1.0;
  TierceMatrix *updated = tierce_matrix_copy (left);

  for (gsize row = 0; row < data->n_rows; row++)
    {
      g_autofree double *numerator = g_new0 (double, left->n_columns);
      g_autofree double *denominator = g_new0 (double, left->n_columns);

      for (gsize column = 0; column < data->n_columns; column++)
        {
          const double model = get_model (left, right, row, column);
          const double weight = pow (model, beta - 2.0);

          for (gsize k = 0; k < left->n_columns; k++)
            {
              numerator[k] += tierce_matrix_row (right, k)[column] * weight
                              * tierce_matrix_row (data, row)[column];
              denominator[k] += tierce_matrix_row (right, k)[column] * weight * model;
            }
        }
      for (gsize k = 0; k < left->n_columns; k++)
        tierce_matrix_row (updated, row)[k] *=
            (float) pow (numerator[k] / (denominator[k] + sparsity), exponent);
    }
  return updated;
}

static double
get_cost (const TierceMatrix *data, const TierceMatrix *left, const TierceMatrix *right,
          double beta)
{
  double cost = 0.0;

  for (gsize i = 0; i < tierce_matrix_get_size (data); i++)
    {
      const double x = data->values[i];
      const double y = get_model (left, right, i / data->n_columns, i % data->n_columns);

      if (beta == 0.0)
        cost += x / y - log (x / y) - 1.0;
      else if (beta == 1.0)
        cost += x * log (x / y) - x + y;
      else
        cost += (pow (x, beta) + (beta - 1.0) * pow (y, beta) - beta * x * pow (y, beta - 1.0))
                / (beta * (beta - 1.0));
    }
  return cost;
}

static void
assert_close (const TierceMatrix *found, const TierceMatrix *expected)
{
  for (gsize i = 0; i < tierce_matrix_get_size (expected); i++)
    g_assert_cmpfloat (fabsf (found->values[i] - expected->values[i]), <=,
                       2e-5f * expected->values[i]);
}

/* Zeroes blocks that are large enough to be skipped, and ragged ones; component 0 is spared. */
static void
punch_holes (TierceMatrix *activations, TierceMatrix *bases)
{
  for (gsize k = 1; k < bases->n_rows; k++)
    {
      for (gsize frame = 1; frame < activations->n_rows; frame++)
        if (frame / 50 % 2 == k % 2)
          tierce_matrix_row (activations, frame)[k] = 0.0f;
      for (gsize bin = 1; bin < bases->n_columns; bin++)
        if (bin / 48 % 3 == k % 3)
          tierce_matrix_row (bases, k)[bin] = 0.0f;
    }
}

static void
check_iteration (const gsize *shape, float beta, gboolean sparse, GRand *generator)
{
  const TierceNmfOptions options = { .beta = beta, .sparsity = sparse ? 0.3f : 0.0f };
  g_autoptr (TierceMatrix) data =
      tierce_matrix_new_random (shape[0], shape[1], 0.01f, 2.0f, generator);
  g_autoptr (TierceMatrix) activations =
      tierce_matrix_new_random (shape[0], shape[2], 0.05f, 1.0f, generator);
  g_autoptr (TierceMatrix) bases =
      tierce_matrix_new_random (shape[2], shape[1], 0.05f, 1.0f, generator);

  if (sparse)
    punch_holes (activations, bases);

  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, activations, bases, &options);
  const double cost = get_cost (data, activations, bases, beta)
                      + options.sparsity * tierce_matrix_get_mean (activations)
                            * (double) tierce_matrix_get_size (activations);

  g_assert_cmpfloat_with_epsilon (tierce_nmf_get_cost (nmf), cost, 2e-5 * cost + 1e-6);
  g_assert_true (tierce_nmf_run (nmf, 1, 0.0, NULL, NULL));

  g_autoptr (TierceMatrix) expected_activations =
      update_left (data, activations, bases, beta, options.sparsity);
  g_autoptr (TierceMatrix) turned_data = tierce_matrix_transpose (data);
  g_autoptr (TierceMatrix) turned_activations = tierce_matrix_transpose (expected_activations);
  g_autoptr (TierceMatrix) turned_bases = tierce_matrix_transpose (bases);
  g_autoptr (TierceMatrix) turned_update =
      update_left (turned_data, turned_bases, turned_activations, beta, 0.0);
  g_autoptr (TierceMatrix) expected_bases = tierce_matrix_transpose (turned_update);
  g_autoptr (TierceMatrix) found_activations = tierce_nmf_dup_activations (nmf);
  g_autoptr (TierceMatrix) found_bases = tierce_nmf_dup_bases (nmf);

  assert_close (found_activations, expected_activations);
  assert_close (found_bases, expected_bases);
}

static void
test_iteration (gconstpointer kernels)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);

  tierce_kernels_force (kernels);
  g_assert_true (tierce_kernels_get () == kernels);
  for (gsize shape = 0; shape < G_N_ELEMENTS (shapes); shape++)
    for (gsize beta = 0; beta < G_N_ELEMENTS (betas); beta++)
      {
        check_iteration (shapes[shape], betas[beta], FALSE, generator);
        check_iteration (shapes[shape], betas[beta], TRUE, generator);
      }
}

static void
test_raise (gconstpointer data)
{
  static const float exponents[] = { -1.5f, 0.35f, 0.5f, 1.08f };
  const TierceKernels *kernels = data;
  float values[42];

  for (gsize e = 0; e < G_N_ELEMENTS (exponents); e++)
    {
      for (int i = 0; i < 42; i++)
        values[i] = i == 7 ? 0.0f : (float) pow (3.3, i - 21);
      kernels->raise (values + 1, 39, exponents[e]);
      for (int i = 0; i < 42; i++)
        {
          const double expected =
              i == 7 ? 0.0 : pow (3.3, (i - 21) * (i >= 1 && i < 40 ? (double) exponents[e] : 1.0));

          g_assert_cmpfloat (fabs (values[i] - expected), <=, 1e-5 * expected);
        }
    }
}

int
main (int argc, char **argv)
{
  const TierceKernels *kernels;

  fixtures_init (&argc, &argv);
  for (guint i = 0; (kernels = tierce_kernels_get_supported (i)) != NULL; i++)
    {
      g_autofree char *iteration = g_strdup_printf ("/kernels/%s/iteration", kernels->name);
      g_autofree char *power = g_strdup_printf ("/kernels/%s/raise", kernels->name);

      g_test_add_data_func (iteration, kernels, test_iteration);
      g_test_add_data_func (power, kernels, test_raise);
    }
  return g_test_run ();
}
