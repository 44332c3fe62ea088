#include "ui/timeline/region-keys.h"

#include "ui/timeline/lane.h"
#include "ui/widgets.h"

/* In parts of the view, so that zooming in gives finer steps. */
#define STEP 0.0125
#define FIRST_SIZE 0.1

/* What the selection lacks is made up: time from the playhead, a band from the view's middle. */
static TiercePatch
get_region (TierceViewport *viewport)
{
  const TierceView *view = tierce_viewport_get_view (viewport);
  const gint64 length = (gint64) (FIRST_SIZE * (double) tierce_span_length (view->visible)) + 1;
  TiercePatch region = tierce_viewport_get_region (viewport);

  if (tierce_span_length (region.span) == 0)
    region.span = tierce_span_shift_within ((TierceSpan){ 0, length }, view->playhead,
                                            tierce_viewport_get_whole (viewport));
  if (!tierce_patch_has_band (region))
    return tierce_patch_between (region.span,
                                 tierce_frequency_axis_get_hz (&view->axis, 0.5 - FIRST_SIZE / 2),
                                 tierce_frequency_axis_get_hz (&view->axis, 0.5 + FIRST_SIZE / 2));
  return region;
}

static void
step_in_time (GtkWidget *widget, const char *name, GVariant *direction)
{
  TierceViewport *viewport = tierce_lane_get_viewport (TIERCE_LANE (widget));
  const TierceSpan visible = tierce_viewport_get_view (viewport)->visible;
  const gint64 step = g_variant_get_int32 (direction)
                      * ((gint64) (STEP * (double) tierce_span_length (visible)) + 1);
  TiercePatch region = get_region (viewport);

  if (g_str_equal (name, "region.move"))
    region.span =
        tierce_span_shift_within (region.span, step, tierce_viewport_get_whole (viewport));
  else if (tierce_span_length (region.span) + step > 0)
    region.span.end += step;
  tierce_viewport_select_region (viewport, region);
  if (tierce_span_length (tierce_span_intersect (region.span, visible)) == 0)
    tierce_viewport_reveal (viewport, region.span.start);
}

static void
step_in_frequency (GtkWidget *widget, const char *name, GVariant *direction)
{
  TierceViewport *viewport = tierce_lane_get_viewport (TIERCE_LANE (widget));
  const TierceFrequencyAxis *axis = &tierce_viewport_get_view (viewport)->axis;
  const TiercePatch region = get_region (viewport);
  double low = tierce_frequency_axis_get_height (axis, region.low_hz);
  double high = tierce_frequency_axis_get_height (axis, region.high_hz);
  const gboolean moves = g_str_equal (name, "region.transpose");
  const double room = g_variant_get_int32 (direction) > 0 ? 1.0 - high
                      : moves                             ? low
                                                          : high - low - STEP / 2;
  const double step = g_variant_get_int32 (direction) * CLAMP (room, 0.0, STEP);

  low += moves ? step : 0.0;
  high += step;
  tierce_viewport_select_region (
      viewport, tierce_patch_between (region.span, tierce_frequency_axis_get_hz (axis, low),
                                      tierce_frequency_axis_get_hz (axis, high)));
}

void
tierce_region_keys_install (GtkWidgetClass *widget_class)
{
  static const struct
  {
    const char *name;
    GtkWidgetActionActivateFunc func;
    GdkModifierType modifiers;
    guint less_key;
    guint more_key;
  } actions[] = {
    { "region.move", step_in_time, 0, GDK_KEY_Left, GDK_KEY_Right },
    { "region.lengthen", step_in_time, GDK_SHIFT_MASK, GDK_KEY_Left, GDK_KEY_Right },
    { "region.transpose", step_in_frequency, 0, GDK_KEY_Down, GDK_KEY_Up },
    { "region.heighten", step_in_frequency, GDK_SHIFT_MASK, GDK_KEY_Down, GDK_KEY_Up },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      gtk_widget_class_install_action (widget_class, actions[i].name, "i", actions[i].func);
      tierce_widget_class_bind_keys (widget_class, actions[i].less_key, actions[i].more_key,
                                     GDK_CONTROL_MASK | actions[i].modifiers, actions[i].name);
    }
}
