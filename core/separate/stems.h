/* The sound of a separation. */
#pragma once

#include "core/separate/separation.h"

/* Renders @span, which lies within the recording. Row s of the result is the stem of source s,
 * interleaved like the recording; one more row has the sound outside every mark. The rows sum to
 * the mix. A source fades out within 5 ms of leaving its marks, and is silent beyond. */
TierceMatrix *tierce_stems_render (const TierceSeparation *separation, TierceSpan span);

/* The same for any other @sound, which is interleaved and covers the context of @span. */
TierceMatrix *tierce_stems_share (const TierceSeparation *separation, TierceSpan span,
                                  const float *sound);
TierceSpan tierce_stems_get_context (const TierceSeparation *separation, TierceSpan span);

/* A length of span that renders efficiently, in audio frames. */
gint64 tierce_stems_get_block_frames (const TierceSeparation *separation);
