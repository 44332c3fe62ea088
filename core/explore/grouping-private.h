#pragma once

#include "core/explore/grouping.h"

struct _TierceGrouping
{
  TierceMatrix *parts; /* Each column sums to 1, and its largest entry names its group. */
};
