/* How paint, bands and hints steer a factorisation.
 *
 * Each function takes a NULL guide, which is that of plain marks, and then adds nothing of its own.
 * Factors are laid out as in TierceFit, with one layer. */
#pragma once

#include "core/factor/nmf.h"
#include "core/separate/excerpt.h"

/* @clips has the clip of each of the excerpt's frames. The guide borrows their marks. Silences the
 * excerpt's power wherever no source may sound. Returns: NULL if there is nothing to steer by. */
TierceGuide *tierce_guide_new (TierceExcerpt *excerpt, const TierceClip *const *clips);
void tierce_guide_free (TierceGuide *self);

/* Whether it has paint or bands, and not hints alone. */
gboolean tierce_guide_has_regions (const TierceGuide *self);

/* Takes from the first @activations of the combs what the hints make unlikely or rule out. */
void tierce_guide_start_notes (const TierceGuide *self, TierceMatrix *activations);

/* Follows an update of a fit to the mix, whose data may have context, as from
 * tierce_excerpt_add_context(). It steers by the bands, and @by_paint too. */
void tierce_guide_steer (const TierceGuide *self, TierceNmf *nmf, gboolean by_paint);

/* tierce_nmf_run() for such a fit, steered by both. */
gboolean tierce_guide_run (const TierceGuide *self, TierceNmf *nmf, guint n_iterations,
                           const TierceProgress *progress, GError **error);

/* Makes @shares, as from tierce_fit_get_shares(), obey paint and bands, for a fit to learn from. */
void tierce_guide_teach_shares (const TierceGuide *self, TierceMatrix *shares);

/* Confines such @shares, of the excerpt's frames from @first, to the bands. Paint is no mask. */
void tierce_guide_correct_shares (const TierceGuide *self, gsize first, TierceMatrix *shares);
