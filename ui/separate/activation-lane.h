/* One source's activations over time. Where the structure holds them at zero, it is hatched. */
#pragma once

#include "ui/separate/source-lane.h"

#define TIERCE_TYPE_ACTIVATION_LANE (tierce_activation_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceActivationLane, tierce_activation_lane, TIERCE, ACTIVATION_LANE,
                      TierceSourceLane)
