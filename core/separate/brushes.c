#include "core/separate/brushes.h"

#include <math.h>

/* A stroke is made of upright slices, about this many to the tip's width. */
#define SLICES_PER_TIP 10
/* The tip moves evenly in log(f + this), which reaches down to 0 Hz. */
#define OFFSET_HZ 20.0

typedef struct
{
  double position;
  double half_width;
  double height; /* In the logarithm. */
  double half_height;
} Tip;

static Tip
make_tip (const TierceDab *dab)
{
  const double low = log (MAX (dab->low_hz, 0.0f) + OFFSET_HZ);
  const double high = log (MAX (dab->high_hz, 0.0f) + OFFSET_HZ);

  return (Tip){ 0.5 * (double) (dab->span.start + dab->span.end),
                MAX (0.5 * (double) tierce_span_length (dab->span), 1.0), 0.5 * (low + high),
                0.5 * (high - low) };
}

static Tip
blend_tips (const Tip *a, const Tip *b, double part)
{
  return (Tip){ a->position + part * (b->position - a->position),
                a->half_width + part * (b->half_width - a->half_width),
                a->height + part * (b->height - a->height),
                a->half_height + part * (b->half_height - a->half_height) };
}

static float
to_hz (double height)
{
  return (float) CLAMP (exp (height) - OFFSET_HZ, 0.0, TIERCE_TOP_HZ);
}

/* Widens the @slices that @tip reaches. They are equally long, and follow one another. */
static void
stamp (const Tip *tip, TiercePatch *slices, gint64 n_slices)
{
  const double width = (double) tierce_span_length (slices->span);
  const double centre = (tip->position - (double) slices->span.start) / width;
  const double radius = tip->half_width / width;

  for (gint64 i = MAX ((gint64) (centre - radius), 0);
       i < MIN ((gint64) (centre + radius) + 1, n_slices); i++)
    {
      const double distance = ((double) i + 0.5 - centre) / radius;

      if (fabs (distance) < 1.0)
        {
          const double reach = tip->half_height * sqrt (1.0 - distance * distance);

          slices[i].low_hz = MIN (slices[i].low_hz, to_hz (tip->height - reach));
          slices[i].high_hz = MAX (slices[i].high_hz, to_hz (tip->height + reach));
        }
    }
}

/* A straight move covers a convex shape, and so one band in each slice. */
static void
add_move (GArray *patches, const TierceDab *from, const TierceDab *to, gint64 width,
          TierceSpan whole)
{
  const TierceSpan span =
      tierce_span_intersect (whole, (TierceSpan){ MIN (from->span.start, to->span.start),
                                                  MAX (from->span.end, to->span.end) });
  const gint64 first = span.start / width;
  const gint64 n_slices = (span.end + width - 1) / width - first;
  const Tip tips[] = { make_tip (from), make_tip (to) };
  const int n_steps = (int) (fabs (tips[1].position - tips[0].position) / (double) width) + 1;

  if (tierce_span_length (span) == 0)
    return;

  g_autofree TiercePatch *slices = g_new0 (TiercePatch, n_slices);

  for (gint64 i = 0; i < n_slices; i++)
    slices[i] = (TiercePatch){ { (first + i) * width, (first + i + 1) * width }, TIERCE_TOP_HZ };
  for (int step = 0; step <= n_steps; step++)
    {
      const Tip tip = blend_tips (&tips[0], &tips[1], (double) step / n_steps);

      stamp (&tip, slices, n_slices);
    }
  for (gint64 i = 0; i < n_slices; i++)
    {
      slices[i].span = tierce_span_intersect (slices[i].span, whole);
      if (!tierce_patch_is_empty (slices[i]))
        g_array_append_val (patches, slices[i]);
    }
}

GArray *
tierce_brush_sweep (const TierceDab *dabs, gsize count, TierceSpan whole)
{
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (TiercePatch));
  const gint64 finest = count > 0 ? tierce_span_length (dabs->span) / SLICES_PER_TIP : 0;
  /* A power of two, so that strokes over one another share their slices. */
  const gint64 width = (gint64) 1 << (g_bit_storage ((gulong) MAX (finest, 1)) - 1);

  for (gsize i = 0; i < count; i++)
    add_move (patches, &dabs[MAX (i, 1) - 1], &dabs[i], width, whole);
  return patches;
}
