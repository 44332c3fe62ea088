/* What paint and the bands of marks say about one frame of a spectrogram. */
#pragma once

#include "core/dsp/bands.h"
#include "core/separate/marks.h"

/* Whether any source has paint or a band during @span. */
gboolean tierce_cover_exists (const TierceMarks *marks, TierceSpan span);

/* A row for each source, with the part of each band that it has painted during @span, or in which
 * it may sound. */
TierceMatrix *tierce_cover_find_painted (const TierceMarks *marks, TierceSpan span,
                                         const TierceBands *bands);
TierceMatrix *tierce_cover_find_allowed (const TierceMarks *marks, TierceSpan span,
                                         const TierceBands *bands);

/* Takes from the @shares of a frame, which has the bands of each source in turn, what is not
 * @allowed. They then sum to less than 1 where no source may sound. */
void tierce_cover_confine (const float *allowed, gsize n_sources, gsize n_bands, float *shares);

/* The same, with what is allowed during @span. */
void tierce_cover_correct_shares (const TierceMarks *marks, TierceSpan span,
                                  const TierceBands *bands, float *shares);
