/* Stops, couplers and swell boxes: one guess at what is sounding. */
#pragma once

#include "core/organ/organ.h"

#define TIERCE_STOP_SET_WORDS ((TIERCE_MAX_STOPS + 63) / 64)

#define TIERCE_N_CLOSURES 5

typedef struct
{
  guint64 stops[TIERCE_STOP_SET_WORDS];
  guint64 couplers;                      /* See tierce_coupler(). */
  guint8 closures[TIERCE_MAX_DIVISIONS]; /* Of the swell boxes, from 0 for open. */
} TierceStopSet;

/* The bit that says that the keys of one division also play another. */
static inline guint64
tierce_coupler (guint keyboard, guint division)
{
  G_STATIC_ASSERT (TIERCE_MAX_DIVISIONS * TIERCE_MAX_DIVISIONS <= 64);

  return (guint64) 1 << (keyboard * TIERCE_MAX_DIVISIONS + division);
}

/* Whether the keys of @keyboard play @division. */
static inline gboolean
tierce_stop_set_links (const TierceStopSet *self, guint keyboard, guint division)
{
  return keyboard == division || (self->couplers & tierce_coupler (keyboard, division)) != 0;
}

static inline gboolean
tierce_stop_set_has (const TierceStopSet *self, guint stop)
{
  return (self->stops[stop / 64] >> (stop % 64) & 1) != 0;
}

static inline TierceStopSet
tierce_stop_set_toggle (TierceStopSet self, guint stop)
{
  self.stops[stop / 64] ^= (guint64) 1 << (stop % 64);
  return self;
}

static inline gboolean
tierce_stop_set_equal (const TierceStopSet *a, const TierceStopSet *b)
{
  return memcmp (a, b, sizeof *a) == 0;
}

/* How many stops of @among are in one of @a and @b, and not in the other. */
static inline guint
tierce_stop_set_count_changes (const TierceStopSet *a, const TierceStopSet *b,
                               const TierceStopSet *among)
{
  guint count = 0;

  for (int i = 0; i < TIERCE_STOP_SET_WORDS; i++)
    for (guint64 bits = (a->stops[i] ^ b->stops[i]) & among->stops[i]; bits != 0; bits &= bits - 1)
      count++;
  return count;
}

static inline guint
tierce_stop_set_count (const TierceStopSet *self, const TierceStopSet *among)
{
  return tierce_stop_set_count_changes (self, &(TierceStopSet){ 0 }, among);
}

/* @self, but with the stops of @among as they are in @other. */
static inline TierceStopSet
tierce_stop_set_replace (TierceStopSet self, const TierceStopSet *other, const TierceStopSet *among)
{
  for (int i = 0; i < TIERCE_STOP_SET_WORDS; i++)
    self.stops[i] = (self.stops[i] & ~among->stops[i]) | (other->stops[i] & among->stops[i]);
  return self;
}
