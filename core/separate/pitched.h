/* The first stage of the default method: a factorisation into notes, on the dictionary of combs.h.
 *
 * Free components would learn chords of two instruments as readily as notes of one. Combs cannot,
 * and two priors then decide whose a note is: few notes sound at once, and each source keeps to
 * the registers that the marks show to be its own. */
#pragma once

#include "core/base/progress.h"
#include "core/separate/excerpt.h"
#include "core/separate/fit.h"

/* Sets @fit, and @claims to the register prior that was found: one row, a factor per component. */
gboolean tierce_pitched_learn (const TierceExcerpt *excerpt, TierceFit *fit, TierceMatrix **claims,
                               const TierceFitWatcher *watcher, const TierceProgress *progress,
                               GError **error);

/* Sets @fit from @bases and @claims that were learnt. No frame depends on another. */
gboolean tierce_pitched_apply (const TierceExcerpt *excerpt, const TierceMatrix *bases,
                               const TierceMatrix *claims, TierceFit *fit,
                               const TierceProgress *progress, GError **error);
