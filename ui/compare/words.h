/* What the Compare page says. */
#pragma once

#include "ui/compare/session.h"

/* The factorisation with the highest score in @place, or NULL. */
const TierceResult *tierce_comparison_find_best (const TierceComparison *self, TierceMetric metric,
                                                 guint place);

/* Such as "NMF-KL, Flute: 5.2 dB". */
char *tierce_result_describe_score (const TierceResult *result, const TierceComparison *comparison,
                                    TierceMetric metric, guint source);

/* What must be done before the sources can be compared, or NULL. */
const char *tierce_study_get_obstacle (const TierceStudy *self);

/* How things stand, and what to do next. */
char *tierce_compare_session_describe (TierceCompareSession *self);

/* Paragraphs on what had to be done to the sources and on what failed; "" if there is nothing. */
char *tierce_compare_session_list_notes (TierceCompareSession *self);
