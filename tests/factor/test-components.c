/* tests/cli/test_compare_peers.py holds the same methods against SciPy and scikit-learn. */
#include <cblas.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/factor/components.h"
#include "core/factor/linear.h"
#include "core/factor/nmf.h"
#include "tests/support/fixtures.h"

#define N_FRAMES 150
#define N_BINS 100
#define RANK 3
#define LENGTH 4

static TierceMatrix *
make_sparse (gsize n_rows, gsize n_columns, float density, GRand *generator)
{
  TierceMatrix *matrix = tierce_matrix_new_random (n_rows, n_columns, 0.0f, 1.0f, generator);

  for (gsize i = 0; i < tierce_matrix_get_size (matrix); i++)
    matrix->values[i] = matrix->values[i] < density ? 0.5f + matrix->values[i] / density : 0.01f;
  return matrix;
}

static TierceComponents *
plant (gsize n_frames, gsize n_bins, guint length)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) patterns = make_sparse ((gsize) RANK * length, n_bins, 0.15f, generator);
  g_autoptr (TierceMatrix) activations = make_sparse (n_frames, RANK, 0.25f, generator);

  return tierce_components_new (TIERCE_FACTORISATION_CNMF_KL, patterns, activations);
}

/* The definition in components.h, written out. */
static TierceMatrix *
play (const TierceComponents *components)
{
  const TierceMatrix *activations = components->activations;
  TierceMatrix *sum = tierce_matrix_new (activations->n_rows, components->patterns->n_columns);

  for (gsize frame = 0; frame < sum->n_rows; frame++)
    for (gsize k = 0; k < components->rank; k++)
      for (gsize t = 0; t < components->length && t <= frame; t++)
        cblas_saxpy ((int) sum->n_columns, tierce_matrix_row (activations, frame - t)[k],
                     tierce_matrix_row (components->patterns, k * components->length + t), 1,
                     tierce_matrix_row (sum, frame), 1);
  return sum;
}

static TierceMatrix *
make_noisy (guint length)
{
  g_autoptr (TierceComponents) planted = plant (N_FRAMES, N_BINS, length);
  g_autoptr (GRand) generator = g_rand_new_with_seed (2);
  TierceMatrix *data = play (planted);

  for (gsize i = 0; i < tierce_matrix_get_size (data); i++)
    data->values[i] += (float) g_rand_double_range (generator, 0.005, 0.02);
  return data;
}

static TierceComponents *
find (const TierceMatrix *data, TierceFactorisation method, guint rank, guint length, guint32 seed)
{
  const TierceComponentOptions options = { method,      rank, length,
                                           200,         1e-4, .record_costs = TRUE,
                                           .seed = seed };
  g_autoptr (GError) error = NULL;
  TierceComponents *found = tierce_components_find (data, &options, NULL, &error);

  g_assert_no_error (error);
  return found;
}

static double
get_fit_db (const TierceMatrix *data, const TierceComponents *components)
{
  g_autoptr (TierceMatrix) model = play (components);

  return fixture_snr_db (data->values, model->values, tierce_matrix_get_size (data));
}

/* The cosine between @pattern and the nearest whole one of @found. */
static double
get_likeness (const float *pattern, const TierceComponents *found)
{
  const int size = (int) (found->length * found->patterns->n_columns);
  float best = 0.0f;

  for (gsize k = 0; k < found->rank; k++)
    best = fmaxf (best, cblas_sdot (size, pattern, 1, found->patterns->values + k * size, 1));
  return best / cblas_snrm2 (size, pattern, 1);
}

static gboolean
has_patterns (const TierceComponents *found, const TierceComponents *planted, double likeness)
{
  gboolean has_all = TRUE;

  for (gsize k = 0; k < planted->rank; k++)
    has_all &=
        get_likeness (tierce_matrix_row (planted->patterns, k * planted->length), found) > likeness;
  return has_all;
}

/* A start can settle on a pattern that is a frame early or late, so several are tried. */
static void
test_convolutive_nmf_finds_planted_patterns (void)
{
  g_autoptr (TierceComponents) planted = plant (N_FRAMES, N_BINS, LENGTH);
  g_autoptr (TierceMatrix) data = play (planted);
  g_autoptr (TierceComponents) plain = find (data, TIERCE_FACTORISATION_NMF_ED, RANK, 1, 0);

  g_assert_cmpfloat (get_fit_db (data, plain), <, 8.0);
  for (TierceFactorisation method = TIERCE_FACTORISATION_CNMF_ED;
       method <= TIERCE_FACTORISATION_CNMF_IS; method++)
    {
      g_autoptr (TierceComponents) best = NULL;

      for (guint32 seed = 0; seed < 40 && (best == NULL || !has_patterns (best, planted, 0.99));
           seed++)
        {
          g_clear_pointer (&best, tierce_components_unref);
          best = find (data, method, RANK, LENGTH, seed);
        }
      g_assert_true (has_patterns (best, planted, 0.99));
      g_assert_cmpfloat (get_fit_db (data, best), >, 25.0);
    }
}

static void
test_convolutive_nmf_of_one_frame_is_nmf (void)
{
  g_autoptr (TierceMatrix) data = make_noisy (LENGTH);

  for (int cost = 0; cost < 3; cost++)
    {
      g_autoptr (TierceComponents) a = find (data, TIERCE_FACTORISATION_NMF_ED + cost, 5, 7, 3);
      g_autoptr (TierceComponents) b = find (data, TIERCE_FACTORISATION_CNMF_ED + cost, 5, 1, 3);

      assert_matrices_equal (a->patterns, b->patterns);
      assert_matrices_equal (a->activations, b->activations);
    }
}

/* The engine's convolutive update, given patterns whose second frame is empty. */
static void
test_tied_update_agrees_with_the_plain_one (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (3);
  g_autoptr (TierceMatrix) data = make_noisy (1);
  g_autoptr (TierceMatrix) h = tierce_matrix_new_random (N_FRAMES, RANK, 0.1f, 1.0f, generator);
  g_autoptr (TierceMatrix) w = tierce_matrix_new_random (RANK, N_BINS, 0.1f, 1.0f, generator);
  g_autoptr (TierceMatrix) delays = tierce_matrix_new (N_FRAMES, (gsize) 2 * RANK);
  g_autoptr (TierceMatrix) patterns = tierce_matrix_new ((gsize) 2 * RANK, N_BINS);

  cblas_scopy (N_FRAMES * RANK, h->values, 1, delays->values, 2);
  cblas_scopy ((N_FRAMES - 1) * RANK, h->values, 1, tierce_matrix_row (delays, 1) + 1, 2);
  for (gsize k = 0; k < RANK; k++)
    cblas_scopy (N_BINS, tierce_matrix_row (w, k), 1, tierce_matrix_row (patterns, 2 * k), 1);
  for (int beta = 0; beta <= 2; beta++)
    {
      g_autoptr (TierceNmf) plain =
          tierce_nmf_new (data, h, w, &(TierceNmfOptions){ (float) beta });
      g_autoptr (TierceNmf) tied =
          tierce_nmf_new (data, delays, patterns, &(TierceNmfOptions){ (float) beta, .length = 2 });

      g_assert_true (tierce_nmf_run (plain, 10, 0.0, NULL, NULL));
      g_assert_true (tierce_nmf_run (tied, 10, 0.0, NULL, NULL));
      g_assert_cmpfloat_with_epsilon (tierce_nmf_get_cost (tied) / tierce_nmf_get_cost (plain), 1.0,
                                      1e-3);
    }
}

static double
diverge (double x, double y, int cost)
{
  return cost == 0   ? 0.5 * (x - y) * (x - y)
         : cost == 1 ? x * log (x / y) - x + y
                     : x / y - log (x / y) - 1.0;
}

/* Delays reach across the engine's panels, and the longest are half the sound. */
static void
test_each_cost_falls_at_any_length (void)
{
  static const guint lengths[] = { 2, 7, TIERCE_MAX_PATTERN_LENGTH };
  g_autoptr (TierceMatrix) data = make_noisy (LENGTH);

  for (int i = 0; i < 3 * (int) G_N_ELEMENTS (lengths); i++)
    {
      const TierceComponentOptions options = { TIERCE_FACTORISATION_CNMF_ED + i % 3, 2,
                                               lengths[i / 3], 15, .record_costs = TRUE };
      g_autoptr (TierceComponents) found = tierce_components_find (data, &options, NULL, NULL);
      g_autoptr (TierceMatrix) model = play (found);
      const double *costs = (const double *) found->costs->data;
      double cost = 0.0;

      g_assert_cmpuint (found->costs->len, ==, 15);
      for (guint step = 1; step < 15; step++)
        g_assert_cmpfloat (costs[step], <, costs[step - 1]);
      for (gsize j = 0; j < tierce_matrix_get_size (data); j++)
        cost += diverge (data->values[j], model->values[j], i % 3);
      g_assert_cmpfloat_with_epsilon (costs[14] / cost, 1.0, 1e-3);
    }
}

static void
test_model_of_any_frames (void)
{
  static const gboolean first[RANK] = { TRUE };
  static const gboolean rest[RANK] = { FALSE, TRUE, TRUE };
  g_autoptr (TierceComponents) planted = plant (N_FRAMES, N_BINS, LENGTH);
  g_autoptr (TierceMatrix) whole = play (planted);
  g_autoptr (TierceMatrix) a = tierce_components_get_model (planted, first, 20, 30);
  g_autoptr (TierceMatrix) b = tierce_components_get_model (planted, rest, 20, 30);
  g_autoptr (TierceMatrix) before = tierce_components_get_model (planted, NULL, -5, 5);

  cblas_saxpy (30 * N_BINS, 1.0f, b->values, 1, a->values, 1);
  g_assert_cmpfloat (fixture_snr_db (tierce_matrix_row (whole, 20), a->values, (gsize) 30 * N_BINS),
                     >, 100.0);
  g_assert_cmpfloat (tierce_matrix_get_mean (before), ==, 0.0);
}

static void
test_interpolation_is_made_of_frames (void)
{
  g_autoptr (TierceMatrix) data = make_noisy (LENGTH);
  g_autoptr (TierceComponents) found = find (data, TIERCE_FACTORISATION_ID, 10, 1, 0);
  g_autoptr (TierceComponents) other = find (data, TIERCE_FACTORISATION_ID, 10, 1, 1);
  g_autoptr (TierceMatrix) model = play (found);
  guint n_kept = 0;

  for (gsize frame = 0; frame < N_FRAMES; frame++)
    if (get_likeness (tierce_matrix_row (data, frame), found) > 0.99999)
      {
        g_assert_cmpfloat (fixture_snr_db (tierce_matrix_row (data, frame),
                                           tierce_matrix_row (model, frame), N_BINS),
                           >, 60.0);
        n_kept++;
      }
  g_assert_cmpuint (n_kept, ==, 10);
  g_assert_false (has_patterns (other, found, 0.99999));
}

static void
test_ica_unmixes_what_the_svd_does_not (void)
{
  g_autoptr (TierceComponents) planted = plant (N_FRAMES, 1000, 1);
  g_autoptr (TierceMatrix) data = play (planted);
  g_autoptr (TierceComponents) ica = find (data, TIERCE_FACTORISATION_ICA, RANK, 1, 0);
  g_autoptr (TierceComponents) svd = find (data, TIERCE_FACTORISATION_SVD, RANK, 1, 0);

  g_assert_true (has_patterns (ica, planted, 0.99));
  g_assert_false (has_patterns (svd, planted, 0.9));
  g_assert_cmpfloat (get_fit_db (data, ica), >, 80.0);
  g_assert_cmpfloat (get_fit_db (data, svd), >, 80.0);
}

/* Orthogonal rows, whose lengths are the powers of @fall. */
static TierceMatrix *
make_cosines (gsize count, gsize length, double fall)
{
  TierceMatrix *cosines = tierce_matrix_new (count, length);

  for (gsize k = 0; k < count; k++)
    for (gsize i = 0; i < length; i++)
      tierce_matrix_row (cosines, k)[i] =
          (float) (pow (fall, (double) k) * sqrt (2.0 / (double) length)
                   * cos (G_PI * (double) (k + 1) * ((double) i + 0.5) / (double) length));
  return cosines;
}

/* Wide, tall, and large enough to be sketched. */
static void
test_axes_of_any_shape (void)
{
  static const gsize shapes[][2] = { { 40, 90 }, { 90, 40 }, { 1101, 1120 } };

  for (gsize i = 0; i < G_N_ELEMENTS (shapes); i++)
    {
      g_autoptr (TierceMatrix) rows = make_cosines (30, shapes[i][0], 0.75);
      g_autoptr (TierceMatrix) left = tierce_matrix_transpose (rows);
      g_autoptr (TierceMatrix) right = make_cosines (30, shapes[i][1], 1.0);
      g_autoptr (TierceMatrix) data = tierce_matrix_multiply (left, right);
      g_autoptr (TierceMatrix) axes = tierce_find_axes (data, 12, NULL, NULL);

      for (gsize k = 0; k < 12; k++)
        g_assert_cmpfloat_with_epsilon (
            fabsf (cblas_sdot ((int) axes->n_columns, tierce_matrix_row (axes, k), 1,
                               tierce_matrix_row (right, k), 1)),
            1.0, 1e-4);
      /* The rank heeds no offset. Six hold 96.8 % of the variance, and seven 98.2 %. */
      for (gsize j = 0; j < tierce_matrix_get_size (data); j++)
        data->values[j] += 1.0f;
      g_assert_cmpuint (tierce_choose_rank (data, NULL, NULL), ==, 6);
    }
}

static void
test_rank_beyond_the_data (void)
{
  g_autoptr (TierceComponents) planted = plant (N_FRAMES, N_BINS, 1);
  g_autoptr (TierceMatrix) data = play (planted);

  for (TierceFactorisation method = TIERCE_FACTORISATION_ID; method < TIERCE_N_FACTORISATIONS;
       method++)
    {
      g_autoptr (TierceComponents) found = find (data, method, 20, 1, 0);

      g_assert_cmpfloat (get_fit_db (data, found), >, 60.0);
    }
}

static void
test_patterns_explain_other_frames (void)
{
  g_autoptr (TierceMatrix) data = make_noisy (1);
  g_autoptr (TierceMatrix) head = tierce_matrix_cut (data, 0, 0, 90, N_BINS);

  for (TierceFactorisation method = 0; method < TIERCE_N_FACTORISATIONS; method++)
    {
      g_autoptr (TierceComponents) found = find (head, method, 12, 2, 0);
      g_autoptr (TierceMatrix) activations =
          tierce_components_activate (found, data, 60, NULL, NULL);
      g_autoptr (TierceComponents) all =
          tierce_components_new (method, found->patterns, activations);

      g_assert_cmpfloat (get_fit_db (data, all), >, 15.0);
    }
}

static void
test_threads_change_nothing_and_all_can_be_cancelled (void)
{
  g_autoptr (TierceMatrix) data = make_noisy (LENGTH);

  for (TierceFactorisation method = 0; method < TIERCE_N_FACTORISATIONS; method++)
    {
      const TierceComponentOptions options = { method, 0, 3, 10 };
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      Watch watch = { cancellable, 0.3 };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);
      g_autoptr (GError) error = NULL;

      tierce_parallel_set_n_threads (3);

      g_autoptr (TierceComponents) a = tierce_components_find (data, &options, NULL, NULL);

      tierce_parallel_set_n_threads (1);

      g_autoptr (TierceComponents) b = tierce_components_find (data, &options, NULL, NULL);

      assert_matrices_equal (a->activations, b->activations);
      g_assert_null (tierce_components_find (data, &options, &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
    }
}

static void
test_refusals (void)
{
  g_autoptr (TierceMatrix) data = tierce_matrix_new (8, N_BINS);
  TierceComponentOptions options = { TIERCE_FACTORISATION_SVD, 9, 64, 10 };
  GError *error = NULL;

  g_assert_null (tierce_components_find (data, &options, NULL, &error));
  assert_error_says (&error, "no sound");
  data->values[0] = 1.0f;
  g_assert_null (tierce_components_find (data, &options, NULL, &error));
  assert_error_says (&error, "at most 8 components");
  options.method = TIERCE_FACTORISATION_CNMF_KL;
  options.rank = 65;
  g_assert_null (tierce_components_find (data, &options, NULL, &error));
  assert_error_says (&error, "at most 64 components");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  tierce_parallel_set_n_threads (1);
  ADD_TEST (convolutive_nmf_finds_planted_patterns);
  ADD_TEST (convolutive_nmf_of_one_frame_is_nmf);
  ADD_TEST (tied_update_agrees_with_the_plain_one);
  ADD_TEST (each_cost_falls_at_any_length);
  ADD_TEST (model_of_any_frames);
  ADD_TEST (interpolation_is_made_of_frames);
  ADD_TEST (ica_unmixes_what_the_svd_does_not);
  ADD_TEST (axes_of_any_shape);
  ADD_TEST (rank_beyond_the_data);
  ADD_TEST (patterns_explain_other_frames);
  ADD_TEST (threads_change_nothing_and_all_can_be_cancelled);
  ADD_TEST (refusals);
  return g_test_run ();
}
