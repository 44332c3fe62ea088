/* What span-editor.c, which draws, shares with the files that take the pointer and the keys. */
#pragma once

#include "ui/timeline/span-editor.h"

typedef enum
{
  TIERCE_GESTURE_NONE,
  TIERCE_GESTURE_DRAW,
  TIERCE_GESTURE_ERASE,
  TIERCE_GESTURE_MOVE,
  TIERCE_GESTURE_RESIZE,
  TIERCE_GESTURE_LISTEN,
} TierceGesture;

typedef struct
{
  TierceLane *lane;
  const TierceSpanOwner *owner;
  TierceSpan selected; /* A mark, if the lane still has one just there. */

  /* A gesture shows as it goes on, and becomes one edit when it ends. */
  TierceGesture gesture;
  TierceSpan pending; /* Empty until the pointer has really moved. */
  gint64 anchor;      /* The end that stays, or the place that was grabbed. */

  gint64 menu_position;
} TierceSpanEditor;

/* span-editor.c */

TierceSpanEditor *tierce_span_editor_get (gpointer lane);

/* The mark that holds @position, and the selected one. Either is empty if there is none. */
TierceSpan tierce_span_editor_find (TierceSpanEditor *self, gint64 position);
TierceSpan tierce_span_editor_get_selected (TierceSpanEditor *self);
void tierce_span_editor_select (TierceSpanEditor *self, TierceSpan mark);

/* As in "0:01.50 to 0:07.25". */
char *tierce_span_editor_name_span (TierceSpanEditor *self, TierceSpan span);

/* Replaces the mark @from by @to, or adds @to if @from is empty, and selects the result. */
void tierce_span_editor_put (TierceSpanEditor *self, TierceSpan from, TierceSpan to);

/* span-pointer.c */

void tierce_span_editor_add_pointer_input (TierceSpanEditor *self);
char *tierce_span_editor_describe (TierceLane *lane, double x, double y);

/* span-actions.c */

void tierce_span_editor_install_actions (GtkWidgetClass *widget_class);
void tierce_span_editor_show_menu (TierceSpanEditor *self, gint64 position);
