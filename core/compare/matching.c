#include "core/compare/matching.h"

#include <cblas.h>
#include <math.h>

/* An error that is smaller than this part of its source is lost in the rounding of the sums. */
#define LEAST_ERROR 1e-6

typedef double Costs[TIERCE_MAX_MATCHED_STEMS][TIERCE_MAX_MATCHED_STEMS]; /* [source][stem] */

/* The best way to give the first sources a set of stems, as many of the one as of the other. */
typedef struct
{
  double cost;
  guint last_stem;
} Way;

/* A set is a bit for each stem. Its best way is that of a set with one stem less, and one more
 * pair, so twelve sources take thousands of steps in place of 12!. */
static void
assign (Costs costs, guint n_sources, guint n_stems, guint *stems_of_sources)
{
  g_autofree Way *ways = g_new0 (Way, 1u << n_stems);
  guint best = (1u << n_sources) - 1;

  for (guint set = 1; set < 1u << n_stems; set++)
    {
      const guint size = (guint) __builtin_popcount (set);

      ways[set] = (Way){ INFINITY, (guint) g_bit_nth_lsf (set, -1) };
      for (guint stem = 0; stem < n_stems && size <= n_sources; stem++)
        if ((set >> stem & 1) != 0)
          {
            const double cost = ways[set ^ 1u << stem].cost + costs[size - 1][stem];

            if (cost < ways[set].cost)
              ways[set] = (Way){ cost, stem };
          }
      if (size == n_sources && ways[set].cost < ways[best].cost)
        best = set;
    }
  for (guint source = n_sources; source-- > 0; best ^= 1u << ways[best].last_stem)
    stems_of_sources[source] = ways[best].last_stem;
}

static double
multiply_rows (const TierceMatrix *a, gsize row_of_a, const TierceMatrix *b, gsize row_of_b)
{
  return cblas_dsdot ((int) a->n_columns, tierce_matrix_row (a, row_of_a), 1,
                      tierce_matrix_row (b, row_of_b), 1);
}

TierceMatrix *
tierce_match_stems (const TierceMatrix *sources, guint n_sources, const TierceMatrix *stems,
                    const TierceProgress *progress, GError **error)
{
  g_return_val_if_fail (stems->n_rows >= n_sources, NULL);
  g_return_val_if_fail (stems->n_rows <= TIERCE_MAX_MATCHED_STEMS, NULL);

  double energies[TIERCE_MAX_MATCHED_STEMS] = { 0 };
  guint chosen[TIERCE_MAX_MATCHED_STEMS] = { 0 };
  Costs costs = { { 0 } };

  for (gsize stem = 0; stem < stems->n_rows; stem++)
    energies[stem] = multiply_rows (stems, stem, stems, stem);
  for (guint source = 0; source < n_sources; source++)
    {
      const double energy = multiply_rows (sources, source, sources, source);

      if (!tierce_progress_step (progress, (double) source / n_sources, error))
        return NULL;
      for (gsize stem = 0; stem < stems->n_rows; stem++)
        costs[source][stem] =
            log (fmax (energy - 2.0 * multiply_rows (sources, source, stems, stem) + energies[stem],
                       LEAST_ERROR * energy));
    }
  assign (costs, n_sources, (guint) stems->n_rows, chosen);

  TierceMatrix *matched = tierce_matrix_new (n_sources, stems->n_columns);

  for (guint source = 0; source < n_sources; source++)
    memcpy (tierce_matrix_row (matched, source), tierce_matrix_row (stems, chosen[source]),
            stems->n_columns * sizeof (float));
  return matched;
}
