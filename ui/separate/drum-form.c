#include "ui/separate/drum-form.h"

#include <glib/gi18n.h>

#include "core/project/drum-edits.h"
#include "ui/widgets.h"

#define SPACING 6
#define NUMBER_CHARACTERS 5

struct _TierceDrumForm
{
  GtkBox parent_instance;
  TierceProject *project;
  gboolean updating;
  GtkDropDown *method;
  GtkSpinButton *seed;
  GPtrArray *controls; /* For each of tierce_drum_options, a switch or a spin button. */
};

G_DEFINE_FINAL_TYPE (TierceDrumForm, tierce_drum_form, GTK_TYPE_BOX)

static void
update (TierceDrumForm *self)
{
  const TierceDrumSettings *settings = &tierce_project_get_document (self->project)->drum_settings;

  self->updating = TRUE;
  gtk_drop_down_set_selected (self->method, settings->method);
  gtk_spin_button_set_value (self->seed, settings->seed);
  for (guint i = 0; i < self->controls->len; i++)
    {
      const TierceDrumOption *option = &tierce_drum_options[i];
      GtkWidget *control = self->controls->pdata[i];

      if (GTK_IS_SWITCH (control))
        gtk_switch_set_active (GTK_SWITCH (control), tierce_drum_settings_get (settings, option));
      else
        gtk_spin_button_set_value (GTK_SPIN_BUTTON (control),
                                   tierce_drum_settings_get (settings, option));
      gtk_widget_set_visible (gtk_widget_get_parent (control),
                              !option->is_paper_only
                                  || settings->method == TIERCE_DRUM_METHOD_PAPER);
    }
  self->updating = FALSE;
}

static void
take_controls (TierceDrumForm *self)
{
  if (self->updating)
    return;

  TierceDrumSettings settings = tierce_project_get_document (self->project)->drum_settings;

  settings.seed = (guint32) gtk_spin_button_get_value (self->seed);
  for (guint i = 0; i < self->controls->len; i++)
    {
      GtkWidget *control = self->controls->pdata[i];

      tierce_drum_settings_set (&settings, &tierce_drum_options[i],
                                GTK_IS_SWITCH (control)
                                    ? gtk_switch_get_active (GTK_SWITCH (control))
                                    : gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (control)));
    }
  if (settings.method != gtk_drop_down_get_selected (self->method))
    settings = tierce_drum_settings_default (gtk_drop_down_get_selected (self->method));
  tierce_edit_set_drum_settings (self->project, &settings);
}

static void
reset (TierceDrumForm *self)
{
  const TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);

  tierce_edit_set_drum_settings (self->project, &settings);
}

/* Returns: @control, which emits @signal when it changes. */
static gpointer
add_row (TierceDrumForm *self, const char *label, const char *help, GtkWidget *control,
         const char *signal)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, SPACING);

  gtk_box_append (GTK_BOX (row),
                  g_object_new (GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "hexpand", TRUE,
                                "wrap", TRUE, "max-width-chars", 1, NULL));
  gtk_box_append (GTK_BOX (row), control);
  gtk_widget_set_valign (control, GTK_ALIGN_CENTER);
  gtk_widget_set_tooltip_text (row, help);
  tierce_widget_set_label_for (control, label, _ ("Drums"));
  g_signal_connect_swapped (control, signal, G_CALLBACK (take_controls), self);
  gtk_box_append (GTK_BOX (self), row);
  return control;
}

static gpointer
add_number (TierceDrumForm *self, const char *label, const char *help, double low, double high)
{
  GtkWidget *button = gtk_spin_button_new_with_range (low, high, 1.0);

  gtk_editable_set_width_chars (GTK_EDITABLE (button), NUMBER_CHARACTERS);
  gtk_editable_set_max_width_chars (GTK_EDITABLE (button), NUMBER_CHARACTERS);
  tierce_widget_ignore_wheel (button);
  return add_row (self, label, help, button, "value-changed");
}

static void
tierce_drum_form_dispose (GObject *object)
{
  /* A drop-down reports a new selection as it is taken apart. */
  TIERCE_DRUM_FORM (object)->updating = TRUE;
  g_clear_object (&TIERCE_DRUM_FORM (object)->project);
  g_clear_pointer (&TIERCE_DRUM_FORM (object)->controls, g_ptr_array_unref);
  G_OBJECT_CLASS (tierce_drum_form_parent_class)->dispose (object);
}

static void
tierce_drum_form_class_init (TierceDrumFormClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = tierce_drum_form_dispose;
}

static void
tierce_drum_form_init (TierceDrumForm *self)
{
  GtkWidget *reset_button = gtk_button_new_with_label (_ ("Reset Drum Settings"));

  self->updating = TRUE;
  self->controls = g_ptr_array_new ();
  self->method =
      add_row (self, _ ("Method"), NULL, gtk_drop_down_new (NULL, NULL), "notify::selected");
  tierce_drop_down_set_choices (self->method, tierce_drum_methods);
  for (const TierceDrumOption *option = tierce_drum_options; option->name != NULL; option++)
    g_ptr_array_add (self->controls, tierce_drum_option_is_switch (option)
                                         ? add_row (self, _ (option->label), _ (option->help),
                                                    gtk_switch_new (), "notify::active")
                                         : add_number (self, _ (option->label), _ (option->help),
                                                       option->low, option->high));
  self->seed =
      add_number (self, _ ("Seed"), _ ("The same seed gives the same result"), 0, G_MAXUINT32);
  gtk_widget_set_focus_on_click (reset_button, FALSE);
  gtk_widget_set_margin_top (reset_button, SPACING);
  g_signal_connect_swapped (reset_button, "clicked", G_CALLBACK (reset), self);
  gtk_box_append (GTK_BOX (self), reset_button);
}

GtkWidget *
tierce_drum_form_new (TierceProject *project)
{
  TierceDrumForm *self = g_object_new (TIERCE_TYPE_DRUM_FORM, "orientation",
                                       GTK_ORIENTATION_VERTICAL, "spacing", SPACING, NULL);

  self->project = g_object_ref (project);
  g_signal_connect_object (project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
