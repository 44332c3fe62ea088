#include "core/base/parallel.h"
#include "tests/support/fixtures.h"

#define SIDE 37

static void
count (gsize index, gpointer counts)
{
  g_atomic_int_inc ((int *) counts + index);
}

static void
count_row (gsize row, gpointer counts)
{
  tierce_parallel_for (SIDE, count, (int *) counts + row * SIDE);
}

static gpointer
run_loops (gpointer counts)
{
  for (int i = 0; i < 200; i++)
    tierce_parallel_for (SIDE, count_row, counts);
  return NULL;
}

static void
test_nested_and_rival_loops_run_each_item_once (void)
{
  int counts[SIDE * SIDE] = { 0 };

  tierce_parallel_set_n_threads (5);

  GThread *rival = g_thread_new ("rival", run_loops, counts);

  run_loops (counts);
  g_thread_join (rival);
  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++)
    g_assert_cmpint (counts[i], ==, 400);
}

static void
make_denormal (gsize index, gpointer result)
{
  const volatile float tiny = 1e-30f;

  *(float *) result = tiny * 1e-10f;
}

static void
test_denormals_are_flushed_inside_only (void)
{
  float inside = 1.0f;
  float outside = 0.0f;

  tierce_parallel_for (1, make_denormal, &inside);
  make_denormal (0, &outside);
#ifdef __SSE2__
  g_assert_cmpfloat (inside, ==, 0.0f);
#endif
  g_assert_cmpfloat (outside, >, 0.0f);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (nested_and_rival_loops_run_each_item_once);
  ADD_TEST (denormals_are_flushed_inside_only);
  return g_test_run ();
}
