#include "ui/compare/chart-view.h"

#include <math.h>

#include "core/compare/chart.h"
#include "ui/compare/words.h"
#include "ui/widgets.h"

struct _TierceCompareChartView
{
  GtkBox parent_instance;
  TierceCompareSession *session;
  TierceComparison *comparison; /* NULL if there is nothing to draw. */
  GPtrArray *results;
  GtkWidget *area;
  GtkWidget *scrollbar;
  GtkAdjustment *groups; /* Which of the results are in sight. */
};

G_DEFINE_FINAL_TYPE (TierceCompareChartView, tierce_compare_chart_view, GTK_TYPE_BOX)

static TierceChart
get_chart (TierceCompareChartView *self)
{
  const TierceCompareChoice *choice = tierce_compare_session_get_choice (self->session);
  const GdkRGBA ink = tierce_widget_get_ink (self->area, 1.0f);

  return (TierceChart){
    .comparison = self->comparison,
    .results = self->results,
    .metric = tierce_compare_session_get_view (self->session)->metric,
    .ink = tierce_colour_blend (0x000000, 0xffffff, ink.green),
    .chosen = choice->result,
    .chosen_source = choice->source,
    .first = (guint) lround (gtk_adjustment_get_value (self->groups)),
    .count = (guint) gtk_adjustment_get_page_size (self->groups),
  };
}

static void
draw (GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer user_data)
{
  const TierceChart chart = get_chart (user_data);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (area), NULL);

  if (chart.comparison != NULL)
    tierce_chart_draw (&chart, &(TierceCanvas){ cairo, layout, (guint) width, (guint) height });
}

static void
fit_scrollbar (TierceCompareChartView *self)
{
  if (self->comparison == NULL)
    return;

  const TierceChart chart = get_chart (self);
  const guint n_fitting =
      tierce_chart_count_fitting (&chart, (guint) gtk_widget_get_width (self->area));

  gtk_adjustment_configure (self->groups, MIN (chart.first, self->results->len - n_fitting), 0.0,
                            self->results->len, 1.0, n_fitting, n_fitting);
  /* This may be during a layout, in which no widget can be hidden. */
  gtk_widget_set_opacity (self->scrollbar, n_fitting < self->results->len ? 1.0 : 0.0);
}

static void
update (TierceCompareChartView *self)
{
  const TierceStudy *study = tierce_compare_session_get_shown (self->session);

  g_clear_pointer (&self->results, g_ptr_array_unref);
  g_clear_pointer (&self->comparison, tierce_comparison_unref);
  if (study->comparison != NULL)
    {
      self->comparison = tierce_comparison_ref (study->comparison);
      self->results = tierce_study_sort (study, tierce_compare_session_get_view (self->session));
    }
  fit_scrollbar (self);
  gtk_widget_queue_draw (self->area);
}

static void
reveal_choice (TierceCompareChartView *self)
{
  guint index = 0;

  if (g_ptr_array_find (self->results, tierce_compare_session_get_choice (self->session)->result,
                        &index))
    gtk_adjustment_clamp_page (self->groups, index, index + 1.0);
}

static const TierceResult *
find_bar (TierceCompareChartView *self, double x, guint *source)
{
  const TierceChart chart = get_chart (self);

  return chart.comparison != NULL
             ? tierce_chart_find (&chart, (guint) gtk_widget_get_width (self->area), x, source)
             : NULL;
}

static void
click (TierceCompareChartView *self, int n_presses, double x)
{
  guint source = 0;
  const TierceResult *result = find_bar (self, x, &source);

  if (result != NULL && result->failure == NULL)
    tierce_compare_session_choose (self->session, result, source);
}

static void
follow_pointer (TierceCompareChartView *self, double x)
{
  const TierceMetric metric = tierce_compare_session_get_view (self->session)->metric;
  guint source = 0;
  const TierceResult *result = find_bar (self, x, &source);
  g_autofree char *hint =
      result != NULL ? tierce_result_describe_score (result, self->comparison, metric, source)
                     : g_strdup ("");

  tierce_workspace_set_hint (tierce_compare_session_get_workspace (self->session), hint);
}

static void
lose_pointer (TierceCompareChartView *self)
{
  follow_pointer (self, -1.0);
}

static gboolean
scroll (TierceCompareChartView *self, double dx, double dy)
{
  gtk_adjustment_set_value (self->groups, gtk_adjustment_get_value (self->groups) + dx + dy);
  return GDK_EVENT_STOP;
}

static void
tierce_compare_chart_view_finalize (GObject *object)
{
  TierceCompareChartView *self = TIERCE_COMPARE_CHART_VIEW (object);

  g_clear_pointer (&self->results, g_ptr_array_unref);
  g_clear_pointer (&self->comparison, tierce_comparison_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tierce_compare_chart_view_parent_class)->finalize (object);
}

static void
tierce_compare_chart_view_class_init (TierceCompareChartViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_compare_chart_view_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "compare-chart.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceCompareChartView, area);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareChartView, scrollbar);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareChartView, groups);
  gtk_widget_class_bind_template_callback (widget_class, fit_scrollbar);
  gtk_widget_class_bind_template_callback (widget_class, click);
  gtk_widget_class_bind_template_callback (widget_class, follow_pointer);
  gtk_widget_class_bind_template_callback (widget_class, lose_pointer);
  gtk_widget_class_bind_template_callback (widget_class, scroll);
}

static void
tierce_compare_chart_view_init (TierceCompareChartView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->area), draw, self, NULL);
  g_signal_connect_object (self->groups, "value-changed", G_CALLBACK (gtk_widget_queue_draw),
                           self->area, G_CONNECT_SWAPPED);
}

GtkWidget *
tierce_compare_chart_view_new (TierceCompareSession *session)
{
  TierceCompareChartView *self = g_object_new (TIERCE_TYPE_COMPARE_CHART_VIEW, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "chosen", G_CALLBACK (reveal_choice), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
