#include "tests/support/appendix-a.h"
#include "tests/support/fixtures.h"

/* A quick form of tests/bench/bench-appendix-a.c. */
static void
test_mixed_clips_teach_as_much_as_solos_given_enough_data (void)
{
  const Errors little =
      run_experiment (&(Experiment){ 3, 2, .size = 12, .n_starts = 5, .n_runs = 6 });
  const Errors much =
      run_experiment (&(Experiment){ 3, 2, .size = 192, .n_starts = 5, .n_runs = 6 });

  g_assert_cmpfloat (much.mixed, <, 1.5 * much.solo);
  g_assert_cmpfloat (much.mixed, <, 1e-3 * much.equal_shares);
  g_assert_cmpfloat (little.mixed, >, 100.0 * much.mixed);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (mixed_clips_teach_as_much_as_solos_given_enough_data);
  return g_test_run ();
}
