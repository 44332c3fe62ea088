/* One group in the panel: it lights up, takes dropped components, and is renamed or removed. */
#pragma once

#include "ui/explore/picker.h"

#define TIERCE_TYPE_GROUP_ROW (tierce_group_row_get_type ())
G_DECLARE_FINAL_TYPE (TierceGroupRow, tierce_group_row, TIERCE, GROUP_ROW, GtkBox)

/* The row is hidden while there is no group with that index. */
GtkWidget *tierce_group_row_new (TiercePicker *picker, guint group);
