/* Stretches of time, and ordered lists of them. */
#pragma once

#include <glib.h>

/* From @start up to, but without, @end; in audio frames unless a name says otherwise. */
typedef struct
{
  gint64 start;
  gint64 end;
} TierceSpan;

static inline gint64
tierce_span_length (TierceSpan span)
{
  return MAX (span.end - span.start, 0);
}

static inline gboolean
tierce_span_equal (TierceSpan a, TierceSpan b)
{
  return a.start == b.start && a.end == b.end;
}

static inline TierceSpan
tierce_span_intersect (TierceSpan a, TierceSpan b)
{
  return (TierceSpan){ MAX (a.start, b.start), MIN (a.end, b.end) };
}

/* The span from the earlier of two positions to the later. */
static inline TierceSpan
tierce_span_between (gint64 a, gint64 b)
{
  return (TierceSpan){ MIN (a, b), MAX (a, b) };
}

/* @span moved by @distance, or as far as it can go within @bounds. */
static inline TierceSpan
tierce_span_shift_within (TierceSpan span, gint64 distance, TierceSpan bounds)
{
  distance = MAX (MIN (distance, bounds.end - span.end), bounds.start - span.start);
  return (TierceSpan){ span.start + distance, span.end + distance };
}

/* Spans in order of time. None is empty and none overlaps another, but two may touch. */
typedef struct _TierceSpans TierceSpans;

TierceSpans *tierce_spans_new (void);
TierceSpans *tierce_spans_copy (const TierceSpans *self);
void tierce_spans_free (TierceSpans *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSpans, tierce_spans_free)

guint tierce_spans_get_count (const TierceSpans *self);
TierceSpan tierce_spans_get (const TierceSpans *self, guint index);

/* The index of the first span that ends after @position; the count if there is none. */
guint tierce_spans_search (const TierceSpans *self, gint64 position);

gboolean tierce_spans_overlap (const TierceSpans *self, TierceSpan span);

/* How many frames of @span the spans cover. */
gint64 tierce_spans_measure (const TierceSpans *self, TierceSpan span);

/* The parts of @whole that no span covers. */
TierceSpans *tierce_spans_invert (const TierceSpans *self, TierceSpan whole);

/* Whether both cover the same frames, however they are split. */
gboolean tierce_spans_cover_same (const TierceSpans *a, const TierceSpans *b);

/* Adds @span, which swallows those that it overlaps. An empty span adds nothing. */
void tierce_spans_add (TierceSpans *self, TierceSpan span);
void tierce_spans_add_all (TierceSpans *self, const TierceSpans *others);

/* The same, but it also swallows those that it touches. */
void tierce_spans_join (TierceSpans *self, TierceSpan span);

/* Takes the frames of @span out, cutting spans where it must. An empty span splits one in two. */
void tierce_spans_subtract (TierceSpans *self, TierceSpan span);
