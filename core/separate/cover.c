#include "core/separate/cover.h"

#include <float.h>

/* Lets a source that is alone in a band have it, even if its model is silent there. */
#define LEAST_SHARE 1e-6f

static gint64
measure (const TierceRegion *region, TierceSpan span)
{
  return tierce_spans_measure (tierce_region_get_spans (region), span);
}

gboolean
tierce_cover_exists (const TierceMarks *marks, TierceSpan span)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    if (measure (tierce_marks_get (marks, i)->paint, span) > 0
        || measure (tierce_marks_get (marks, i)->bands, span) > 0)
      return TRUE;
  return FALSE;
}

/* Adds to each of @values the part of its band that @region covers, on average over @n_frames. */
static void
add_region (const TierceRegion *region, TierceSpan span, gint64 n_frames, const TierceBands *bands,
            float *values)
{
  TierceRegionIter iter = tierce_region_overlapping (region, span);

  for (const TiercePatch *patch; (patch = tierce_region_iter_next (&iter)) != NULL;)
    {
      const double weight = (double) tierce_span_length (tierce_span_intersect (patch->span, span))
                            / (double) n_frames;
      const gsize last = tierce_bands_find (bands, patch->high_hz);

      for (gsize band = tierce_bands_find (bands, patch->low_hz); band <= last; band++)
        {
          const double centre_hz = tierce_bands_get_centre_hz (bands, band);
          const double reach_hz = 0.5 * tierce_bands_get_width_hz (bands, band);
          const double low_hz = MAX (centre_hz - reach_hz, 0.0);
          const double high_hz = centre_hz + reach_hz;
          const double covered_hz = MIN (high_hz, patch->high_hz) - MAX (low_hz, patch->low_hz);

          values[band] += (float) (weight * MAX (covered_hz, 0.0) / (high_hz - low_hz));
        }
    }
}

/* A source that is anywhere in @span may sound throughout it, as with plain marks. */
static void
find_allowed (const TierceSource *source, gboolean is_unmarked_free, TierceSpan span,
              const TierceBands *bands, float *allowed)
{
  const gint64 n_limited = measure (source->bands, span);
  const gboolean is_free = tierce_spans_measure (source->spans, span) > n_limited
                           || (is_unmarked_free && tierce_region_get_count (source->paint) > 0);

  add_region (source->bands, span, n_limited, bands, allowed);
  add_region (source->paint, span, measure (source->paint, span), bands, allowed);
  for (gsize band = 0; band < tierce_bands_get_count (bands); band++)
    allowed[band] = is_free ? 1.0f : MIN (allowed[band], 1.0f);
}

TierceMatrix *
tierce_cover_find_painted (const TierceMarks *marks, TierceSpan span, const TierceBands *bands)
{
  TierceMatrix *painted =
      tierce_matrix_new (tierce_marks_get_n_sources (marks), tierce_bands_get_count (bands));

  for (guint i = 0; i < painted->n_rows; i++)
    add_region (tierce_marks_get (marks, i)->paint, span, tierce_span_length (span), bands,
                tierce_matrix_row (painted, i));
  return painted;
}

TierceMatrix *
tierce_cover_find_allowed (const TierceMarks *marks, TierceSpan span, const TierceBands *bands)
{
  const gboolean is_paint_alone = tierce_marks_are_paint_alone (marks);
  TierceMatrix *allowed =
      tierce_matrix_new (tierce_marks_get_n_sources (marks), tierce_bands_get_count (bands));

  for (guint i = 0; i < allowed->n_rows; i++)
    find_allowed (tierce_marks_get (marks, i), is_paint_alone, span, bands,
                  tierce_matrix_row (allowed, i));
  return allowed;
}

void
tierce_cover_confine (const float *allowed, gsize n_sources, gsize n_bands, float *shares)
{
  for (gsize band = 0; band < n_bands; band++)
    {
      float total = FLT_MIN;
      float room = 0.0f;

      for (gsize i = band; i < n_sources * n_bands; i += n_bands)
        {
          shares[i] = (shares[i] + LEAST_SHARE) * allowed[i];
          total += shares[i];
          room += allowed[i];
        }
      for (gsize i = band; i < n_sources * n_bands; i += n_bands)
        shares[i] = shares[i] / total * MIN (room, 1.0f);
    }
}

void
tierce_cover_correct_shares (const TierceMarks *marks, TierceSpan span, const TierceBands *bands,
                             float *shares)
{
  if (!tierce_cover_exists (marks, span))
    return;

  g_autoptr (TierceMatrix) allowed = tierce_cover_find_allowed (marks, span, bands);

  tierce_cover_confine (allowed->values, allowed->n_rows, allowed->n_columns, shares);
}
