/* Grouping components with no true stems to lean on. */
#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/explore/grouping.h"

TierceGrouping *
tierce_grouping_find (const TierceDecomposition *decomposition, guint n_groups,
                      const TierceProgress *progress, GError **error)
{
  const guint rank = tierce_decomposition_get_rank (decomposition);

  if (rank < n_groups)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("%u stems need at least as many components. Choose a higher rank."),
                   n_groups);
      return NULL;
    }
  if (!tierce_progress_step (progress, 0.0, error))
    return NULL;

  g_autofree guint *order = tierce_decomposition_sort (decomposition, TIERCE_COMPONENT_ORDER_PITCH);
  TierceGrouping *self = tierce_grouping_new (rank, n_groups);

  for (guint i = 0; i < rank; i++)
    tierce_grouping_move (self, order[i], i * n_groups / rank);
  return self;
}
