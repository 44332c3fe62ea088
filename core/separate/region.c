#include "core/separate/region.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

/* Patches above one another. The work of a sweep grows with this. */
#define MAX_STACKED 2000

struct _TierceRegion
{
  GArray *patches;
  gint64 *reaches; /* The latest end among the patches up to each. */
  TierceSpans *spans;
};

/* Patches, as a sweep through time meets them. */
typedef struct
{
  GArray *waiting; /* In order of their starts. */
  guint n_started;
  GArray *present; /* From the lowest up. */
} Layer;

static TiercePatch *
patch_at (const GArray *patches, guint index)
{
  return &g_array_index (patches, TiercePatch, index);
}

static GArray *
patches_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (TiercePatch));
}

static int
compare_patches (gconstpointer a, gconstpointer b)
{
  const TiercePatch *first = a;
  const TiercePatch *second = b;

  if (first->span.start != second->span.start)
    return first->span.start < second->span.start ? -1 : 1;
  return (first->low_hz > second->low_hz) - (first->low_hz < second->low_hz);
}

static TierceRegion *
region_new (GArray *patches)
{
  TierceRegion *self = g_atomic_rc_box_new (TierceRegion);

  g_array_sort (patches, compare_patches);
  *self =
      (TierceRegion){ g_array_ref (patches), g_new (gint64, patches->len), tierce_spans_new () };
  for (guint i = 0; i < patches->len; i++)
    {
      const TierceSpan span = patch_at (patches, i)->span;

      if (i == 0 || span.end > self->reaches[i - 1])
        tierce_spans_join (self->spans, span);
      self->reaches[i] = MAX (span.end, i > 0 ? self->reaches[i - 1] : 0);
    }
  return self;
}

TierceRegion *
tierce_region_new (void)
{
  g_autoptr (GArray) none = patches_new ();

  return region_new (none);
}

TierceRegion *
tierce_region_ref (const TierceRegion *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
region_clear (gpointer data)
{
  TierceRegion *self = data;

  g_array_unref (self->patches);
  g_free (self->reaches);
  tierce_spans_free (self->spans);
}

void
tierce_region_unref (TierceRegion *self)
{
  g_atomic_rc_box_release_full (self, region_clear);
}

void
tierce_region_set (TierceRegion **place, const TierceRegion *region)
{
  TierceRegion *old = *place;

  *place = tierce_region_ref (region);
  tierce_region_unref (old);
}

/* Moves @self on to @now. Returns: when it changes next; G_MAXINT64 if never, and @now if it is
 * too crowded to go on. */
static gint64
advance (Layer *self, gint64 now)
{
  gint64 next = G_MAXINT64;
  guint n_left = 0;

  for (; self->n_started < self->waiting->len && self->present->len <= 2 * MAX_STACKED;
       self->n_started++)
    {
      const TiercePatch *patch = patch_at (self->waiting, self->n_started);
      guint place = self->present->len;

      if (patch->span.start > now)
        {
          next = patch->span.start;
          break;
        }
      while (place > 0 && patch_at (self->present, place - 1)->low_hz > patch->low_hz)
        place--;
      g_array_insert_val (self->present, place, *patch);
    }
  if (self->present->len > 2 * MAX_STACKED)
    return now;
  for (guint i = 0; i < self->present->len; i++)
    if (patch_at (self->present, i)->span.end > now)
      {
        next = MIN (next, patch_at (self->present, i)->span.end);
        *patch_at (self->present, n_left++) = *patch_at (self->present, i);
      }
  g_array_set_size (self->present, n_left);
  return next;
}

/* Sets @bands to the frequencies that @kept covers and @taken does not, as patches over @span. */
static void
find_bands (const GArray *kept, const GArray *taken, TierceSpan span, GArray *bands)
{
  float cut_to_hz = 0.0f;

  g_array_set_size (bands, 0);
  for (guint i = 0, j = 0; i < kept->len;)
    {
      TiercePatch band = { span, patch_at (kept, i)->low_hz, patch_at (kept, i)->high_hz };

      for (; i < kept->len && patch_at (kept, i)->low_hz <= band.high_hz; i++)
        band.high_hz = MAX (band.high_hz, patch_at (kept, i)->high_hz);
      for (; j < taken->len && patch_at (taken, j)->low_hz < band.high_hz; j++)
        {
          const TiercePatch below = { span, MAX (band.low_hz, cut_to_hz),
                                      patch_at (taken, j)->low_hz };

          if (!tierce_patch_is_empty (below))
            g_array_append_val (bands, below);
          cut_to_hz = MAX (cut_to_hz, patch_at (taken, j)->high_hz);
        }
      band.low_hz = MAX (band.low_hz, cut_to_hz);
      if (!tierce_patch_is_empty (band))
        g_array_append_val (bands, band);
    }
}

/* Each of @bands that continues one of @before takes over its start. The rest of @before are
 * finished, and go to @result. */
static void
continue_bands (const GArray *before, GArray *bands, GArray *result)
{
  for (guint i = 0, j = 0; i < before->len; i++)
    {
      const TiercePatch *old = patch_at (before, i);

      while (j < bands->len && patch_at (bands, j)->low_hz < old->low_hz)
        j++;
      if (j < bands->len && patch_at (bands, j)->low_hz == old->low_hz
          && patch_at (bands, j)->high_hz == old->high_hz)
        patch_at (bands, j)->span.start = old->span.start;
      else
        g_array_append_val (result, *old);
    }
}

/* Appends what @kept covers and @taken does not to @result, unless that is too intricate. */
static gboolean
sweep (GArray *kept, GArray *taken, GArray *result)
{
  g_autoptr (GArray) kept_now = patches_new ();
  g_autoptr (GArray) taken_now = patches_new ();
  g_autoptr (GArray) before = patches_new ();
  g_autoptr (GArray) bands = patches_new ();
  Layer layers[] = { { kept, 0, kept_now }, { taken, 0, taken_now } };

  g_array_sort (kept, compare_patches);
  g_array_sort (taken, compare_patches);
  for (gint64 now = G_MININT64, next; now < G_MAXINT64; now = next)
    {
      const gint64 changes[] = { advance (&layers[0], now), advance (&layers[1], now) };
      GArray *spare = before;

      next = MIN (changes[0], changes[1]);
      find_bands (kept_now, taken_now, (TierceSpan){ now, next }, bands);
      continue_bands (before, bands, result);
      if (next == now || bands->len > MAX_STACKED || result->len > TIERCE_MAX_PATCHES)
        return FALSE;
      before = bands;
      bands = spare;
    }
  return TRUE;
}

static gboolean
combine (TierceRegion **self, const TiercePatch *patches, gsize count, gboolean adds,
         GError **error)
{
  g_autoptr (GArray) kept = patches_new ();
  g_autoptr (GArray) taken = patches_new ();
  g_autoptr (GArray) result = patches_new ();
  TierceSpan reach = { G_MAXINT64, G_MININT64 };

  for (gsize i = 0; i < count; i++)
    if (!tierce_patch_is_empty (patches[i]))
      {
        g_array_append_val (adds ? kept : taken, patches[i]);
        reach = (TierceSpan){ MIN (reach.start, patches[i].span.start),
                              MAX (reach.end, patches[i].span.end) };
      }
  if (reach.start > reach.end || (!adds && !tierce_spans_overlap ((*self)->spans, reach)))
    return TRUE;

  /* Only those that touch the change have to be swept. */
  for (guint i = 0; i < (*self)->patches->len; i++)
    {
      const TiercePatch *own = patch_at ((*self)->patches, i);

      g_array_append_val (
          own->span.end < reach.start || own->span.start > reach.end ? result : kept, *own);
    }
  if (!sweep (kept, taken, result))
    return tierce_region_fail_as_intricate (error);

  g_autoptr (TierceRegion) changed = region_new (result);

  if (!tierce_region_equal (changed, *self))
    tierce_region_set (self, changed);
  return TRUE;
}

gboolean
tierce_region_add (TierceRegion **self, const TiercePatch *patches, gsize count, GError **error)
{
  return combine (self, patches, count, TRUE, error);
}

gboolean
tierce_region_subtract (TierceRegion **self, const TiercePatch *patches, gsize count,
                        GError **error)
{
  return combine (self, patches, count, FALSE, error);
}

guint
tierce_region_get_count (const TierceRegion *self)
{
  return self->patches->len;
}

const TiercePatch *
tierce_region_get_patches (const TierceRegion *self)
{
  return (const TiercePatch *) self->patches->data;
}

const TierceSpans *
tierce_region_get_spans (const TierceRegion *self)
{
  return self->spans;
}

gboolean
tierce_region_equal (const TierceRegion *a, const TierceRegion *b)
{
  if (a->patches->len != b->patches->len)
    return FALSE;
  for (guint i = 0; a != b && i < a->patches->len; i++)
    if (!tierce_patch_equal (*patch_at (a->patches, i), *patch_at (b->patches, i)))
      return FALSE;
  return TRUE;
}

TierceRegionIter
tierce_region_overlapping (const TierceRegion *self, TierceSpan span)
{
  const guint count = self->patches->len;
  guint low = 0;

  for (guint high = count; low < high;)
    {
      const guint middle = (low + high) / 2;

      if (self->reaches[middle] <= span.start)
        low = middle + 1;
      else
        high = middle;
    }
  if (low == count)
    return (TierceRegionIter){ 0 };
  return (TierceRegionIter){ patch_at (self->patches, low), patch_at (self->patches, count), span };
}

const TiercePatch *
tierce_region_iter_next (TierceRegionIter *iter)
{
  while (iter->next != iter->end && iter->next->span.start < iter->span.end)
    {
      const TiercePatch *patch = iter->next++;

      if (patch->span.end > iter->span.start)
        return patch;
    }
  return NULL;
}

gboolean
tierce_region_fail_as_intricate (GError **error)
{
  return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                      _ ("The paint is too intricate: it can have %d patches, and %d at one time. "
                         "Erase some, or cover a busy part with one box."),
                      TIERCE_MAX_PATCHES, MAX_STACKED);
}
