/* Rectangles of a spectrogram. */
#pragma once

#include "core/base/spans.h"

/* The top of a band that is open upwards: half of the highest rate. */
#define TIERCE_TOP_HZ 384000.0f

/* A rectangle, with frequencies from 0 to TIERCE_TOP_HZ. */
typedef struct
{
  TierceSpan span;
  float low_hz;
  float high_hz;
} TiercePatch;

static inline gboolean
tierce_patch_is_empty (TiercePatch patch)
{
  return patch.span.end <= patch.span.start || patch.high_hz <= patch.low_hz;
}

static inline gboolean
tierce_patch_equal (TiercePatch a, TiercePatch b)
{
  return tierce_span_equal (a.span, b.span) && a.low_hz == b.low_hz && a.high_hz == b.high_hz;
}

static inline TiercePatch
tierce_patch_intersect (TiercePatch a, TiercePatch b)
{
  return (TiercePatch){ tierce_span_intersect (a.span, b.span), MAX (a.low_hz, b.low_hz),
                        MIN (a.high_hz, b.high_hz) };
}

/* Every frequency during @span. */
static inline TiercePatch
tierce_patch_over (TierceSpan span)
{
  return (TiercePatch){ span, 0.0f, TIERCE_TOP_HZ };
}

/* From the lower of two frequencies to the higher, during @span. */
static inline TiercePatch
tierce_patch_between (TierceSpan span, double a_hz, double b_hz)
{
  return (TiercePatch){ span, (float) MIN (a_hz, b_hz), (float) MAX (a_hz, b_hz) };
}

/* Whether it is not empty, and leaves some frequencies out. */
static inline gboolean
tierce_patch_has_band (TiercePatch patch)
{
  return !tierce_patch_is_empty (patch)
         && !tierce_patch_equal (patch, tierce_patch_over (patch.span));
}
