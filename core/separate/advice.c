#include "core/separate/advice.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

/* A difference shorter than this is a slip of the hand, and too little to learn from. */
#define MIN_EVIDENCE_SECONDS 0.3

/* How many frames @a covers that @b does not. */
static gint64
measure_without (const TierceSpans *a, const TierceSpans *b)
{
  gint64 n_frames = 0;

  for (guint i = 0; i < tierce_spans_get_count (a); i++)
    {
      const TierceSpan span = tierce_spans_get (a, i);

      n_frames += tierce_span_length (span) - tierce_spans_measure (b, span);
    }
  return n_frames;
}

/* Returns the sources that have marks. */
static TierceSourceSet
advise_on_empty (const TierceMarks *marks, TierceSpan whole, GPtrArray *advice)
{
  const TierceSourceSet marked = tierce_marks_get_playing (marks, whole);

  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    if (!tierce_source_set_has (marked, i))
      tierce_warn (advice,
                   _ ("“%s” has no marks, so its stem will be silent. Mark where it plays."),
                   tierce_marks_get (marks, i)->name);
  return marked;
}

/* Paint or a band tells a source from the others, whatever its marks are. */
static gboolean
is_guided (const TierceSource *source)
{
  return tierce_region_get_count (source->paint) > 0 || tierce_region_get_count (source->bands) > 0;
}

/* Returns the sources that have a twin. Each is reported with the first of its twins only. */
static TierceSourceSet
advise_on_twins (const TierceMarks *marks, TierceSourceSet marked, gint64 min_frames,
                 GPtrArray *advice)
{
  TierceSourceSet twins = 0;

  for (guint j = 0; j < tierce_marks_get_n_sources (marks); j++)
    for (guint i = 0; i < j && !tierce_source_set_has (twins, j); i++)
      {
        const TierceSource *a = tierce_marks_get (marks, i);
        const TierceSource *b = tierce_marks_get (marks, j);
        const TierceSourceSet pair = 1u << i | 1u << j;

        if ((marked & pair) != pair || is_guided (a) || is_guided (b)
            || !tierce_hints_equal (a->hints, b->hints)
            || MAX (measure_without (a->spans, b->spans), measure_without (b->spans, a->spans))
                   >= min_frames)
          continue;
        twins |= pair;
        tierce_warn (advice,
                     _ ("“%s” and “%s” have the same marks, so nothing tells them apart. Find a "
                        "passage where one plays without the other, and mark only that one there."),
                     a->name, b->name);
      }
  return twins;
}

GPtrArray *
tierce_marks_advise (const TierceMarks *marks, gint64 n_frames, guint rate)
{
  const TierceSpan whole = { 0, n_frames };
  const gint64 min_frames = (gint64) (MIN_EVIDENCE_SECONDS * rate);
  GPtrArray *advice = tierce_warnings_new ();
  const TierceSourceSet marked = advise_on_empty (marks, whole, advice);
  const TierceSourceSet twins = advise_on_twins (marks, marked, min_frames, advice);
  g_autoptr (TierceSpans) gaps = tierce_marks_dup_gaps (marks, whole);
  g_autoptr (TierceSpans) anyone = tierce_spans_invert (gaps, whole);

  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      const TierceSource *source = tierce_marks_get (marks, i);

      if (!tierce_source_set_has (marked & ~twins, i))
        continue;
      if (tierce_marks_get_n_sources (marks) == 1)
        tierce_warn (advice,
                     _ ("“%s” is the only source, so it gets all the sound in its marks. Add a "
                        "source for whatever plays along with it."),
                     source->name);
      else if (marked != 1u << i && !is_guided (source)
               && measure_without (anyone, source->spans) < min_frames)
        tierce_warn (
            advice,
            _ ("“%s” never rests while the others play, so it may keep some of their sound. If it "
               "pauses anywhere, even for a second, leave a gap in its marks there."),
            source->name);
    }
  return advice;
}
