/* The base of the lanes that belong to one source. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_SOURCE_LANE (tierce_source_lane_get_type ())
G_DECLARE_DERIVABLE_TYPE (TierceSourceLane, tierce_source_lane, TIERCE, SOURCE_LANE, TierceLane)

struct _TierceSourceLaneClass
{
  TierceLaneClass parent_class;
};

/* What the project has for the lane's source, until it next changes. */
typedef struct
{
  guint id;
  const TierceSource *source; /* NULL if it has just been removed. */
  TierceColour colour;
  const TierceSeparation *separation; /* NULL unless the source has a stem... */
  guint stem;                         /* ...and this is its index there. */
} TierceSourceState;

gpointer tierce_source_lane_new (GType type, TierceWorkspace *workspace, guint id);
TierceSourceState tierce_source_lane_get_state (TierceSourceLane *self);
