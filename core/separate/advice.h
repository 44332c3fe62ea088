/* Whether marks can lead to a separation, and what to mark if not. */
#pragma once

#include "core/separate/marks.h"

/* Sentences for the user, the most serious first; none if the marks look sound.
 *
 * The checks follow Theorem 1 of Laurberg et al.: a source is told from the others by the
 * stretches in which it rests while they play. */
GPtrArray *tierce_marks_advise (const TierceMarks *marks, gint64 n_frames, guint rate);
