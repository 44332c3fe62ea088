#include "ui/timeline/region-bar.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

/* The bar moves to the bottom when the region reaches above this height, and not as far down. */
#define CLEAR_HEIGHT 0.75

struct _TierceRegionBar
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;

  AdwButtonContent *hear_content;
  GtkLabel *text;
};

G_DEFINE_FINAL_TYPE (TierceRegionBar, tierce_region_bar, GTK_TYPE_BOX)

static void
update (TierceRegionBar *self)
{
  TierceViewport *viewport = tierce_workspace_get_viewport (self->workspace);
  const TierceFrequencyAxis *axis = &tierce_viewport_get_view (viewport)->axis;
  const TiercePatch region = tierce_viewport_get_region (viewport);
  const gboolean is_heard =
      tierce_transport_is_hearing_region (tierce_workspace_get_transport (self->workspace));

  gtk_widget_set_visible (GTK_WIDGET (self), tierce_patch_has_band (region));
  if (!tierce_patch_has_band (region))
    return;

  g_autofree char *text = tierce_viewport_name_region (viewport, region);
  const double top = tierce_frequency_axis_get_height (axis, region.high_hz);
  const double bottom = tierce_frequency_axis_get_height (axis, region.low_hz);

  gtk_label_set_text (self->text, text);
  adw_button_content_set_icon_name (self->hear_content, is_heard ? "media-playback-stop-symbolic"
                                                                 : "media-playback-start-symbolic");
  gtk_widget_set_valign (GTK_WIDGET (self), top > CLEAR_HEIGHT && bottom > 1.0 - top
                                                ? GTK_ALIGN_END
                                                : GTK_ALIGN_START);
}

static void
hear (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceTransport *transport =
      tierce_workspace_get_transport (TIERCE_REGION_BAR (widget)->workspace);

  if (tierce_transport_is_hearing_region (transport))
    tierce_transport_stop (transport);
  else
    tierce_transport_hear_region (transport);
}

static void
tierce_region_bar_finalize (GObject *object)
{
  g_object_unref (TIERCE_REGION_BAR (object)->workspace);
  G_OBJECT_CLASS (tierce_region_bar_parent_class)->finalize (object);
}

static void
tierce_region_bar_class_init (TierceRegionBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_region_bar_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "region-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceRegionBar, hear_content);
  gtk_widget_class_bind_template_child (widget_class, TierceRegionBar, text);
  gtk_widget_class_install_action (widget_class, "region.hear", NULL, hear);
}

static void
tierce_region_bar_init (TierceRegionBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_region_bar_new (TierceWorkspace *workspace)
{
  TierceRegionBar *self = g_object_new (TIERCE_TYPE_REGION_BAR, NULL);
  TierceViewport *viewport = tierce_workspace_get_viewport (workspace);

  self->workspace = g_object_ref (workspace);
  g_signal_connect_object (viewport, "moved", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (viewport, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_workspace_get_transport (workspace), "toggled",
                           G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
