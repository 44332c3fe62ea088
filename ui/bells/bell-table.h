/* The bells as a table, in which they are renamed, retuned, merged and deleted. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_BELL_TABLE (tierce_bell_table_get_type ())
G_DECLARE_FINAL_TYPE (TierceBellTable, tierce_bell_table, TIERCE, BELL_TABLE, GtkGrid)

GtkWidget *tierce_bell_table_new (TierceWorkspace *workspace);
