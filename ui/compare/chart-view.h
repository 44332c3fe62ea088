/* The results as a bar chart, in the order of the table. */
#pragma once

#include "ui/compare/session.h"

#define TIERCE_TYPE_COMPARE_CHART_VIEW (tierce_compare_chart_view_get_type ())
G_DECLARE_FINAL_TYPE (TierceCompareChartView, tierce_compare_chart_view, TIERCE, COMPARE_CHART_VIEW,
                      GtkBox)

GtkWidget *tierce_compare_chart_view_new (TierceCompareSession *session);
