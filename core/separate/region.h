/* Parts of a spectrogram, of any shape. */
#pragma once

#include "core/base/patch.h"

/* In one region, and in all the paint of a recording. */
#define TIERCE_MAX_PATCHES 50000

/* Patches that do not overlap, in order of their starts. The same shape always has the same
 * patches, however it came about. A region does not change, so copies of a document share it. */
typedef struct _TierceRegion TierceRegion;

TierceRegion *tierce_region_new (void);
TierceRegion *tierce_region_ref (const TierceRegion *self);
void tierce_region_unref (TierceRegion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceRegion, tierce_region_unref)

/* Makes *@place a reference to @region. */
void tierce_region_set (TierceRegion **place, const TierceRegion *region);

/* These replace *@self. @patches may overlap, be empty and come in any order. They fail, and leave
 * *@self alone, if the result would be too intricate. */
gboolean tierce_region_add (TierceRegion **self, const TiercePatch *patches, gsize count,
                            GError **error);
gboolean tierce_region_subtract (TierceRegion **self, const TiercePatch *patches, gsize count,
                                 GError **error);

guint tierce_region_get_count (const TierceRegion *self);
const TiercePatch *tierce_region_get_patches (const TierceRegion *self);

/* The times at which the region has any frequency. */
const TierceSpans *tierce_region_get_spans (const TierceRegion *self);
gboolean tierce_region_equal (const TierceRegion *a, const TierceRegion *b);

/* Visits the patches that overlap a span. It needs no freeing. */
typedef struct
{
  const TiercePatch *next;
  const TiercePatch *end;
  TierceSpan span;
} TierceRegionIter;

TierceRegionIter tierce_region_overlapping (const TierceRegion *self, TierceSpan span);

/* NULL after the last. */
const TiercePatch *tierce_region_iter_next (TierceRegionIter *iter);

/* Sets @error as for a region with too many patches, and returns FALSE. */
gboolean tierce_region_fail_as_intricate (GError **error);
