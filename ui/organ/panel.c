#include "ui/organ/panel.h"

#include <glib/gi18n.h>

#include "core/organ/sections.h"
#include "core/project/stop-edits.h"
#include "ui/organ/choice.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

struct _TierceOrganPanel
{
  GtkBox parent_instance;
  TierceProject *project;
  gboolean updating;

  GtkMenuButton *organ_button;
  GtkLabel *status;
  GtkWidget *results;
  GtkDropDown *method;
  GtkWidget *paper_box;
  GtkDropDown *activations;
  GtkSpinButton *lambda;
  GtkSpinButton *threshold;
  GtkDropDown *format;
};

G_DEFINE_FINAL_TYPE (TierceOrganPanel, tierce_organ_panel, GTK_TYPE_BOX)

static char *
summarise (const TierceRegistration *registration)
{
  if (registration == NULL)
    return g_strdup (
        tierce_organ_choice_get_organ () != NULL
            ? _ ("Press Identify Stops to see which stops of this organ sound in the recording.")
            : _ ("Once Tierce knows the organ, it shows which of its stops sound in the "
                 "recording."));
  if (tierce_registration_is_outdated (registration))
    return g_strdup (_ ("The recording has changed since these stops were found. Press Identify "
                        "Stops to renew them; your corrections stay."));

  g_autoptr (GArray) sections = tierce_registration_list_sections (registration);
  const char *name = tierce_organ_get_name (tierce_registration_get_organ (registration));

  if (tierce_organ_choice_get_organ () != NULL
      && !g_str_equal (name, tierce_organ_get_name (tierce_organ_choice_get_organ ())))
    return g_strdup_printf (_ ("These are the stops of “%s”. Identify Stops replaces them."), name);
  if (sections->len == 0)
    return g_strdup_printf (_ ("No stop of “%s” was heard for long. Is it the right organ?"), name);
  return g_strdup_printf (
      ngettext ("%u registration. Where a stop is wrong, click its knob or drag in its lane.",
                "%u registrations. Where a stop is wrong, click its knob or drag in its lane.",
                sections->len),
      sections->len);
}

static void
update (TierceOrganPanel *self)
{
  const TierceDocument *document = tierce_project_get_document (self->project);
  const TierceStopSettings *settings = &document->stop_settings;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  g_autofree char *summary = summarise (document->registration);

  gtk_label_set_text (self->status, summary);
  tierce_widget_set_outdated (GTK_WIDGET (self->status),
                              document->registration != NULL
                                  && tierce_registration_is_outdated (document->registration));
  gtk_widget_set_visible (self->results, document->registration != NULL);
  gtk_widget_set_visible (self->paper_box, settings->method == TIERCE_STOP_METHOD_PAPER);
  gtk_widget_set_sensitive (GTK_WIDGET (self->lambda),
                            settings->paper.activations == TIERCE_ACTIVATIONS_LASSO);
  self->updating = TRUE;
  gtk_drop_down_set_selected (self->method, settings->method);
  gtk_drop_down_set_selected (self->activations, settings->paper.activations);
  gtk_spin_button_set_value (self->lambda, settings->paper.lambda);
  gtk_spin_button_set_value (self->threshold, settings->paper.threshold);
  self->updating = FALSE;
}

static void
take_settings (TierceOrganPanel *self)
{
  if (!self->updating)
    tierce_edit_set_stop_settings (
        self->project, &(TierceStopSettings){ gtk_drop_down_get_selected (self->method),
                                              { gtk_drop_down_get_selected (self->activations),
                                                gtk_spin_button_get_value (self->lambda),
                                                gtk_spin_button_get_value (self->threshold) } });
}

static void
tierce_organ_panel_dispose (GObject *object)
{
  TIERCE_ORGAN_PANEL (object)->updating = TRUE;
  g_clear_object (&TIERCE_ORGAN_PANEL (object)->project);
  G_OBJECT_CLASS (tierce_organ_panel_parent_class)->dispose (object);
}

static void
tierce_organ_panel_class_init (TierceOrganPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_organ_panel_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "organ-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, organ_button);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, status);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, results);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, method);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, paper_box);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, activations);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, lambda);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, threshold);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPanel, format);
  gtk_widget_class_bind_template_callback (widget_class, take_settings);
}

static void
tierce_organ_panel_init (TierceOrganPanel *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_organ_choice_attach (self->organ_button);
  tierce_drop_down_set_choices (self->method, tierce_stop_methods);
  tierce_drop_down_set_choices (self->activations, tierce_activations);
  tierce_preferences_bind_choice ("stops-format", tierce_stops_formats, self->format);
  gtk_spin_button_set_range (self->lambda, 0.0, TIERCE_MAX_LAMBDA);
  gtk_spin_button_set_range (self->threshold, 0.0, TIERCE_MAX_THRESHOLD);
}

GtkWidget *
tierce_organ_panel_new (TierceProject *project)
{
  TierceOrganPanel *self = g_object_new (TIERCE_TYPE_ORGAN_PANEL, NULL);

  self->project = g_object_ref (project);
  g_signal_connect_object (project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
  return GTK_WIDGET (self);
}
