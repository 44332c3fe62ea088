/* One source's row of the structure matrix: its marks, with its stem's level inside them. */
#pragma once

#include "ui/separate/source-lane.h"

#define TIERCE_TYPE_MARK_LANE (tierce_mark_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceMarkLane, tierce_mark_lane, TIERCE, MARK_LANE, TierceSourceLane)
