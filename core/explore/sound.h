/* The sound of components: the mix under soft masks, each of which is some components' share of the
 * model. Signed factors count by their absolute values, so every mask lies between 0 and 1. */
#pragma once

#include "core/audio/tracks.h"
#include "core/explore/grouping.h"

/* Renders @span, which lies within the recording. @parts has a column for each component, and a
 * row for each sound that is wanted: how much of each component it has, from 0 to 1. Returns: those
 * rows, interleaved like the recording. If every column sums to 1, they sum to the mix. */
TierceMatrix *tierce_decomposition_render (const TierceDecomposition *self,
                                           const TierceMatrix *parts, TierceSpan span);

/* A length of span that renders efficiently, in audio frames. */
gint64 tierce_decomposition_get_block_frames (const TierceDecomposition *self);

/* The mix, and then the components for which @chosen is TRUE, and then all the others. */
TierceTracks *tierce_decomposition_make_tracks (const TierceDecomposition *self,
                                                const gboolean *chosen);

/* The mix, and then the stem of each group. */
TierceTracks *tierce_decomposition_make_stem_tracks (const TierceDecomposition *self,
                                                     const TierceGrouping *grouping);
