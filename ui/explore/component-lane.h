/* The base of the lanes that show a strip for each component. It lets the user light components
 * up, hear them and drag them to a group, by pointer, keys and menu. */
#pragma once

#include "ui/explore/picker.h"
#include "ui/timeline/lane.h"

#define TIERCE_TYPE_COMPONENT_LANE (tierce_component_lane_get_type ())
G_DECLARE_DERIVABLE_TYPE (TierceComponentLane, tierce_component_lane, TIERCE, COMPONENT_LANE,
                          TierceLane)

struct _TierceComponentLaneClass
{
  TierceLaneClass parent_class;
  gboolean is_upright; /* The strips stand side by side, and do not lie one under another. */
};

/* @type is a subclass. */
gpointer tierce_component_lane_new (GType type, TiercePicker *picker, const char *accessible_name);

TiercePicker *tierce_component_lane_get_picker (gpointer self);

/* The workspace's scene, for the rows that are in sight. */
TierceScene tierce_component_lane_get_scene (gpointer self);

/* Where the strip of @row begins, in pixels from the top or from the left. */
double tierce_component_lane_get_edge (gpointer self, gint64 row);

/* Frames the cursor's strip. */
void tierce_component_lane_draw_cursor (gpointer self, GtkSnapshot *snapshot, GdkRGBA colour);

/* Takes the lit components when they are dropped. @dropped is connected to "drop", swapped. */
void tierce_widget_accept_components (GtkWidget *widget, GCallback dropped);
