/* The notes of a pitched stem that came of extracting drums, as a piano roll. */
#pragma once

#include "ui/separate/source-lane.h"

#define TIERCE_TYPE_PITCH_LANE (tierce_pitch_lane_get_type ())
G_DECLARE_FINAL_TYPE (TiercePitchLane, tierce_pitch_lane, TIERCE, PITCH_LANE, TierceSourceLane)
