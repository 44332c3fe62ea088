/* How the cost of a decomposition fell, iteration by iteration. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_COST_LANE (tierce_cost_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceCostLane, tierce_cost_lane, TIERCE, COST_LANE, TierceLane)
