/* What grouping.c and cluster.c share. */
#pragma once

#include "core/explore/grouping.h"

/* @votes is groups x components, and each column sums to 1. A group that wins no component is given
 * the one that it came nearest to winning. */
TierceGrouping *tierce_grouping_new_from_votes (const TierceMatrix *votes);
