/* Measuring what has been found: the moment of a strike, and the partials of a bell. */
#pragma once

#include "core/bells/templates.h"

/* The position in the recording at which the strike near @frame begins. */
gint64 tierce_measure_onset (const TiercePassage *passage, int frame);

/* The size of a blow, in a unit that is the same in every passage. */
float tierce_measure_force (const TiercePassage *passage, const TierceTemplate *template,
                            float level);

/* Sets the partials of @bell from the @blows of the template at @index. Their amplitudes are for
 * the median of those blows. Returns: the force of that blow. */
float tierce_measure_partials (const TiercePassage *passage, const GArray *templates,
                               const GArray *blows, guint index, TierceBell *bell);
