#include "ui/separate/hint-form.h"

#include <glib/gi18n.h>

#include "core/project/paint-edits.h"
#include "ui/dialogs.h"
#include "ui/widgets.h"

struct _TierceHintForm
{
  GtkBox parent_instance;
  TierceProject *project;
  guint id;
  gboolean is_typed; /* Whether the range has been typed in since it was shown. */
  GtkToggleButton *kind_buttons[TIERCE_SOURCE_PERCUSSIVE + 1];

  GtkBox *kinds;
  GtkWidget *range;
  GtkEditable *lowest;
  GtkEditable *highest;
};

G_DEFINE_FINAL_TYPE (TierceHintForm, tierce_hint_form, GTK_TYPE_BOX)

static char *
name_key (int key)
{
  return key != 0 ? tierce_format_key (key) : g_strdup ("");
}

char *
tierce_name_hints (TierceHints hints)
{
  g_autofree char *lowest = name_key (hints.lowest_key);
  g_autofree char *highest = name_key (hints.highest_key);

  if (hints.kind == TIERCE_SOURCE_PERCUSSIVE || (*lowest == '\0' && *highest == '\0'))
    return g_strdup (hints.kind != TIERCE_SOURCE_ANY ? _ (tierce_source_kinds[hints.kind].label)
                                                     : "");
  if (*lowest == '\0' || *highest == '\0')
    return g_strconcat (*lowest != '\0' ? "≥ " : "≤ ", lowest, highest, NULL);
  return g_strconcat (lowest, "–", highest, NULL);
}

static TierceHints
get_hints (TierceHintForm *self)
{
  const TierceMarks *marks = tierce_project_get_document (self->project)->marks;
  const int index = tierce_marks_find (marks, self->id);

  return index >= 0 ? tierce_marks_get (marks, (guint) index)->hints : (TierceHints){ 0 };
}

static void
update (TierceHintForm *self)
{
  const TierceHints hints = get_hints (self);
  g_autofree char *lowest = name_key (hints.lowest_key);
  g_autofree char *highest = name_key (hints.highest_key);

  gtk_toggle_button_set_active (self->kind_buttons[hints.kind], TRUE);
  gtk_widget_set_sensitive (self->range, hints.kind != TIERCE_SOURCE_PERCUSSIVE);
  if (self->is_typed)
    return;
  gtk_editable_set_text (self->lowest, lowest);
  gtk_editable_set_text (self->highest, highest);
  self->is_typed = FALSE;
}

static void
note_typing (TierceHintForm *self)
{
  self->is_typed = TRUE;
}

static gboolean
take_range (TierceHintForm *self)
{
  g_autofree char *text = g_strconcat (gtk_editable_get_text (self->lowest), "..",
                                       gtk_editable_get_text (self->highest), NULL);
  g_autoptr (GError) error = NULL;
  TierceHints hints = get_hints (self);

  if (!tierce_hints_parse_range (&hints, text, &error))
    {
      tierce_show_toast (GTK_WIDGET (self), error->message);
      return FALSE;
    }
  self->is_typed = FALSE;
  tierce_edit_set_hints (self->project, self->id, hints);
  return TRUE;
}

static void
enter_range (TierceHintForm *self)
{
  if (take_range (self))
    gtk_popover_popdown (
        GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_POPOVER)));
}

/* Closing the popover keeps what was typed, if it is a range. */
static void
leave (TierceHintForm *self)
{
  if (self->is_typed)
    take_range (self);
  self->is_typed = FALSE;
  update (self);
}

static void
take_kind (TierceHintForm *self)
{
  TierceHints hints = get_hints (self);

  for (TierceSourceKind kind = 0; kind < G_N_ELEMENTS (self->kind_buttons); kind++)
    if (gtk_toggle_button_get_active (self->kind_buttons[kind]))
      hints.kind = kind;
  tierce_edit_set_hints (self->project, self->id, hints);
}

static void
tierce_hint_form_finalize (GObject *object)
{
  g_object_unref (TIERCE_HINT_FORM (object)->project);
  G_OBJECT_CLASS (tierce_hint_form_parent_class)->finalize (object);
}

static void
tierce_hint_form_class_init (TierceHintFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_hint_form_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "hint-form.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceHintForm, kinds);
  gtk_widget_class_bind_template_child (widget_class, TierceHintForm, range);
  gtk_widget_class_bind_template_child (widget_class, TierceHintForm, lowest);
  gtk_widget_class_bind_template_child (widget_class, TierceHintForm, highest);
  gtk_widget_class_bind_template_callback (widget_class, note_typing);
  gtk_widget_class_bind_template_callback (widget_class, enter_range);
  gtk_widget_class_bind_template_callback (widget_class, leave);
}

static void
tierce_hint_form_init (TierceHintForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize kind = 0; kind < G_N_ELEMENTS (self->kind_buttons); kind++)
    {
      GtkWidget *button = gtk_toggle_button_new_with_label (_ (tierce_source_kinds[kind].label));

      self->kind_buttons[kind] = GTK_TOGGLE_BUTTON (button);
      if (kind > 0)
        gtk_toggle_button_set_group (self->kind_buttons[kind], self->kind_buttons[0]);
      g_signal_connect_object (button, "clicked", G_CALLBACK (take_kind), self,
                               G_CONNECT_SWAPPED | G_CONNECT_AFTER);
      gtk_box_append (self->kinds, button);
    }
}

GtkWidget *
tierce_hint_form_new (TierceProject *project, guint id)
{
  TierceHintForm *self = g_object_new (TIERCE_TYPE_HINT_FORM, NULL);

  self->project = g_object_ref (project);
  self->id = id;
  g_signal_connect_object (project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
