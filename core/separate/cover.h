/* What paint and the bands of marks say about one frame of a spectrogram. */
#pragma once

#include "core/dsp/bands.h"
#include "core/separate/marks.h"

/* Whether any source has paint or a band during @span. */
gboolean tierce_cover_exists (const TierceMarks *marks, TierceSpan span);

/* Returns: a row for each source, with the part of each band that it has painted during @span.
 * Sets @allowed likewise to the part in which it may sound. */
TierceMatrix *tierce_cover_measure (const TierceMarks *marks, TierceSpan span,
                                    const TierceBands *bands, TierceMatrix **allowed);

/* Makes the @shares of a frame, which has the bands of each source in turn, obey what is said of
 * @span. They then sum to less than 1 where no source may sound. */
void tierce_cover_correct_shares (const TierceMarks *marks, TierceSpan span,
                                  const TierceBands *bands, float *shares);
