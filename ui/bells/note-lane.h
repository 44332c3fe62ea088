/* The base of the lanes that show a score, and the two plain ones. */
#pragma once

#include "ui/bells/selection.h"
#include "ui/timeline/lane.h"

#define TIERCE_ROW_PIXELS 20
#define TIERCE_NOTE_COLOUR 0x3f9bf5
#define TIERCE_DOUBTFUL_COLOUR 0xff8f1f
#define TIERCE_CONFIRMED_COLOUR 0x2fcf9a

#define TIERCE_TYPE_NOTE_LANE (tierce_note_lane_get_type ())
G_DECLARE_DERIVABLE_TYPE (TierceNoteLane, tierce_note_lane, TIERCE, NOTE_LANE, TierceLane)

struct _TierceNoteLaneClass
{
  TierceLaneClass parent_class;
};

gpointer tierce_note_lane_new (GType type, TierceWorkspace *workspace,
                               TierceNoteSelection *selection, const char *accessible_name);
TierceNoteSelection *tierce_note_lane_get_selection (TierceNoteLane *self);

/* NULL before the first transcription. */
const TierceScore *tierce_note_lane_get_score (TierceNoteLane *self);

/* Rows share the lane's height, with the lowest bell at the bottom. */
double tierce_note_lane_get_row_height (TierceNoteLane *self);
double tierce_note_lane_get_row_top (TierceNoteLane *self, int row);
int tierce_note_lane_get_row_at (TierceNoteLane *self, double y);

/* Shades every other row, and that of the current bell. */
void tierce_note_lane_draw_rows (TierceNoteLane *self, GtkSnapshot *snapshot);

TierceColour tierce_note_get_colour (const TierceNote *note);

/* The names of the rows, with each bell's number of strikes. A click selects its notes. */
#define TIERCE_TYPE_BELL_NAMES (tierce_bell_names_get_type ())
G_DECLARE_FINAL_TYPE (TierceBellNames, tierce_bell_names, TIERCE, BELL_NAMES, TierceNoteLane)

/* Lies over the spectrogram, and marks each note on its bell's partials. */
#define TIERCE_TYPE_PARTIALS_LANE (tierce_partials_lane_get_type ())
G_DECLARE_FINAL_TYPE (TiercePartialsLane, tierce_partials_lane, TIERCE, PARTIALS_LANE,
                      TierceNoteLane)
