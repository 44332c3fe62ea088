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

/* Takes from the first @activations of the combs what the hints rule out. */
void tierce_guide_start_notes (const TierceGuide *self, TierceMatrix *activations);

/* Follows each update of the activations of a Kullback-Leibler fit to the mix. */
void tierce_guide_steer_activations (const TierceGuide *self, TierceNmf *nmf);

/* Adds what the paint shows to @usage, which has the mean activation of each comb and noise. */
void tierce_guide_add_usage (const TierceGuide *self, const TierceNmf *nmf, float *usage);

/* tierce_nmf_run() for such a fit, steering both factors unless it has @fixed_bases. Its data may
 * have context, as from tierce_excerpt_add_context(). */
gboolean tierce_guide_run (const TierceGuide *self, TierceNmf *nmf, gboolean fixed_bases,
                           guint n_iterations, const TierceProgress *progress, GError **error);

/* Corrects @shares, as from tierce_fit_get_shares(), of the excerpt's frames from @first. */
void tierce_guide_correct_shares (const TierceGuide *self, gsize first, TierceMatrix *shares);
