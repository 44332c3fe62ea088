/* Prints the figures behind Fig. 1 of Laurberg et al. */
#include "core/base/init.h"
#include "tests/support/appendix-a.h"

int
main (void)
{
  static const gsize sizes[] = { 12, 24, 48, 96, 192, 384 };

  tierce_init ();
  g_print ("sources  rank  size  Algorithm 1  Algorithm 2  equal shares\n");
  for (guint n_sources = 3; n_sources <= 4; n_sources++)
    for (guint rank = 2; rank <= 6; rank += 2)
      for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++)
        {
          const Experiment experiment = { n_sources, rank, sizes[i], .n_starts = 20, .n_runs = 20 };
          const Errors errors = run_experiment (&experiment);

          g_print ("%7u %5u %5zu %12.2e %12.2e %13.2e\n", n_sources, rank, sizes[i], errors.solo,
                   errors.mixed, errors.equal_shares);
        }
  return 0;
}
