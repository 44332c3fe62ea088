#include "core/organ/sections.h"

#define LONGEST_REST_SECONDS 6
/* No registration is meant to last for less; and changes so close together are one. */
#define MOMENT_SECONDS 1.5

static const TierceSpans *
get_sounding (const TierceRegistration *registration, guint stop)
{
  return tierce_registration_get_spans (registration, stop, TIERCE_SPANS_SOUNDING);
}

static TierceSpans *
find_drawn (const TierceRegistration *registration, guint stop, gint64 moment_frames)
{
  const TierceOrgan *organ = tierce_registration_get_organ (registration);
  const gint64 rest_frames =
      (gint64) LONGEST_REST_SECONDS * tierce_registration_get_rate (registration);
  const TierceSpans *sounding = get_sounding (registration, stop);
  g_autoptr (TierceSpans) playing =
      tierce_registration_dup_playing (registration, tierce_organ_get_division_of (organ, stop));
  TierceSpans *drawn = tierce_spans_new ();

  for (guint i = 0; i < tierce_spans_get_count (sounding);)
    {
      TierceSpan span = tierce_spans_get (sounding, i);

      while (++i < tierce_spans_get_count (sounding))
        {
          const TierceSpan gap = { span.end, tierce_spans_get (sounding, i).start };

          if (tierce_span_length (gap) > rest_frames
              || tierce_spans_measure (playing, gap) >= moment_frames)
            break;
          span.end = tierce_spans_get (sounding, i).end;
        }
      if (tierce_spans_measure (sounding, span) >= moment_frames)
        tierce_spans_add (drawn, span);
    }
  return drawn;
}

/* The first start or end of a span that is not before @position; G_MAXINT64 if there is none. */
static gint64
find_next_edge (const GPtrArray *drawn, gint64 position)
{
  gint64 edge = G_MAXINT64;

  for (guint stop = 0; stop < drawn->len; stop++)
    {
      const guint index = tierce_spans_search (drawn->pdata[stop], position - 1);

      if (index < tierce_spans_get_count (drawn->pdata[stop]))
        {
          const TierceSpan span = tierce_spans_get (drawn->pdata[stop], index);

          edge = MIN (edge, span.start >= position ? span.start : span.end);
        }
    }
  return edge;
}

static void
add_section (GArray *sections, const GPtrArray *drawn, TierceSpan span)
{
  TierceSection *last =
      sections->len > 0 ? &g_array_index (sections, TierceSection, sections->len - 1) : NULL;
  TierceSection section = { span };
  gboolean any = FALSE;

  for (guint stop = 0; stop < drawn->len; stop++)
    {
      section.drawn[stop] =
          2 * tierce_spans_measure (drawn->pdata[stop], span) > tierce_span_length (span);
      any |= section.drawn[stop];
    }
  if (last != NULL && last->span.end == span.start
      && memcmp (last->drawn, section.drawn, sizeof section.drawn) == 0)
    last->span.end = span.end;
  else if (any)
    g_array_append_val (sections, section);
}

GArray *
tierce_registration_list_sections (const TierceRegistration *registration)
{
  const guint n_stops = tierce_organ_get_n_stops (tierce_registration_get_organ (registration));
  const gint64 moment_frames =
      (gint64) (MOMENT_SECONDS * tierce_registration_get_rate (registration));
  g_autoptr (GPtrArray) drawn = g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_spans_free);
  GArray *sections = g_array_new (FALSE, FALSE, sizeof (TierceSection));

  for (guint stop = 0; stop < n_stops; stop++)
    g_ptr_array_add (drawn, find_drawn (registration, stop, moment_frames));
  for (gint64 start = find_next_edge (drawn, 0), end = 0; start != G_MAXINT64; start = end)
    if ((end = find_next_edge (drawn, start + moment_frames)) != G_MAXINT64)
      add_section (sections, drawn, (TierceSpan){ start, end });

  for (guint i = 0; i < sections->len; i++)
    for (guint stop = 0; stop < n_stops; stop++)
      {
        TierceSection *section = &g_array_index (sections, TierceSection, i);
        const TierceSpans *unsure =
            tierce_registration_get_spans (registration, stop, TIERCE_SPANS_UNSURE);

        section->unsure[stop] =
            section->drawn[stop]
            && 2 * tierce_spans_measure (unsure, section->span)
                   > tierce_spans_measure (get_sounding (registration, stop), section->span);
      }
  return sections;
}
