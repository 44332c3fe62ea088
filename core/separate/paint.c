#include "core/separate/paint.h"

gboolean
tierce_marks_paint (TierceMarks *self, int index, const TiercePatch *patches, gsize count,
                    GError **error)
{
  const guint n_sources = tierce_marks_get_n_sources (self);
  g_autoptr (GPtrArray) regions =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_region_unref);
  guint n_patches = 0;

  g_return_val_if_fail (index >= TIERCE_ERASER && index < (int) n_sources, FALSE);

  for (guint i = 0; i < n_sources; i++)
    {
      g_autoptr (TierceRegion) region = tierce_region_ref (tierce_marks_get (self, i)->paint);

      if (!((int) i == index ? tierce_region_add (&region, patches, count, error)
                             : tierce_region_subtract (&region, patches, count, error)))
        return FALSE;
      n_patches += tierce_region_get_count (region);
      g_ptr_array_add (regions, g_steal_pointer (&region));
    }
  if (n_patches > TIERCE_MAX_PATCHES)
    return tierce_region_fail_as_intricate (error);
  for (guint i = 0; i < n_sources; i++)
    tierce_region_set (&tierce_marks_edit (self, i)->paint, regions->pdata[i]);
  return TRUE;
}

guint
tierce_marks_count_paint (const TierceMarks *self)
{
  guint n_patches = 0;

  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    n_patches += tierce_region_get_count (tierce_marks_get (self, i)->paint);
  return n_patches;
}

TierceSourceSet
tierce_marks_get_painted (const TierceMarks *self, TierceSpan span)
{
  TierceSourceSet painted = 0;

  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    if (tierce_spans_overlap (tierce_region_get_spans (tierce_marks_get (self, i)->paint), span))
      painted |= 1u << i;
  return painted;
}

int
tierce_marks_find_paint (const TierceMarks *self, gint64 position, double hz)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    {
      TierceRegionIter iter = tierce_region_overlapping (tierce_marks_get (self, i)->paint,
                                                         (TierceSpan){ position, position + 1 });

      for (const TiercePatch *patch; (patch = tierce_region_iter_next (&iter)) != NULL;)
        if (hz >= patch->low_hz && hz < patch->high_hz)
          return (int) i;
    }
  return -1;
}
