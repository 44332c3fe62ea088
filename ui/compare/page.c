#include <glib/gi18n.h>

#include "core/compare/report.h"
#include "ui/compare/chart-view.h"
#include "ui/compare/page-private.h"
#include "ui/compare/panel.h"
#include "ui/compare/table.h"
#include "ui/compare/words.h"
#include "ui/timeline/timeline.h"
#include "ui/widgets.h"

G_DEFINE_FINAL_TYPE (TierceComparePage, tierce_compare_page, GTK_TYPE_BOX)

static GtkWidget *
get_sound_button (TierceComparePage *self, TierceAuditionSound sound)
{
  GtkWidget *button = gtk_widget_get_first_child (self->sound_buttons);

  while (sound-- > 0)
    button = gtk_widget_get_next_sibling (button);
  return button;
}

static void
update_empty (TierceComparePage *self)
{
  const gboolean lacks_sources = tierce_compare_session_get_study (self->session)->n_sources < 2;

  adw_status_page_set_title (self->empty, tierce_compare_session_is_running (self->session)
                                              ? _ ("Comparing…")
                                              : _ ("Which Method Suits Your Material?"));
  adw_status_page_set_description (
      self->empty,
      lacks_sources ? _ (
          "Drop in two or more files, each with one instrument or voice of the same piece. Tierce "
          "mixes them, and scores how well each method takes the mix apart again.")
                    : _ ("Tierce mixes the sources, and scores how well each method takes the mix "
                         "apart again."));
  gtk_widget_set_visible (self->add_button, lacks_sources);
}

static void
update_choice (TierceComparePage *self, const TierceComparison *comparison, TierceMetric metric)
{
  const TierceCompareChoice *choice = tierce_compare_session_get_choice (self->session);
  g_autofree char *text = NULL;

  if (choice->result == NULL)
    text = g_strdup (_ ("Click a score to hear it"));
  else if (choice->is_ready || choice->problem != NULL)
    text = tierce_result_describe_score (choice->result, comparison, metric, choice->source);
  else
    text = g_strdup (_ ("Making the stem…"));
  gtk_label_set_text (self->choice_label, text);
  tierce_widget_set_css_class (GTK_WIDGET (self->choice_label), "dim-label", !choice->is_ready);
  gtk_widget_set_sensitive (self->sound_buttons, choice->result != NULL && choice->problem == NULL);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (get_sound_button (self, choice->sound)), TRUE);
}

static void
update_footer (TierceComparePage *self, const TierceStudy *shown, TierceMetric metric)
{
  const gboolean is_outdated = tierce_study_is_outdated (shown);
  const char *problem = tierce_compare_session_get_choice (self->session)->problem;
  g_autofree char *summary = tierce_comparison_summarise (shown->comparison);
  g_autofree char *text =
      is_outdated ? g_strdup_printf (
          _ ("Out of date: the sources or settings have changed since · %s"), summary)
                  /* Translators: what a metric minds, and the settings. */
                  : g_strdup_printf (_ ("%s · dB, higher is better · %s"),
                                     tierce_metric_describe (metric), summary);

  gtk_label_set_text (self->footer, problem != NULL ? problem : text);
  tierce_widget_set_css_class (GTK_WIDGET (self->footer), "advice", problem != NULL);
  tierce_widget_set_css_class (GTK_WIDGET (self->footer), "outdated", is_outdated);
}

static void
update (TierceComparePage *self)
{
  const TierceStudy *shown = tierce_compare_session_get_shown (self->session);
  const TierceMetric metric = tierce_compare_session_get_view (self->session)->metric;
  const gboolean has_results = shown->comparison != NULL;
  const gboolean had_results = gtk_stack_get_visible_child (self->lower) == self->results;
  const gboolean is_running = tierce_compare_session_is_running (self->session);

  self->updating = TRUE;
  if (has_results != had_results || (has_results && is_running && !self->was_running))
    gtk_stack_set_visible_child (self->upper,
                                 has_results ? GTK_WIDGET (self->chart_slot) : self->sound_slot);
  self->was_running = is_running;
  gtk_stack_set_visible_child (self->lower, has_results ? self->results : GTK_WIDGET (self->empty));
  gtk_widget_set_visible (self->toolbar, has_results);
  gtk_drop_down_set_selected (self->metric, metric);
  update_empty (self);
  update_choice (self, shown->comparison, metric);
  if (has_results)
    update_footer (self, shown, metric);
  tierce_compare_page_enable_actions (self);
  self->updating = FALSE;
}

static void
show_choice (TierceComparePage *self)
{
  gtk_stack_set_visible_child (self->upper, self->sound_slot);
  gtk_widget_grab_focus (GTK_WIDGET (self));
}

static void
take_sound (TierceComparePage *self, GtkWidget *button)
{
  for (TierceAuditionSound sound = 0; sound < TIERCE_N_AUDITION_SOUNDS; sound++)
    if (get_sound_button (self, sound) == button)
      tierce_compare_session_set_sound (self->session, sound);
}

static void
take_metric (TierceComparePage *self)
{
  if (self->updating)
    return;

  TierceStudyView view = *tierce_compare_session_get_view (self->session);

  view.metric = gtk_drop_down_get_selected (self->metric);
  tierce_compare_session_set_view (self->session, view);
}

static gboolean
tierce_compare_page_grab_focus (GtkWidget *widget)
{
  TierceComparePage *self = TIERCE_COMPARE_PAGE (widget);

  return gtk_widget_get_mapped (widget)
         && (gtk_widget_grab_focus (adw_bin_get_child (self->table_slot))
             || gtk_widget_grab_focus (self->spectrogram));
}

static void
tierce_compare_page_dispose (GObject *object)
{
  TIERCE_COMPARE_PAGE (object)->updating = TRUE;
  G_OBJECT_CLASS (tierce_compare_page_parent_class)->dispose (object);
}

static void
tierce_compare_page_finalize (GObject *object)
{
  g_object_unref (TIERCE_COMPARE_PAGE (object)->session);
  G_OBJECT_CLASS (tierce_compare_page_parent_class)->finalize (object);
}

static void
tierce_compare_page_class_init (TierceComparePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_compare_page_dispose;
  G_OBJECT_CLASS (klass)->finalize = tierce_compare_page_finalize;
  widget_class->grab_focus = tierce_compare_page_grab_focus;
  tierce_compare_page_install_actions (widget_class);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "compare-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, upper);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, sound_slot);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, chart_slot);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, toolbar);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, sound_buttons);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, choice_label);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, metric);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, lower);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, empty);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, add_button);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, results);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, table_slot);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePage, footer);
  gtk_widget_class_bind_template_callback (widget_class, take_sound);
  gtk_widget_class_bind_template_callback (widget_class, take_metric);
}

static void
tierce_compare_page_init (TierceComparePage *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_drop_down_set_choices (self->metric, tierce_metrics);
  tierce_compare_page_accept_drops (self);
}

GtkWidget *
tierce_compare_page_new (TierceWorkspace *workspace)
{
  TierceComparePage *self = g_object_new (TIERCE_TYPE_COMPARE_PAGE, NULL);
  TierceCompareSession *session = self->session = tierce_compare_session_new (workspace);

  self->workspace = workspace;
  self->form = tierce_compare_form_new (tierce_workspace_get_project (workspace));
  adw_bin_set_child (ADW_BIN (self->sound_slot),
                     tierce_timeline_new (workspace, &self->spectrogram));
  adw_bin_set_child (self->chart_slot, tierce_compare_chart_view_new (session));
  adw_bin_set_child (self->table_slot, tierce_compare_table_new (session));
  gtk_box_append (GTK_BOX (self), tierce_compare_panel_new (session, self->form));
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "chosen", G_CALLBACK (show_choice), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
