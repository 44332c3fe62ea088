/* The scales round the spectrogram: time, frequency and level. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_TIME_RULER (tierce_time_ruler_get_type ())
G_DECLARE_FINAL_TYPE (TierceTimeRuler, tierce_time_ruler, TIERCE, TIME_RULER, TierceLane)

#define TIERCE_TYPE_FREQUENCY_RULER (tierce_frequency_ruler_get_type ())
G_DECLARE_FINAL_TYPE (TierceFrequencyRuler, tierce_frequency_ruler, TIERCE, FREQUENCY_RULER,
                      TierceLane)

#define TIERCE_TYPE_COLOUR_BAR (tierce_colour_bar_get_type ())
G_DECLARE_FINAL_TYPE (TierceColourBar, tierce_colour_bar, TIERCE, COLOUR_BAR, TierceLane)
