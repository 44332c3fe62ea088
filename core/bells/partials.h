/* Which of a bell's measured partials are its own. */
#pragma once

#include "core/bells/score.h"

/* Fills @own, which has room for TIERCE_MAX_PARTIALS, and returns their number. It leaves out
 * rumble, and what rings with most of the bells, such as a clock's case. */
guint tierce_score_get_own_partials (const TierceScore *score, const TierceBell *bell,
                                     TiercePartial *own);
