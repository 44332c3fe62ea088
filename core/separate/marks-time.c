/* Changes to the times of marks, which their bands and the paint have to follow. */
#include "core/separate/marks.h"

static void
clear_bands (TierceSource *self, TierceSpan span)
{
  const TiercePatch all = tierce_patch_over (span);

  tierce_region_subtract (&self->bands, &all, 1, NULL);
}

/* The bands of the mark @from, once it has become @to. A mark that keeps its length has moved;
 * otherwise the bands at its ends follow the ends. */
static GArray *
carry_bands (const TierceRegion *bands, TierceSpan from, TierceSpan to)
{
  const gint64 shift =
      tierce_span_length (from) == tierce_span_length (to) ? to.start - from.start : 0;
  GArray *carried = g_array_new (FALSE, FALSE, sizeof (TiercePatch));
  TierceRegionIter iter = tierce_region_overlapping (bands, from);

  for (const TiercePatch *patch; (patch = tierce_region_iter_next (&iter)) != NULL;)
    {
      const TierceSpan span = { patch->span.start <= from.start ? to.start
                                                                : patch->span.start + shift,
                                patch->span.end >= from.end ? to.end : patch->span.end + shift };
      const TiercePatch moved = { tierce_span_intersect (span, to), patch->low_hz, patch->high_hz };

      g_array_append_val (carried, moved);
    }
  return carried;
}

void
tierce_source_replace_span (TierceSource *self, const TierceSpan *taken, TierceSpan added)
{
  const TierceSpan from = taken != NULL ? *taken : (TierceSpan){ 0 };
  g_autoptr (GArray) carried = carry_bands (self->bands, from, added);

  if (taken != NULL)
    tierce_spans_subtract (self->spans, from);
  tierce_spans_add (self->spans, added);

  /* Should the bands grow too intricate, the mark is left with none. */
  clear_bands (self, from);
  clear_bands (self, added);
  tierce_region_add (&self->bands, (TiercePatch *) carried->data, carried->len, NULL);
}

void
tierce_source_take_marks (TierceSource *self, const TierceSource *other)
{
  TierceSpans *spans = tierce_spans_copy (other->spans);

  tierce_spans_free (self->spans);
  self->spans = spans;
  tierce_region_set (&self->bands, other->bands);
}

static TierceSpan
rescale_span (TierceSpan span, double factor, TierceSpan whole)
{
  return tierce_span_intersect ((TierceSpan){ (gint64) ((double) span.start * factor),
                                              (gint64) ((double) span.end * factor) },
                                whole);
}

static void
rescale_region (TierceRegion **region, double factor, TierceSpan whole)
{
  g_autoptr (TierceRegion) old = *region;
  const guint count = tierce_region_get_count (old);
  g_autofree TiercePatch *patches =
      g_memdup2 (tierce_region_get_patches (old), count * sizeof (TiercePatch));

  for (guint i = 0; i < count; i++)
    patches[i].span = rescale_span (patches[i].span, factor, whole);
  *region = tierce_region_new ();
  tierce_region_add (region, patches, count, NULL);
}

void
tierce_marks_rescale (TierceMarks *self, double factor, TierceSpan whole)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    {
      TierceSource *source = tierce_marks_edit (self, i);
      g_autoptr (TierceSpans) old = source->spans;

      source->spans = tierce_spans_new ();
      for (guint j = 0; j < tierce_spans_get_count (old); j++)
        tierce_spans_add (source->spans, rescale_span (tierce_spans_get (old, j), factor, whole));
      rescale_region (&source->bands, factor, whole);
      rescale_region (&source->paint, factor, whole);
    }
}
