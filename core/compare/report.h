/* A comparison in words and in files. */
#pragma once

#include "core/compare/comparison.h"

/* A name such as "CNMF-KL", with the rank and T if the comparison sweeps them. */
char *tierce_result_dup_label (const TierceResult *result, const TierceComparison *comparison);

/* "5.2", "5.2 ±0.3", or a dash where there is no score. */
char *tierce_result_format_score (const TierceResult *result, TierceMetric metric, guint place);

/* One line on the rank, the stems and the noise. */
char *tierce_comparison_summarise (const TierceComparison *self);

typedef enum
{
  TIERCE_SORT_AS_RUN = -1,
  TIERCE_SORT_BY_TIME = TIERCE_MEAN + 1,
} TierceSortKey; /* Or a place in the scores. */

/* The results with the best, or the quickest, first. Those without that number always come last.
 * Returns: (transfer container). */
GPtrArray *tierce_comparison_sort (const TierceComparison *self, TierceMetric metric, int key,
                                   gboolean reversed);

/* A row for each result and source. */
GBytes *tierce_comparison_encode_csv (const TierceComparison *self);
GBytes *tierce_comparison_encode_json (const TierceComparison *self);

/* Fills @object with that JSON. It has the sources' names, and not their paths. */
void tierce_comparison_write (const TierceComparison *self, JsonObject *object);

/* In the manner of container.h. */
TierceComparison *tierce_comparison_read (TierceContainer *container, JsonObject *object,
                                          const char *const *paths);
