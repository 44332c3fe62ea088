/* The results as a table, whose headings sort it and whose scores choose a stem. */
#pragma once

#include "ui/compare/session.h"

#define TIERCE_TYPE_COMPARE_TABLE (tierce_compare_table_get_type ())
G_DECLARE_FINAL_TYPE (TierceCompareTable, tierce_compare_table, TIERCE, COMPARE_TABLE, GtkBox)

GtkWidget *tierce_compare_table_new (TierceCompareSession *session);
