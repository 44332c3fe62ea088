/* What the lanes of components share: which of them are in sight and in what order, which one the
 * keys act on, and the ways of lighting them up. What is lit is kept in the view.
 *
 * It emits "changed" whenever any of that may differ. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_PICKER (tierce_picker_get_type ())
G_DECLARE_FINAL_TYPE (TiercePicker, tierce_picker, TIERCE, PICKER, GObject)

typedef enum
{
  TIERCE_PICK_ONLY,
  TIERCE_PICK_TOGGLE,
  TIERCE_PICK_RANGE, /* All from the last one that was picked otherwise. */
  TIERCE_PICK_PASS,  /* Only the cursor moves. */
} TiercePick;

TiercePicker *tierce_picker_new (TierceWorkspace *workspace);
TierceWorkspace *tierce_picker_get_workspace (TiercePicker *self);

/* Both are good until the next change. The scene has the rows that are in sight. */
const TierceExploration *tierce_picker_get_exploration (TiercePicker *self);
const TierceFactorScene *tierce_picker_get_scene (TiercePicker *self);

const TierceExploreView *tierce_picker_get_view (TiercePicker *self);
void tierce_picker_set_view (TiercePicker *self, const TierceExploreView *view);

/* Scrolls the rows. With tall rows, as many show as fit into @pixels. */
GtkAdjustment *tierce_picker_get_adjustment (TiercePicker *self);
void tierce_picker_set_room (TiercePicker *self, int pixels);

/* A row is a place in the order. The cursor is a row, or -1. */
guint tierce_picker_get_component (TiercePicker *self, guint row);
int tierce_picker_get_cursor (TiercePicker *self);

void tierce_picker_pick (TiercePicker *self, guint row, TiercePick pick);

/* Lights @components and no others, and brings the loudest of them into sight. */
void tierce_picker_light (TiercePicker *self, const TierceComponentSet *components);

/* Plays a moment of what is lit, alone. If the recording is playing, it goes on with them. */
void tierce_picker_hear (TiercePicker *self);

/* A sentence or so about one component, and about all that are lit. */
char *tierce_picker_describe (TiercePicker *self, guint component);
char *tierce_picker_describe_lit (TiercePicker *self);

/* The groups that the lit components can be moved to. */
void tierce_picker_fill_move_menu (TiercePicker *self, GMenu *menu);
