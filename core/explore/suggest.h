/* From groups of components to sources that the Separate page can start from. */
#pragma once

#include "core/explore/grouping.h"
#include "core/separate/marks.h"

/* A source for each group that has members, with the group's index plus 1 as its id. It is marked
 * where the group is heard, and painted where the group has a partial to itself. Wherever there is
 * sound, some source is marked. @names has one for each group, or is NULL for those below. */
TierceMarks *tierce_suggest_marks (const TierceDecomposition *decomposition,
                                   const TierceGrouping *grouping, const char *const *names,
                                   const TierceProgress *progress, GError **error);

/* "stem-1" for group 0, and so on. Scripts look for these, so they are not translated. */
char *tierce_name_stem (guint group);
