/* From groups of components to sources that the Separate page can start from. */
#pragma once

#include "core/explore/grouping.h"
#include "core/separate/marks.h"

/* A source for each group that has members, marked where the group is heard. Wherever there is
 * sound, some source is marked. A source's id is its group plus 1. @names has a name for each
 * group; if it is NULL, they come from tierce_name_stem(). */
TierceMarks *tierce_suggest_marks (const TierceDecomposition *decomposition,
                                   const TierceGrouping *grouping, const char *const *names,
                                   const TierceProgress *progress, GError **error);

/* "stem-1" for group 0, and so on. Scripts look for these, so they are not translated. */
char *tierce_name_stem (guint group);
