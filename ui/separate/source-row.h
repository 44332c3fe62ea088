/* One source: its name and mixer strip beside its marks, and its activations folded underneath.
 * A stem of the drums has the same, with its level in place of marks. */
#pragma once

#include "ui/separate/mark-lane.h"

/* The first sources each have a number key, and show it. */
#define TIERCE_N_NUMBER_KEYS 9

#define TIERCE_TYPE_SOURCE_ROW (tierce_source_row_get_type ())
G_DECLARE_FINAL_TYPE (TierceSourceRow, tierce_source_row, TIERCE, SOURCE_ROW, GtkGrid)

GtkWidget *tierce_source_row_new (TierceWorkspace *workspace, guint id);
guint tierce_source_row_get_id (TierceSourceRow *self);
TierceLane *tierce_source_row_get_lane (TierceSourceRow *self);
