/* The base of every strip of the timeline. It owns no data.
 *
 * It keeps what a subclass has drawn until the project or the view changes, puts the selection and
 * the playhead on top, and turns the wheel, pinches and the arrow keys into moves of the view. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_PLAYHEAD_COLOUR 0xff3b30

#define TIERCE_TYPE_LANE (tierce_lane_get_type ())
G_DECLARE_DERIVABLE_TYPE (TierceLane, tierce_lane, TIERCE, LANE, GtkWidget)

typedef enum
{
  TIERCE_LANE_TIME = 1 << 0,      /* It runs along the visible time. */
  TIERCE_LANE_FREQUENCY = 1 << 1, /* It runs along the visible frequencies. */
  TIERCE_LANE_SELECTS = 1 << 2,   /* A drag selects, and a click moves the playhead. */
  TIERCE_LANE_IN_LIST = 1 << 3,   /* The bare wheel is left to scroll the list that it is in. */
} TierceLaneTraits;

struct _TierceLaneClass
{
  GtkWidgetClass parent_class;
  TierceLaneTraits traits;

  void (*draw) (TierceLane *self, GtkSnapshot *snapshot, int width, int height);

  /* May be NULL. Returns: the text for the status bar while the pointer is here. */
  char *(*describe) (TierceLane *self, double x, double y);

  /* May be NULL. Draws over the selection and the playhead, and is not kept. */
  void (*draw_live) (TierceLane *self, GtkSnapshot *snapshot, int width, int height);

  /* May be NULL. After a click on a lane that selects. */
  void (*click) (TierceLane *self, double x, double y);
};

/* @type is a subclass. */
gpointer tierce_lane_new (GType type, TierceWorkspace *workspace, const char *accessible_name);

TierceWorkspace *tierce_lane_get_workspace (TierceLane *self);
TierceProject *tierce_lane_get_project (TierceLane *self);
TierceViewport *tierce_lane_get_viewport (TierceLane *self);
const TierceView *tierce_lane_get_view (TierceLane *self);

double tierce_lane_get_x (TierceLane *self, gint64 position);
gint64 tierce_lane_get_position (TierceLane *self, double x);

/* For a lane that runs along the frequencies. Neither goes far beyond the lane. */
double tierce_lane_get_y (TierceLane *self, double hz);
double tierce_lane_get_hz (TierceLane *self, double y);

/* The rectangle of @region, at least a pixel each way; with no band, the lane's whole height. */
graphene_rect_t tierce_lane_get_box (TierceLane *self, TiercePatch region);

/* Has the subclass draw again. */
void tierce_lane_invalidate (TierceLane *self);

void tierce_lane_show_menu (TierceLane *self, GMenuModel *items, const GdkRectangle *place);
