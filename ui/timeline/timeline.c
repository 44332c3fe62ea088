#include "ui/timeline/timeline.h"

#include <glib/gi18n.h>

#include "ui/timeline/overview.h"
#include "ui/timeline/region-bar.h"
#include "ui/timeline/rulers.h"
#include "ui/timeline/spectrogram-lane.h"
#include "ui/timeline/view-options.h"
#include "ui/widgets.h"

#define REGION_BAR_KEY "tierce-region-bar"

static GtkWidget *
make_side (TierceWorkspace *workspace)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (TIERCE_RESOURCES "zoom-buttons.ui");
  GtkWidget *side = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10);

  gtk_widget_set_size_request (side, TIERCE_HEADER_WIDTH, -1);
  gtk_widget_set_hexpand (side, FALSE);
  gtk_box_append (GTK_BOX (side), GTK_WIDGET (gtk_builder_get_object (builder, "buttons")));
  gtk_box_append (GTK_BOX (side),
                  tierce_lane_new (TIERCE_TYPE_COLOUR_BAR, workspace, _ ("Colour bar")));
  gtk_box_append (GTK_BOX (side),
                  tierce_lane_new (TIERCE_TYPE_FREQUENCY_RULER, workspace, _ ("Frequency axis")));
  return side;
}

GtkWidget *
tierce_timeline_new (TierceWorkspace *workspace, GtkWidget **spectrogram)
{
  GtkGrid *grid = GTK_GRID (gtk_grid_new ());
  GtkOverlay *overlay = GTK_OVERLAY (gtk_overlay_new ());
  GtkWidget *region_bar = tierce_region_bar_new (workspace);

  *spectrogram = tierce_lane_new (TIERCE_TYPE_SPECTROGRAM_LANE, workspace, _ ("Spectrogram"));
  gtk_grid_attach (grid, tierce_view_options_new (workspace), 0, 0, 1, 2);
  gtk_grid_attach (grid, make_side (workspace), 0, 2, 1, 1);
  gtk_grid_attach (grid, tierce_overview_new (workspace), 1, 0, 1, 1);
  gtk_grid_attach (grid, tierce_lane_new (TIERCE_TYPE_TIME_RULER, workspace, _ ("Time axis")), 1, 1,
                   1, 1);
  gtk_overlay_set_child (overlay, *spectrogram);
  gtk_overlay_add_overlay (overlay, region_bar);
  g_object_set_data (G_OBJECT (grid), REGION_BAR_KEY, region_bar);
  gtk_grid_attach (grid, GTK_WIDGET (overlay), 1, 2, 1, 1);
  return GTK_WIDGET (grid);
}

GtkBox *
tierce_timeline_get_region_bar (GtkWidget *timeline)
{
  return g_object_get_data (G_OBJECT (timeline), REGION_BAR_KEY);
}
