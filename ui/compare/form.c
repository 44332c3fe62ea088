#include "ui/compare/form.h"

#include <glib/gi18n.h>

#include "core/project/study-edits.h"
#include "ui/widgets.h"

struct _TierceCompareForm
{
  GtkBox parent_instance;
  TierceProject *project;
  TierceCompareSettings shown;
  gboolean updating;
  GtkCheckButton *ticks[TIERCE_N_ENTRANTS];

  GtkGrid *methods;
  GtkGrid *references;
  GtkExpander *advanced;
  GtkWidget *ranks;
  GtkWidget *lengths;
  GtkLabel *mistake;
  GtkSpinButton *iterations;
  GtkSpinButton *seeds;
  GtkSpinButton *seed;
  GtkDropDown *noise;
  GtkSpinButton *noise_level;
  GtkCheckButton *soft_masks;
};

G_DEFINE_FINAL_TYPE (TierceCompareForm, tierce_compare_form, GTK_TYPE_BOX)

static void
mark_mistake (TierceCompareForm *self, GtkWidget *entry, const GError *error)
{
  tierce_widget_set_css_class (entry, "error", error != NULL);
  if (error != NULL)
    gtk_label_set_text (self->mistake, error->message);
  gtk_widget_set_visible (GTK_WIDGET (self->mistake),
                          gtk_widget_has_css_class (self->ranks, "error")
                              || gtk_widget_has_css_class (self->lengths, "error"));
}

/* What is being typed stays, unless its own setting has changed. */
static void
show_sweep (TierceCompareForm *self, GtkWidget *entry, const TierceSweep *sweep,
            const TierceSweep *before)
{
  g_autofree char *text = tierce_sweep_format (sweep);

  if (memcmp (sweep, before, sizeof *sweep) == 0)
    return;
  gtk_editable_set_text (GTK_EDITABLE (entry), text);
  mark_mistake (self, entry, NULL);
}

static void
update (TierceCompareForm *self)
{
  const TierceCompareSettings *settings =
      &tierce_project_get_document (self->project)->study->settings;

  if (tierce_compare_settings_equal (settings, &self->shown))
    return;
  self->updating = TRUE;
  for (guint i = 0; i < TIERCE_N_ENTRANTS; i++)
    gtk_check_button_set_active (self->ticks[i], (settings->entrants >> i & 1) != 0);
  show_sweep (self, self->ranks, &settings->ranks, &self->shown.ranks);
  show_sweep (self, self->lengths, &settings->lengths, &self->shown.lengths);
  gtk_spin_button_set_value (self->iterations, settings->n_iterations);
  gtk_spin_button_set_value (self->seeds, settings->n_seeds);
  gtk_spin_button_set_value (self->seed, settings->seed);
  gtk_drop_down_set_selected (self->noise, settings->noise);
  gtk_spin_button_set_value (self->noise_level, settings->noise_db);
  gtk_widget_set_sensitive (GTK_WIDGET (self->noise_level), settings->noise != TIERCE_NOISE_NONE);
  gtk_check_button_set_active (self->soft_masks, settings->soft_masks);
  self->shown = *settings;
  self->updating = FALSE;
}

static void
take_settings (TierceCompareForm *self)
{
  TierceCompareSettings settings = self->shown;

  if (self->updating)
    return;
  settings.entrants = 0;
  for (guint i = 0; i < TIERCE_N_ENTRANTS; i++)
    settings.entrants |= (guint) gtk_check_button_get_active (self->ticks[i]) << i;
  settings.n_iterations = (guint) gtk_spin_button_get_value_as_int (self->iterations);
  settings.n_seeds = (guint) gtk_spin_button_get_value_as_int (self->seeds);
  settings.seed = (guint32) gtk_spin_button_get_value (self->seed);
  settings.noise = gtk_drop_down_get_selected (self->noise);
  settings.noise_db = gtk_spin_button_get_value (self->noise_level);
  settings.soft_masks = gtk_check_button_get_active (self->soft_masks);
  tierce_edit_set_compare_settings (self->project, &settings);
}

static void
read_sweep (TierceCompareForm *self, GtkWidget *entry, guint high, TierceSweep *sweep)
{
  g_autoptr (GError) error = NULL;

  tierce_sweep_parse (sweep, gtk_editable_get_text (GTK_EDITABLE (entry)), high,
                      entry == self->ranks, &error);
  mark_mistake (self, entry, error);
}

static void
take_sweeps (TierceCompareForm *self)
{
  TierceCompareSettings settings = self->shown;

  if (self->updating)
    return;
  read_sweep (self, self->ranks, TIERCE_MAX_COMPONENTS, &settings.ranks);
  read_sweep (self, self->lengths, TIERCE_MAX_PATTERN_LENGTH, &settings.lengths);
  tierce_edit_set_compare_settings (self->project, &settings);
}

gboolean
tierce_compare_form_submit (TierceCompareForm *self)
{
  tierce_finish_typing (GTK_WIDGET (self));
  take_sweeps (self);
  if (!gtk_widget_get_visible (GTK_WIDGET (self->mistake)))
    return TRUE;
  gtk_expander_set_expanded (self->advanced, TRUE);
  gtk_widget_grab_focus (gtk_widget_has_css_class (self->ranks, "error") ? self->ranks
                                                                         : self->lengths);
  return FALSE;
}

static void
scroll_to_end (gpointer user_data)
{
  g_autoptr (GtkAdjustment) adjustment = user_data;

  gtk_adjustment_set_value (adjustment, gtk_adjustment_get_upper (adjustment));
}

/* This is during a layout, which would miss the scrolling. */
static void
follow_growth (GtkAdjustment *adjustment)
{
  g_signal_handlers_disconnect_by_func (adjustment, follow_growth, NULL);
  g_idle_add_once (scroll_to_end, g_object_ref (adjustment));
}

/* It is last in the panel, and would unfold out of sight. */
static void
reveal_advanced (TierceCompareForm *self)
{
  GtkWidget *viewport = gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_VIEWPORT);

  if (gtk_expander_get_expanded (self->advanced))
    g_signal_connect (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)), "changed",
                      G_CALLBACK (follow_growth), NULL);
}

static void
add_tick (TierceCompareForm *self, TierceEntrant entrant)
{
  GtkWidget *tick = gtk_check_button_new_with_label (_ (tierce_entrants[entrant].label));
  const int index = (int) entrant;
  const int n_costs = TIERCE_FACTORISATION_CNMF_ED;

  /* Each NMF stands beside its convolutive twin. */
  if (index < 2 * n_costs)
    gtk_grid_attach (self->methods, tick, index / n_costs, index % n_costs, 1, 1);
  else if (tierce_entrant_is_factorisation (entrant))
    gtk_grid_attach (self->methods, tick, index % 2, index / 2, 1, 1);
  else
    gtk_grid_attach (self->references, tick, 0, index, 1, 1);
  gtk_widget_set_tooltip_text (tick, tierce_entrant_describe (entrant));
  g_signal_connect_swapped (tick, "toggled", G_CALLBACK (take_settings), self);
  self->ticks[entrant] = GTK_CHECK_BUTTON (tick);
}

static void
set_range (GtkSpinButton *button, double low, double high, double step)
{
  gtk_spin_button_set_range (button, low, high);
  gtk_spin_button_set_increments (button, step, 5.0 * step);
  tierce_widget_ignore_wheel (GTK_WIDGET (button));
}

static void
tierce_compare_form_dispose (GObject *object)
{
  TierceCompareForm *self = TIERCE_COMPARE_FORM (object);

  self->updating = TRUE;
  g_clear_object (&self->project);
  G_OBJECT_CLASS (tierce_compare_form_parent_class)->dispose (object);
}

static void
tierce_compare_form_class_init (TierceCompareFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_compare_form_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "compare-form.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, methods);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, references);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, advanced);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, ranks);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, lengths);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, mistake);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, iterations);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, seeds);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, seed);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, noise);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, noise_level);
  gtk_widget_class_bind_template_child (widget_class, TierceCompareForm, soft_masks);
  gtk_widget_class_bind_template_callback (widget_class, take_settings);
  gtk_widget_class_bind_template_callback (widget_class, take_sweeps);
  gtk_widget_class_bind_template_callback (widget_class, reveal_advanced);
}

static void
tierce_compare_form_init (TierceCompareForm *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (TierceEntrant entrant = 0; entrant < TIERCE_N_ENTRANTS; entrant++)
    add_tick (self, entrant);
  tierce_drop_down_set_choices (self->noise, tierce_noises);
  set_range (self->iterations, 1.0, TIERCE_MAX_COMPARE_ITERATIONS, 10.0);
  set_range (self->seeds, 1.0, TIERCE_MAX_SEEDS, 1.0);
  set_range (self->seed, 0.0, G_MAXUINT32, 1.0);
  set_range (self->noise_level, TIERCE_MIN_NOISE_DB, TIERCE_MAX_NOISE_DB, 1.0);
}

TierceCompareForm *
tierce_compare_form_new (TierceProject *project)
{
  TierceCompareForm *self = g_object_new (TIERCE_TYPE_COMPARE_FORM, NULL);

  self->project = g_object_ref (project);
  g_signal_connect_object (project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return self;
}
