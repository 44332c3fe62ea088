/* The level of a stem that came of extracting drums. It needs no marks, so it runs throughout. */
#pragma once

#include "ui/separate/source-lane.h"

#define TIERCE_TYPE_DRUM_LANE (tierce_drum_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceDrumLane, tierce_drum_lane, TIERCE, DRUM_LANE, TierceSourceLane)
