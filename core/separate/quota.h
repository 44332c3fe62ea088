/* What paint asks for: that its source have most of the energy in any stretch of it.
 *
 * A box holds weak notes of other sources too, and often the fit has those right. So paint does not
 * claim each of its points. It raises its source's odds, no further than it must. */
#pragma once

#include "core/dsp/bands.h"

typedef struct _TierceQuota TierceQuota;

TierceQuota *tierce_quota_new (const TierceBands *bands, guint n_sources);
void tierce_quota_free (TierceQuota *self);

/* Appends the frame numbered @frame. @painted is as from tierce_cover_find_painted(). */
void tierce_quota_add_frame (TierceQuota *self, gsize frame, const TierceMatrix *painted,
                             const float *power);

/* @shares has a row for each source of each frame. Wherever a source has less than @part of the
 * energy under its paint, this takes it a step closer. */
void tierce_quota_enforce (const TierceQuota *self, TierceMatrix *shares, float part);
