#include "core/dsp/median.h"
#include "tests/support/fixtures.h"

static void
test_quantiles_count_from_the_lowest (void)
{
  float values[] = { 7, 1, 3, 3, 9, -2, 3, 8, 0, 5 };

  g_assert_cmpfloat (tierce_quantile (values, 10, 0.0), ==, -2.0f);
  g_assert_cmpfloat (tierce_quantile (values, 10, 0.75), ==, 7.0f);
  g_assert_cmpfloat (tierce_quantile (values, 10, 1.0), ==, 9.0f);
  g_assert_cmpfloat (tierce_median (values, 10), ==, 3.0f);
  g_assert_cmpfloat (tierce_median (NULL, 0), ==, 0.0f);
}

static void
test_a_running_median_equals_the_median_of_each_window (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) rows = tierce_matrix_new_random (19, 40, -1.0f, 1.0f, generator);

  for (gsize i = 0; i < tierce_matrix_get_size (rows); i += 3)
    rows->values[i] = 0.25f;

  g_autoptr (TierceMatrix) medians = tierce_running_median (rows, 9);

  for (gsize row = 0; row < rows->n_rows; row++)
    for (int centre = 0; centre < 40; centre++)
      {
        float window[9];

        for (int i = 0; i < 9; i++)
          window[i] = tierce_matrix_row (rows, row)[39 - abs (39 - abs (centre + i - 4))];
        g_assert_cmpfloat (tierce_matrix_row (medians, row)[centre], ==, tierce_median (window, 9));
      }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (quantiles_count_from_the_lowest);
  ADD_TEST (a_running_median_equals_the_median_of_each_window);
  return g_test_run ();
}
