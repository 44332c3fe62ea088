/* A row for each drum of a stem, with its activation and a pointer over each hit. */
#pragma once

#include "ui/separate/source-lane.h"

#define TIERCE_TYPE_HIT_LANE (tierce_hit_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceHitLane, tierce_hit_lane, TIERCE, HIT_LANE, TierceSourceLane)
