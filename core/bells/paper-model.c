#include "core/bells/paper-model.h"

const TierceClockPartial tierce_clock_partials[TIERCE_N_CLOCK_PARTIALS] = {
  { 0.0, 0.0, -21.8 },     { 1485.0, 81.0, -11.4 },  { 2433.0, 111.0, -4.8 },
  { 3145.0, 124.0, -8.6 }, { 3719.0, 123.0, -13.0 }, { 4236.0, 91.0, -17.9 },
};

double
tierce_clock_partial_cents (guint index, double stretch)
{
  return tierce_clock_partials[index].cents
         + stretch * tierce_clock_partials[index].deviation_cents;
}
