#include "ui/compare/panel.h"

#include <glib/gi18n.h>

#include "ui/compare/words.h"
#include "ui/widgets.h"

struct _TierceComparePanel
{
  GtkBox parent_instance;
  TierceCompareSession *session;
  TierceStudy *listed;

  GtkLabel *status;
  GtkLabel *notes;
  GtkBox *sections;
  GtkWidget *add_button;
  GtkWidget *sources;
  GtkWidget *export_button;
};

G_DEFINE_FINAL_TYPE (TierceComparePanel, tierce_compare_panel, GTK_TYPE_BOX)

static GtkWidget *
make_button (GtkWidget *button, const char *role, const char *name, const char *action, guint index)
{
  gtk_button_set_has_frame (GTK_BUTTON (button), FALSE);
  gtk_widget_set_focus_on_click (button, FALSE);
  gtk_widget_set_tooltip_text (button, role);
  tierce_widget_set_label_for (button, role, name);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "u", index);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), action);
  return button;
}

static GtkWidget *
make_source_row (const TierceStudy *study, guint index, const char *name)
{
  g_autofree char *number = g_strdup_printf ("%u", index + 1);
  g_autofree char *path = g_filename_display_name (study->sources[index].path);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *badge =
      g_object_new (GTK_TYPE_LABEL, "label", number, "valign", GTK_ALIGN_CENTER, NULL);
  GtkWidget *label = tierce_label_new (name, "body");

  gtk_widget_add_css_class (badge, "badge");
  tierce_widget_set_background (badge, tierce_source_colour_get (index));
  gtk_widget_set_tooltip_text (label, path);
  gtk_box_append (GTK_BOX (row), badge);
  gtk_box_append (GTK_BOX (row), label);
  if (study->sources[index].is_missing)
    {
      gtk_widget_add_css_class (label, "error");
      gtk_box_append (GTK_BOX (row), make_button (gtk_button_new_with_label (_ ("Locate…")),
                                                  _ ("Locate"), name, "compare.locate", index));
    }
  else if (tierce_study_source_has_changed (study, index))
    gtk_box_append (GTK_BOX (row),
                    g_object_new (GTK_TYPE_LABEL, "label", _ ("changed"), "css-classes",
                                  (const char *[]){ "warning", NULL }, NULL));
  gtk_box_append (GTK_BOX (row),
                  make_button (gtk_button_new_from_icon_name ("window-close-symbolic"),
                               _ ("Remove"), name, "compare.remove", index));
  return row;
}

static void
list_sources (TierceComparePanel *self, const TierceStudy *study)
{
  if (self->listed != NULL && self->listed->comparison == study->comparison
      && tierce_study_has_same_sources (self->listed, study))
    return;

  g_auto (GStrv) paths = tierce_study_dup_paths (study);
  g_auto (GStrv) names = tierce_name_sources ((const char *const *) paths);

  if (gtk_widget_get_focus_child (self->sources) != NULL)
    gtk_widget_grab_focus (self->add_button);
  for (GtkWidget *row; (row = gtk_widget_get_first_child (self->sources)) != NULL;)
    gtk_box_remove (GTK_BOX (self->sources), row);
  for (guint i = 0; i < study->n_sources; i++)
    gtk_box_append (GTK_BOX (self->sources), make_source_row (study, i, names[i]));
  g_clear_pointer (&self->listed, tierce_study_unref);
  self->listed = tierce_study_ref (study);
}

static void
update (TierceComparePanel *self)
{
  const TierceStudy *study = tierce_compare_session_get_study (self->session);
  const gboolean is_running = tierce_compare_session_is_running (self->session);
  g_autofree char *status = tierce_compare_session_describe (self->session);
  g_autofree char *notes = tierce_compare_session_list_notes (self->session);

  gtk_label_set_text (self->status, status);
  gtk_label_set_text (self->notes, notes);
  gtk_widget_set_visible (GTK_WIDGET (self->notes), *notes != '\0');
  gtk_widget_set_sensitive (self->export_button, study->comparison != NULL && !is_running);
  list_sources (self, study);
}

static void
tierce_compare_panel_finalize (GObject *object)
{
  tierce_study_unref (TIERCE_COMPARE_PANEL (object)->listed);
  g_object_unref (TIERCE_COMPARE_PANEL (object)->session);
  G_OBJECT_CLASS (tierce_compare_panel_parent_class)->finalize (object);
}

static void
tierce_compare_panel_class_init (TierceComparePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_compare_panel_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "compare-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceComparePanel, status);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePanel, notes);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePanel, sections);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePanel, add_button);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePanel, sources);
  gtk_widget_class_bind_template_child (widget_class, TierceComparePanel, export_button);
}

static void
tierce_compare_panel_init (TierceComparePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_compare_panel_new (TierceCompareSession *session, TierceCompareForm *form)
{
  TierceComparePanel *self = g_object_new (TIERCE_TYPE_COMPARE_PANEL, NULL);

  self->session = g_object_ref (session);
  gtk_box_append (self->sections, GTK_WIDGET (form));
  g_signal_connect_object (session, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
