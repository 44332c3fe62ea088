#pragma once

#include "ui/timeline/lane.h"

/* Gives @lane the controllers that its traits call for. */
void tierce_lane_add_input (TierceLane *lane);
