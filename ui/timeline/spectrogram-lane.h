/* The spectrogram of the visible span. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_SPECTROGRAM_LANE (tierce_spectrogram_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceSpectrogramLane, tierce_spectrogram_lane, TIERCE, SPECTROGRAM_LANE,
                      TierceLane)
