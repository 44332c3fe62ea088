/* Evidence on whose a sound is that a spectrum does not hold: how a point rises and falls, how it
 * stands out from those around it, and where it lies in stereo.
 *
 * What such a cue looks like for each source is learnt from the recording itself, as a histogram in
 * each half octave. A cue that is alike for all sources therefore changes nothing. */
#pragma once

#include "core/base/progress.h"
#include "core/separate/excerpt.h"

/* Moves each point's @shares, laid out as by tierce_fit_get_shares(), towards the sources whose
 * other points it resembles, and keeps their sum. Does nothing to an excerpt of several clips. */
gboolean tierce_cues_improve_shares (const TierceExcerpt *excerpt, TierceMatrix *shares,
                                     const TierceProgress *progress, GError **error);
