/* The base of the lanes that belong to one source, or to one stem of the drums. */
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
  const TierceSource *source; /* NULL for a drum stem, or if it has just been removed. */
  TierceColour colour;
  const TierceSeparation *separation; /* NULL unless the source has a stem. */
  const TierceDrums *drums;           /* NULL but for a drum stem. */
  guint stem;                         /* Its index in the former, or its TierceDrumStem. */
} TierceSourceState;

gpointer tierce_source_lane_new (GType type, TierceWorkspace *workspace, guint id);
TierceSourceState tierce_source_lane_get_state (TierceSourceLane *self);

/* Above and below the level in a lane. */
#define TIERCE_LEVEL_MARGIN 5.0

#define TIERCE_TAG_HEIGHT 15.0

/* Adds one column of a stem's @level, relative to the mix's RMS, to the path. */
void tierce_outline_level (cairo_t *cairo, int x, double lane_height, float level);

/* Small black @text on a light @colour, cut to @room pixels wide. Returns: where it lies. */
graphene_rect_t tierce_draw_tag (GtkSnapshot *snapshot, GtkWidget *widget, TierceColour colour,
                                 const char *text, double x, double y, double room);

/* Pixels for tierce_texture_new(): a column for each of @values, with its first row at the bottom.
 */
guint32 *tierce_paint_activations (const TierceMatrix *values, TierceColour colour, gsize height);
