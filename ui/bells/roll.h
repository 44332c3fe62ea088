/* The notes, on a row for each bell. Its keys call the actions of actions.h. */
#pragma once

#include "ui/bells/note-lane.h"

#define TIERCE_TYPE_ROLL (tierce_roll_get_type ())
G_DECLARE_FINAL_TYPE (TierceRoll, tierce_roll, TIERCE, ROLL, TierceNoteLane)

/* As in "0:12.34 · A4 +8 · 45 % sure". */
char *tierce_note_describe (const TierceScore *score, const TierceNote *note);

/* The keys that go from note to note. The page needs them as well as the roll, whose scrolled
 * window would take them first. */
void tierce_roll_bind_steps (GtkWidgetClass *widget_class);
