/* What mark-lane.c, which draws, shares with the files that take the pointer and the keys. */
#pragma once

#include "core/project/edits.h"
#include "ui/separate/mark-lane.h"

typedef enum
{
  TIERCE_GESTURE_NONE,
  TIERCE_GESTURE_DRAW,
  TIERCE_GESTURE_ERASE,
  TIERCE_GESTURE_MOVE,
  TIERCE_GESTURE_RESIZE,
  TIERCE_GESTURE_LISTEN,
} TierceGesture;

struct _TierceMarkLane
{
  TierceSourceLane parent_instance;
  TierceSpan selected; /* A mark, if the source still has one just there. */

  /* A gesture shows as it goes on, and becomes one edit when it ends. */
  TierceGesture gesture;
  TierceSpan pending; /* Empty until the pointer has really moved. */
  gint64 anchor;      /* The end that stays, or the place that was grabbed. */

  GtkWidget *menu;
  gint64 menu_position;
};

/* mark-lane.c */

TierceProject *tierce_mark_lane_get_project (TierceMarkLane *self);
guint tierce_mark_lane_get_id (TierceMarkLane *self);

/* The mark that holds @position, and the selected one. Either is empty if there is none. */
TierceSpan tierce_mark_lane_find (TierceMarkLane *self, gint64 position);
TierceSpan tierce_mark_lane_get_selected (TierceMarkLane *self);
void tierce_mark_lane_select (TierceMarkLane *self, TierceSpan mark);

/* As in "0:01.50 to 0:07.25". */
char *tierce_mark_lane_name_span (TierceMarkLane *self, TierceSpan span);

/* Replaces the mark @from by @to, or adds @to if @from is empty, and selects the result. */
void tierce_mark_lane_put (TierceMarkLane *self, TierceSpan from, TierceSpan to);

/* mark-pointer.c */

void tierce_mark_lane_add_pointer_input (TierceMarkLane *self);
char *tierce_mark_lane_describe (TierceLane *lane, double x, double y);

/* mark-actions.c */

void tierce_mark_lane_install_actions (GtkWidgetClass *widget_class);
void tierce_mark_lane_show_menu (TierceMarkLane *self, gint64 position);
