#include "core/base/spans.h"

struct _TierceSpans
{
  GArray *items;
};

TierceSpans *
tierce_spans_new (void)
{
  TierceSpans *self = g_new (TierceSpans, 1);

  self->items = g_array_new (FALSE, FALSE, sizeof (TierceSpan));
  return self;
}

TierceSpans *
tierce_spans_copy (const TierceSpans *self)
{
  TierceSpans *copy = tierce_spans_new ();

  g_array_append_vals (copy->items, self->items->data, self->items->len);
  return copy;
}

void
tierce_spans_free (TierceSpans *self)
{
  g_array_unref (self->items);
  g_free (self);
}

guint
tierce_spans_get_count (const TierceSpans *self)
{
  return self->items->len;
}

TierceSpan
tierce_spans_get (const TierceSpans *self, guint index)
{
  g_return_val_if_fail (index < self->items->len, (TierceSpan){ 0 });

  return g_array_index (self->items, TierceSpan, index);
}

guint
tierce_spans_search (const TierceSpans *self, gint64 position)
{
  guint low = 0;

  for (guint high = self->items->len; low < high;)
    {
      const guint middle = low + (high - low) / 2;

      if (tierce_spans_get (self, middle).end > position)
        high = middle;
      else
        low = middle + 1;
    }
  return low;
}

static gboolean
starts_before (const TierceSpans *self, guint index, gint64 position)
{
  return index < self->items->len && tierce_spans_get (self, index).start < position;
}

gboolean
tierce_spans_overlap (const TierceSpans *self, TierceSpan span)
{
  return starts_before (self, tierce_spans_search (self, span.start), span.end);
}

gint64
tierce_spans_measure (const TierceSpans *self, TierceSpan span)
{
  gint64 n_frames = 0;

  for (guint i = tierce_spans_search (self, span.start); starts_before (self, i, span.end); i++)
    n_frames += tierce_span_length (tierce_span_intersect (tierce_spans_get (self, i), span));
  return n_frames;
}

TierceSpans *
tierce_spans_invert (const TierceSpans *self, TierceSpan whole)
{
  TierceSpans *gaps = tierce_spans_new ();

  tierce_spans_add (gaps, whole);
  for (guint i = 0; i < self->items->len; i++)
    tierce_spans_subtract (gaps, tierce_spans_get (self, i));
  return gaps;
}

static gboolean
covers (const TierceSpans *self, const TierceSpans *others)
{
  for (guint i = 0; i < others->items->len; i++)
    {
      const TierceSpan span = tierce_spans_get (others, i);

      if (tierce_spans_measure (self, span) != tierce_span_length (span))
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_spans_cover_same (const TierceSpans *a, const TierceSpans *b)
{
  return covers (a, b) && covers (b, a);
}

/* Removes the spans that overlap @reach, and widens @span to hold them. Returns their place. */
static guint
take_overlapping (TierceSpans *self, TierceSpan reach, TierceSpan *span)
{
  const guint first = tierce_spans_search (self, reach.start);
  guint last = first;

  while (starts_before (self, last, reach.end))
    last++;
  if (last > first)
    {
      span->start = MIN (span->start, tierce_spans_get (self, first).start);
      span->end = MAX (span->end, tierce_spans_get (self, last - 1).end);
      g_array_remove_range (self->items, first, last - first);
    }
  return first;
}

void
tierce_spans_add (TierceSpans *self, TierceSpan span)
{
  if (tierce_span_length (span) == 0)
    return;

  const guint index = take_overlapping (self, span, &span);

  g_array_insert_val (self->items, index, span);
}

void
tierce_spans_join (TierceSpans *self, TierceSpan span)
{
  if (tierce_span_length (span) == 0)
    return;

  const guint index = take_overlapping (self, (TierceSpan){ span.start - 1, span.end + 1 }, &span);

  g_array_insert_val (self->items, index, span);
}

void
tierce_spans_add_all (TierceSpans *self, const TierceSpans *others)
{
  for (guint i = 0; i < others->items->len; i++)
    tierce_spans_add (self, tierce_spans_get (others, i));
}

void
tierce_spans_subtract (TierceSpans *self, TierceSpan span)
{
  TierceSpan taken = span;

  take_overlapping (self, span, &taken);
  tierce_spans_add (self, (TierceSpan){ taken.start, span.start });
  tierce_spans_add (self, (TierceSpan){ span.end, taken.end });
}
