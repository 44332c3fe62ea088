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

typedef struct
{
  double fit;                                   /* The dot product of eq. 4. */
  guint n_partials;                             /* Those that lie within the spectrum. */
  double partial_bins[TIERCE_N_CLOCK_PARTIALS]; /* The first is the pitch. */
  float spectrum[];                             /* The vector b of eq. 5. */
} TiercePaperBell;

/* The bell that best describes @spectrum, whose @n_bins lie @step_cents apart and are not negative.
 * Its pitch is @pitch_bin, unless that is negative. Free it with g_free(). */
TiercePaperBell *tierce_paper_bell_fit (const float *spectrum, gsize n_bins, double step_cents,
                                        double pitch_bin);
