#include "ui/explore/panel.h"

#include <glib/gi18n.h>

#include "core/audio/encode.h"
#include "core/project/explore-edits.h"
#include "ui/explore/group-row.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

#define USUAL_RANK 40

struct _TierceExplorePanel
{
  GtkBox parent_instance;
  TiercePicker *picker;
  TierceProject *project;
  guint n_rows; /* They are made as they are needed. */
  gboolean updating;

  GtkLabel *status;
  GtkWidget *grouping_box;
  GtkAdjustment *n_groups;
  GtkBox *rows;
  GtkWidget *group_buttons;
  GtkDropDown *method;
  GtkCheckButton *chooses_rank;
  GtkSpinButton *rank;
  GtkSpinButton *length;
  GtkSpinButton *iterations;
  GtkSpinButton *window;
  GtkSpinButton *seed;
  GtkDropDown *format;
  GtkWidget *export_button;
};

G_DEFINE_FINAL_TYPE (TierceExplorePanel, tierce_explore_panel, GTK_TYPE_BOX)

static char *
summarise (const TierceExploration *exploration)
{
  if (exploration->decomposition == NULL)
    return g_strdup (_ ("Press Decompose to take the recording apart into components, such as "
                        "single notes and drum hits. It needs no marks."));
  if (tierce_exploration_is_outdated (exploration))
    return g_strdup (_ ("The settings have changed. Press Decompose to use them."));
  if (exploration->grouping != NULL)
    return g_strdup (_ ("Click a group to hear it. Drag a component onto the group where it "
                        "belongs."));

  const guint rank = tierce_decomposition_get_rank (exploration->decomposition);

  return g_strdup_printf (ngettext ("%u component. Click it to hear it alone.",
                                    "%u components. Click one to hear it alone, or click the "
                                    "spectrogram to find those that sound there.",
                                    rank),
                          rank);
}

static void
update_settings (TierceExplorePanel *self, const TierceExploration *exploration)
{
  const TierceDecompositionSettings *settings = &exploration->settings;

  self->updating = TRUE;
  gtk_drop_down_set_selected (self->method, settings->method);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->method),
                               _ (tierce_factorisations[settings->method].label));
  gtk_check_button_set_active (self->chooses_rank, settings->rank == 0);
  /* An automatic rank is shown, as the place to start from. */
  if (settings->rank > 0)
    gtk_spin_button_set_value (self->rank, settings->rank);
  else if (exploration->decomposition != NULL)
    gtk_spin_button_set_value (self->rank,
                               tierce_decomposition_get_rank (exploration->decomposition));
  gtk_spin_button_set_value (self->length, settings->length);
  gtk_spin_button_set_value (self->iterations, settings->max_iterations);
  gtk_spin_button_set_value (self->window, settings->window_ms);
  gtk_spin_button_set_value (self->seed, settings->seed);
  gtk_widget_set_sensitive (GTK_WIDGET (self->length),
                            tierce_factorisation_is_convolutive (settings->method));
  self->updating = FALSE;
}

static void
update (TierceExplorePanel *self)
{
  const TierceExploration *exploration = tierce_picker_get_exploration (self->picker);
  g_autofree char *summary = summarise (exploration);

  gtk_label_set_text (self->status, summary);
  tierce_widget_set_outdated (GTK_WIDGET (self->status),
                              tierce_exploration_is_outdated (exploration));
  gtk_widget_set_visible (self->grouping_box, exploration->decomposition != NULL);
  gtk_widget_set_visible (self->group_buttons, exploration->grouping != NULL);
  gtk_widget_set_sensitive (self->export_button, exploration->decomposition != NULL);
  while (self->n_rows < tierce_exploration_get_n_groups (exploration))
    gtk_box_append (self->rows, tierce_group_row_new (self->picker, self->n_rows++));
  update_settings (self, exploration);
}

static void
take_settings (TierceExplorePanel *self)
{
  if (self->updating)
    return;

  const TierceDecompositionSettings settings = {
    .method = gtk_drop_down_get_selected (self->method),
    .rank = gtk_check_button_get_active (self->chooses_rank)
                ? 0
                : (guint) gtk_spin_button_get_value (self->rank),
    .length = (guint) gtk_spin_button_get_value (self->length),
    .max_iterations = (guint) gtk_spin_button_get_value (self->iterations),
    .window_ms = (guint) gtk_spin_button_get_value (self->window),
    .seed = (guint32) gtk_spin_button_get_value (self->seed),
  };

  tierce_edit_set_decomposition_settings (self->project, &settings);
}

/* Whoever gives a number no longer wants it chosen. */
static void
take_rank (TierceExplorePanel *self)
{
  if (!self->updating)
    gtk_check_button_set_active (self->chooses_rank, FALSE);
  take_settings (self);
}

static void
group (TierceExplorePanel *self)
{
  tierce_finish_typing (GTK_WIDGET (self));
  gtk_widget_activate_action (GTK_WIDGET (self), "explore.group", "i",
                              (int) gtk_adjustment_get_value (self->n_groups));
}

static void
tierce_explore_panel_dispose (GObject *object)
{
  TIERCE_EXPLORE_PANEL (object)->updating = TRUE;
  g_clear_object (&TIERCE_EXPLORE_PANEL (object)->picker);
  G_OBJECT_CLASS (tierce_explore_panel_parent_class)->dispose (object);
}

static void
tierce_explore_panel_class_init (TierceExplorePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_explore_panel_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "explore-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, status);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, grouping_box);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, n_groups);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, rows);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, group_buttons);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, method);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, chooses_rank);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, rank);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, length);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, iterations);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, window);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, seed);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, format);
  gtk_widget_class_bind_template_child (widget_class, TierceExplorePanel, export_button);
  gtk_widget_class_bind_template_callback (widget_class, take_settings);
  gtk_widget_class_bind_template_callback (widget_class, take_rank);
  gtk_widget_class_bind_template_callback (widget_class, group);
}

static void
set_range (GtkSpinButton *button, double least, double most, double step)
{
  gtk_spin_button_set_range (button, least, most);
  gtk_spin_button_set_increments (button, step, 10.0 * step);
  tierce_widget_ignore_wheel (GTK_WIDGET (button));
}

static void
tierce_explore_panel_init (TierceExplorePanel *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_drop_down_set_choices (self->method, tierce_factorisations);
  tierce_preferences_bind_choice ("stem-format", tierce_audio_formats, self->format);
  gtk_adjustment_set_upper (self->n_groups, TIERCE_MAX_GROUPS);
  set_range (self->rank, 1, TIERCE_MAX_DECOMPOSITION_RANK, 1);
  set_range (self->length, 1, TIERCE_MAX_PATTERN_LENGTH, 1);
  set_range (self->iterations, 1, TIERCE_MAX_DECOMPOSITION_ITERATIONS, 10);
  set_range (self->window, TIERCE_MIN_DECOMPOSITION_WINDOW_MS, TIERCE_MAX_DECOMPOSITION_WINDOW_MS,
             10);
  set_range (self->seed, 0, G_MAXUINT32, 1);
  gtk_spin_button_set_value (self->rank, USUAL_RANK);
}

GtkWidget *
tierce_explore_panel_new (TiercePicker *picker)
{
  TierceExplorePanel *self = g_object_new (TIERCE_TYPE_EXPLORE_PANEL, NULL);

  self->picker = g_object_ref (picker);
  self->project = tierce_workspace_get_project (tierce_picker_get_workspace (picker));
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
