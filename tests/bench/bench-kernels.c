/* The time of one iteration for each level of kernels and each cost. */
#include "core/base/init.h"
#include "core/factor/nmf.h"

#define N_FRAMES 2584
#define N_BINS 1025
#define RANK 32
#define N_ITERATIONS 20
#define N_REPEATS 5

static double
measure_milliseconds (float beta)
{
  const TierceNmfOptions options = { .beta = beta };
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) data =
      tierce_matrix_new_random (N_FRAMES, N_BINS, 0.01f, 2.0f, generator);
  g_autoptr (TierceMatrix) activations =
      tierce_matrix_new_random (N_FRAMES, RANK, 0.01f, 1.0f, generator);
  g_autoptr (TierceMatrix) bases = tierce_matrix_new_random (RANK, N_BINS, 0.01f, 1.0f, generator);
  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, activations, bases, &options);
  g_autoptr (GTimer) timer = g_timer_new ();
  double best = G_MAXDOUBLE;

  for (int repeat = 0; repeat < N_REPEATS; repeat++)
    {
      g_timer_start (timer);
      tierce_nmf_run (nmf, N_ITERATIONS, 0.0, NULL, NULL);

      const double seconds = g_timer_elapsed (timer, NULL);

      best = MIN (best, seconds);
    }
  return 1000.0 * best / N_ITERATIONS;
}

int
main (void)
{
  static const struct
  {
    float beta;
    int n_products;
  } costs[] = { { 1.0f, 4 }, { 0.0f, 6 }, { 2.0f, 2 }, { 0.5f, 6 } };
  const TierceKernels *kernels;

  tierce_init ();
  g_print ("kernels   beta  ms/iteration  GFLOP/s\n");
  for (guint level = 0; (kernels = tierce_kernels_get_supported (level)) != NULL; level++)
    for (gsize i = 0; i < G_N_ELEMENTS (costs); i++)
      {
        tierce_kernels_force (kernels);

        const double milliseconds = measure_milliseconds (costs[i].beta);

        g_print ("%-9s %4.1f %13.2f %8.0f\n", kernels->name, costs[i].beta, milliseconds,
                 2e-6 * costs[i].n_products * N_FRAMES * N_BINS * RANK / milliseconds);
      }
  return 0;
}
