#include "tests/support/fixtures.h"

#define LENGTH 200

static void
assert_matches (const TierceSpans *spans, const gboolean *covered)
{
  g_autoptr (TierceSpans) gaps = tierce_spans_invert (spans, (TierceSpan){ 0, LENGTH });
  gint64 n_covered = 0;

  for (gint64 at = 0; at < LENGTH; at++)
    {
      g_assert_cmpint (tierce_spans_overlap (spans, (TierceSpan){ at, at + 1 }), ==, covered[at]);
      g_assert_cmpint (tierce_spans_overlap (gaps, (TierceSpan){ at, at + 1 }), ==, !covered[at]);
      n_covered += covered[at];
      g_assert_cmpint (tierce_spans_measure (spans, (TierceSpan){ 0, at + 1 }), ==, n_covered);
    }
  for (guint i = 1; i < tierce_spans_get_count (spans); i++)
    g_assert_cmpint (tierce_spans_get (spans, i - 1).end, <=, tierce_spans_get (spans, i).start);
}

static void
test_random_edits_match_a_bitmap (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceSpans) spans = tierce_spans_new ();
  gboolean covered[LENGTH] = { 0 };

  for (int step = 0; step < 500; step++)
    {
      const gint64 start = g_rand_int_range (generator, 0, LENGTH - 30);
      const TierceSpan span = { start, start + g_rand_int_range (generator, 0, 31) };
      const gboolean adds = g_rand_boolean (generator);

      (adds ? tierce_spans_add : tierce_spans_subtract) (spans, span);
      for (gint64 at = span.start; at < span.end; at++)
        covered[at] = adds;
      assert_matches (spans, covered);
    }
}

static void
test_split_keeps_the_cover (void)
{
  g_autoptr (TierceSpans) whole = tierce_spans_new ();

  tierce_spans_add (whole, (TierceSpan){ 10, 30 });

  g_autoptr (TierceSpans) split = tierce_spans_copy (whole);

  tierce_spans_subtract (split, (TierceSpan){ 20, 20 });
  g_assert_cmpuint (tierce_spans_get_count (split), ==, 2);
  g_assert_true (tierce_spans_cover_same (whole, split));
  tierce_spans_subtract (split, (TierceSpan){ 20, 21 });
  g_assert_false (tierce_spans_cover_same (whole, split));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (random_edits_match_a_bitmap);
  ADD_TEST (split_keeps_the_cover);
  return g_test_run ();
}
