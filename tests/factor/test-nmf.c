#include <math.h>

#include "core/base/parallel.h"
#include "core/factor/factorise.h"
#include "core/factor/nmf.h"
#include "tests/support/fixtures.h"

#define N_FRAMES 210
#define N_BINS 130
#define RANK 9

/* Sparse factors and some noise, like a spectrogram. */
static TierceMatrix *
make_data (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) left = tierce_matrix_new_random (N_FRAMES, RANK, 0.0f, 1.0f, generator);
  g_autoptr (TierceMatrix) right = tierce_matrix_new_random (RANK, N_BINS, 0.0f, 1.0f, generator);

  tierce_kernels_get ()->raise (left->values, tierce_matrix_get_size (left), 3.0f);
  tierce_kernels_get ()->raise (right->values, tierce_matrix_get_size (right), 3.0f);

  TierceMatrix *data = tierce_matrix_multiply (left, right);

  for (gsize i = 0; i < tierce_matrix_get_size (data); i++)
    data->values[i] *= (float) g_rand_double_range (generator, 0.95, 1.05);
  return data;
}

static TierceNmf *
start (TierceNmfOptions options)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (2);
  g_autoptr (TierceMatrix) data = make_data ();
  g_autoptr (TierceMatrix) activations =
      tierce_matrix_new_random (N_FRAMES, RANK, 0.1f, 1.0f, generator);
  g_autoptr (TierceMatrix) bases = tierce_matrix_new_random (RANK, N_BINS, 0.1f, 1.0f, generator);

  activations->values[5] = 0.0f;
  return tierce_nmf_new (data, activations, bases, &options);
}

static TierceNmf *
run (TierceNmfOptions options, guint n_iterations, double tolerance)
{
  TierceNmf *nmf = start (options);

  g_assert_true (tierce_nmf_run (nmf, n_iterations, tolerance, NULL, NULL));
  return nmf;
}

static void
assert_cost_falls (TierceNmf *nmf)
{
  for (int i = 0; i < 30; i++)
    {
      const double before = tierce_nmf_get_cost (nmf);

      g_assert_true (tierce_nmf_run (nmf, 1, 0.0, NULL, NULL));
      g_assert_cmpfloat (tierce_nmf_get_cost (nmf), <, before);
    }
}

static void
test_cost_falls_at_every_step (void)
{
  for (int half_beta = 0; half_beta <= 6; half_beta++)
    {
      g_autoptr (TierceNmf) nmf = start ((TierceNmfOptions){ .beta = 0.5f * (float) half_beta });

      assert_cost_falls (nmf);
    }
}

static void
test_sparse_cost_falls_with_unit_bases (void)
{
  g_autoptr (TierceNmf) nmf =
      start ((TierceNmfOptions){ .beta = 2.0f, .sparsity = 0.1f, .unit_bases = TRUE });

  assert_cost_falls (nmf);

  g_autoptr (TierceMatrix) bases = tierce_nmf_dup_bases (nmf);
  g_autoptr (TierceMatrix) turned = tierce_matrix_transpose (bases);
  g_autoptr (TierceMatrix) gram = tierce_matrix_multiply (bases, turned);

  for (gsize k = 0; k < RANK; k++)
    g_assert_cmpfloat_with_epsilon (tierce_matrix_row (gram, k)[k], 1.0, 1e-5);
}

static void
test_threads_do_not_change_a_bit (void)
{
  for (int beta = 0; beta <= 3; beta++)
    {
      const TierceNmfOptions options = { .beta = (float) beta,
                                         .unit_bases = beta == 2,
                                         .accelerate = TRUE };
      g_autoptr (TierceMatrix) first = NULL;

      for (guint n_threads = 1; n_threads <= 7; n_threads += 3)
        {
          tierce_parallel_set_n_threads (n_threads);

          g_autoptr (TierceNmf) nmf = run (options, 25, 0.0);
          g_autoptr (TierceMatrix) bases = tierce_nmf_dup_bases (nmf);

          if (first == NULL)
            first = tierce_matrix_ref (bases);
          assert_matrices_equal (first, bases);
        }
    }
  tierce_parallel_set_n_threads (0);
}

static void
test_acceleration_halves_the_iterations (void)
{
  for (int beta = 0; beta <= 2; beta++)
    {
      g_autoptr (TierceNmf) plain = run ((TierceNmfOptions){ .beta = (float) beta }, 120, 0.0);
      g_autoptr (TierceNmf) quick =
          run ((TierceNmfOptions){ .beta = (float) beta, .accelerate = TRUE }, 60, 0.0);
      g_autoptr (TierceMatrix) activations = tierce_nmf_dup_activations (quick);

      g_assert_cmpfloat (tierce_nmf_get_cost (quick), <, tierce_nmf_get_cost (plain));
      g_assert_cmpfloat (activations->values[5], ==, 0.0f);
    }
}

static void
test_the_warm_up_gives_a_head_start (void)
{
  g_autoptr (TierceMatrix) frames = make_data ();
  g_autoptr (TierceMatrix) v = tierce_matrix_transpose (frames);
  TierceFactoriseOptions options = { .beta = 1.0f, .rank = RANK, .max_iterations = 60 };
  g_autoptr (TierceFactors) plain = tierce_factorise (v, &options, NULL, NULL);

  options.accelerate = TRUE;
  options.max_iterations = 15;

  g_autoptr (TierceFactors) quick = tierce_factorise (v, &options, NULL, NULL);

  g_assert_cmpfloat (quick->cost, <, plain->cost);
}

static void
test_tolerance (void)
{
  g_autoptr (TierceNmf) stopped = run ((TierceNmfOptions){ .beta = 1.0f }, 2000, 1e-3);
  g_autoptr (TierceNmf) whole = run ((TierceNmfOptions){ .beta = 1.0f }, 2000, 0.0);

  g_assert_cmpuint (tierce_nmf_get_n_iterations (stopped), <, 1000);
  g_assert_cmpuint (tierce_nmf_get_n_iterations (whole), ==, 2000);
  g_assert_cmpfloat (tierce_nmf_get_cost (stopped), <, 1.05 * tierce_nmf_get_cost (whole));
}

static void
test_fixed_bases_stay (void)
{
  g_autoptr (TierceNmf) nmf = start ((TierceNmfOptions){ .beta = 1.0f, .fixed_bases = TRUE });
  g_autoptr (TierceMatrix) before = tierce_nmf_dup_bases (nmf);

  assert_cost_falls (nmf);

  g_autoptr (TierceMatrix) after = tierce_nmf_dup_bases (nmf);

  assert_matrices_equal (before, after);
}

static void
test_any_scale_and_empty_rows (void)
{
  static const double scales[] = { 1e-25, 1.0, 1e25 };

  for (gsize i = 0; i < 3 * G_N_ELEMENTS (scales); i++)
    {
      const gsize beta = i / G_N_ELEMENTS (scales);
      const TierceFactoriseOptions options = {
        .beta = (float) beta, .rank = RANK, .max_iterations = 200, .accelerate = TRUE
      };
      g_autoptr (TierceMatrix) v = make_data ();

      tierce_matrix_scale (v, scales[i % G_N_ELEMENTS (scales)]);
      memset (tierce_matrix_row (v, 3), 0, N_BINS * sizeof (float));

      g_autoptr (TierceFactors) factors = tierce_factorise (v, &options, NULL, NULL);
      g_autoptr (TierceMatrix) model = tierce_matrix_multiply (factors->w, factors->h);

      tierce_matrix_scale (v, 1.0 / scales[i % G_N_ELEMENTS (scales)]);
      tierce_matrix_scale (model, 1.0 / scales[i % G_N_ELEMENTS (scales)]);
      g_assert_cmpfloat (fixture_snr_db (v->values, model->values, tierce_matrix_get_size (v)), >,
                         20.0);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (cost_falls_at_every_step);
  ADD_TEST (sparse_cost_falls_with_unit_bases);
  ADD_TEST (threads_do_not_change_a_bit);
  ADD_TEST (acceleration_halves_the_iterations);
  ADD_TEST (the_warm_up_gives_a_head_start);
  ADD_TEST (tolerance);
  ADD_TEST (fixed_bases_stay);
  ADD_TEST (any_scale_and_empty_rows);
  return g_test_run ();
}
