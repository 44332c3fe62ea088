/* Where the partials of a clock bell lie: section 2.1 of Marolt and Lefeber. */
#pragma once

#include <glib.h>

#define TIERCE_N_CLOCK_PARTIALS 6

typedef struct
{
  double cents; /* Above the pitch, on average. */
  double deviation_cents;
  double db; /* Against the bell's strongest partial, on average. */
} TierceClockPartial;

/* Their Table 1. */
extern const TierceClockPartial tierce_clock_partials[TIERCE_N_CLOCK_PARTIALS];

/* The cents above the pitch of partial @index, in a bell whose partials all lie @stretch standard
 * deviations from their means. These lines stand for the paper's unpublished regression. */
double tierce_clock_partial_cents (guint index, double stretch);
