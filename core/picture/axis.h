/* Frequency and time axes: where a value lies, and where the ticks go. */
#pragma once

#include "core/base/text.h"

typedef enum
{
  TIERCE_SCALE_LOG,
  TIERCE_SCALE_LINEAR,
  TIERCE_SCALE_MEL,
} TierceScale;

extern const TierceChoice tierce_scales[];

typedef struct
{
  TierceScale scale;
  double low_hz;
  double high_hz;
} TierceFrequencyAxis;

/* All that @scale can show of a recording at @rate. */
TierceFrequencyAxis tierce_frequency_axis_whole (TierceScale scale, guint rate);
gboolean tierce_frequency_axis_equal (const TierceFrequencyAxis *a, const TierceFrequencyAxis *b);

/* A height is 0 at the axis's low end and 1 at its high end, and goes on beyond both. */
double tierce_frequency_axis_get_height (const TierceFrequencyAxis *self, double hz);
double tierce_frequency_axis_get_hz (const TierceFrequencyAxis *self, double height);

typedef struct
{
  double value;
  char label[16];
} TierceTick;

/* TierceTicks at round values. @min_gap is the least distance between two, as a part of the axis.
 */
GArray *tierce_frequency_ticks_new (const TierceFrequencyAxis *axis, double min_gap);
GArray *tierce_time_ticks_new (double start_seconds, double end_seconds, double min_gap);
GArray *tierce_level_ticks_new (double floor_db, double ceiling_db, double min_gap);
