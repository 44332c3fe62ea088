#include "core/separate/marks.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

struct _TierceMarks
{
  guint n_sources;
  TierceSource sources[TIERCE_MAX_SOURCES];
};

TierceMarks *
tierce_marks_new (void)
{
  return g_new0 (TierceMarks, 1);
}

TierceMarks *
tierce_marks_copy (const TierceMarks *self)
{
  TierceMarks *copy = g_memdup2 (self, sizeof *self);

  for (guint i = 0; i < self->n_sources; i++)
    {
      copy->sources[i].name = g_strdup (self->sources[i].name);
      copy->sources[i].spans = tierce_spans_copy (self->sources[i].spans);
      tierce_region_ref (self->sources[i].bands);
      tierce_region_ref (self->sources[i].paint);
    }
  return copy;
}

void
tierce_marks_free (TierceMarks *self)
{
  while (self->n_sources > 0)
    tierce_marks_remove (self, self->n_sources - 1);
  g_free (self);
}

TierceSource *
tierce_marks_add (TierceMarks *self, guint id, const char *name, GError **error)
{
  if (self->n_sources == TIERCE_MAX_SOURCES)
    {
      tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("There can be no more than %d sources."),
                   TIERCE_MAX_SOURCES);
      return NULL;
    }
  self->sources[self->n_sources] = (TierceSource){ id, g_strdup (name), tierce_spans_new (),
                                                   tierce_region_new (), tierce_region_new () };
  return &self->sources[self->n_sources++];
}

TierceSource *
tierce_marks_ensure (TierceMarks *self, const char *name, GError **error)
{
  const int index = tierce_marks_find_name (self, name);
  guint id = 1;

  if (index >= 0)
    return &self->sources[index];
  for (guint i = 0; i < self->n_sources; i++)
    id = MAX (id, self->sources[i].id + 1);
  return tierce_marks_add (self, id, name, error);
}

void
tierce_marks_remove (TierceMarks *self, guint index)
{
  g_return_if_fail (index < self->n_sources);

  g_free (self->sources[index].name);
  tierce_spans_free (self->sources[index].spans);
  tierce_region_unref (self->sources[index].bands);
  tierce_region_unref (self->sources[index].paint);
  self->n_sources--;
  memmove (self->sources + index, self->sources + index + 1,
           (self->n_sources - index) * sizeof (TierceSource));
}

void
tierce_marks_take_names (TierceMarks *self, const TierceMarks *others)
{
  for (guint i = 0; others != NULL && i < self->n_sources; i++)
    {
      const int twin = tierce_marks_find (others, self->sources[i].id);

      if (twin >= 0)
        {
          g_free (self->sources[i].name);
          self->sources[i].name = g_strdup (others->sources[twin].name);
        }
    }
}

guint
tierce_marks_get_n_sources (const TierceMarks *self)
{
  return self->n_sources;
}

const TierceSource *
tierce_marks_get (const TierceMarks *self, guint index)
{
  g_assert (index < self->n_sources);

  return &self->sources[index];
}

TierceSource *
tierce_marks_edit (TierceMarks *self, guint index)
{
  return (TierceSource *) tierce_marks_get (self, index);
}

int
tierce_marks_find (const TierceMarks *self, guint id)
{
  for (guint i = 0; i < self->n_sources; i++)
    if (self->sources[i].id == id)
      return (int) i;
  return -1;
}

int
tierce_marks_find_name (const TierceMarks *self, const char *name)
{
  for (guint i = 0; i < self->n_sources; i++)
    if (g_str_equal (self->sources[i].name, name))
      return (int) i;
  return -1;
}

char *
tierce_marks_list_names (const TierceMarks *self)
{
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < self->n_sources; i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", self->sources[i].name);
  return g_string_free (names, FALSE);
}

gboolean
tierce_marks_have_guidance (const TierceMarks *self)
{
  for (const TierceSource *source = self->sources; source < self->sources + self->n_sources;
       source++)
    if (tierce_region_get_count (source->paint) > 0 || tierce_region_get_count (source->bands) > 0
        || tierce_hints_say_anything (source->hints))
      return TRUE;
  return FALSE;
}

gboolean
tierce_marks_are_paint_alone (const TierceMarks *self)
{
  guint n_painted = 0;

  for (guint i = 0; i < self->n_sources; i++)
    {
      if (tierce_spans_get_count (self->sources[i].spans) > 0)
        return FALSE;
      n_painted += tierce_region_get_count (self->sources[i].paint) > 0;
    }
  return n_painted > 1;
}

TierceSourceSet
tierce_marks_get_playing (const TierceMarks *self, TierceSpan span)
{
  const TierceSpan painted =
      tierce_marks_are_paint_alone (self) ? (TierceSpan){ 0, G_MAXINT64 } : span;
  TierceSourceSet playing = 0;

  for (guint i = 0; i < self->n_sources; i++)
    if (tierce_spans_overlap (self->sources[i].spans, span)
        || tierce_spans_overlap (tierce_region_get_spans (self->sources[i].paint), painted))
      playing |= 1u << i;
  return playing;
}

/* Calls @change on @result with the part within @whole of each of @spans. */
static void
change_within (TierceSpans *result, const TierceSpans *spans, TierceSpan whole,
               void (*change) (TierceSpans *, TierceSpan))
{
  for (guint i = tierce_spans_search (spans, whole.start);
       i < tierce_spans_get_count (spans) && tierce_spans_get (spans, i).start < whole.end; i++)
    change (result, tierce_span_intersect (tierce_spans_get (spans, i), whole));
}

TierceSpans *
tierce_marks_dup_reach (const TierceMarks *self, guint index, TierceReach reach, TierceSpan whole)
{
  const TierceSource *source = tierce_marks_get (self, index);
  TierceSpans *result = tierce_spans_new ();

  change_within (result, source->spans, whole, tierce_spans_add);
  if (tierce_region_get_count (source->paint) > 0 && tierce_marks_are_paint_alone (self))
    tierce_spans_add (result, whole);
  else if (reach == TIERCE_REACH_SOME_BAND)
    change_within (result, tierce_region_get_spans (source->paint), whole, tierce_spans_add);
  else
    change_within (result, tierce_region_get_spans (source->bands), whole, tierce_spans_subtract);
  return result;
}

TierceSpans *
tierce_marks_dup_gaps (const TierceMarks *self, TierceSpan whole)
{
  g_autoptr (TierceSpans) marked = tierce_spans_new ();

  for (guint i = 0; i < self->n_sources; i++)
    {
      g_autoptr (TierceSpans) own =
          tierce_marks_dup_reach (self, i, TIERCE_REACH_EVERY_BAND, whole);

      tierce_spans_add_all (marked, own);
    }
  return tierce_spans_invert (marked, whole);
}

gboolean
tierce_marks_have_same_sources (const TierceMarks *a, const TierceMarks *b)
{
  for (guint i = 0; i < a->n_sources; i++)
    if (tierce_marks_find (b, a->sources[i].id) != (int) i)
      return FALSE;
  return a->n_sources == b->n_sources;
}

static gboolean
say_the_same (const TierceSource *a, const TierceSource *b)
{
  return tierce_spans_cover_same (a->spans, b->spans) && tierce_region_equal (a->bands, b->bands)
         && tierce_region_equal (a->paint, b->paint) && tierce_hints_equal (a->hints, b->hints);
}

static gboolean
is_matched_by (const TierceMarks *self, const TierceMarks *other)
{
  for (const TierceSource *source = self->sources; source < self->sources + self->n_sources;
       source++)
    {
      const int twin = tierce_marks_find (other, source->id);

      if ((tierce_spans_get_count (source->spans) > 0
           || tierce_region_get_count (source->paint) > 0)
          && (twin < 0 || !say_the_same (source, &other->sources[twin])))
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_marks_equivalent (const TierceMarks *a, const TierceMarks *b)
{
  return is_matched_by (a, b) && is_matched_by (b, a);
}
