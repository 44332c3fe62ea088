#include "ui/explore/group-row.h"

#include <glib/gi18n.h>

#include "core/project/explore-edits.h"
#include "ui/explore/component-lane.h"
#include "ui/widgets.h"

struct _TierceGroupRow
{
  GtkBox parent_instance;
  TiercePicker *picker;
  TierceProject *project;
  guint group;
  TierceColour colour; /* The badge's. */

  GtkWidget *hear_button;
  GtkWidget *edit_button;
  GtkLabel *badge;
  GtkLabel *name;
  GtkLabel *count;
  GtkPopover *popover;
  GtkEditable *name_entry;
  GtkLabel *heir_label;
};

G_DEFINE_FINAL_TYPE (TierceGroupRow, tierce_group_row, GTK_TYPE_BOX)

static gboolean
is_lit (TierceGroupRow *self, TierceComponentSet *members)
{
  const TierceFactorScene *scene = tierce_picker_get_scene (self->picker);

  *members = tierce_factor_scene_get_members (scene, self->group);
  return tierce_component_set_get_count (members) > 0
         && tierce_component_set_equal (members, &scene->lit);
}

static void
update (TierceGroupRow *self)
{
  const TierceExploration *exploration = tierce_picker_get_exploration (self->picker);
  const char *name = exploration->names[self->group];
  TierceComponentSet members;

  gtk_widget_set_visible (GTK_WIDGET (self), name != NULL);
  if (name == NULL)
    return;
  tierce_widget_set_css_class (self->hear_button, "flat", !is_lit (self, &members));

  const guint count = tierce_component_set_get_count (&members);
  g_autofree char *size =
      g_strdup_printf (ngettext ("%u component", "%u components", count), count);
  g_autofree char *number = g_strdup_printf ("%u", count);

  gtk_label_set_text (self->name, name);
  gtk_label_set_text (self->count, number);
  tierce_widget_set_label_for (self->hear_button, _ ("Hear"), name);
  tierce_widget_set_label_for (self->edit_button, _ ("Rename or Remove"), name);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->hear_button),
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, size, -1);
  if (self->colour != exploration->colours[self->group])
    tierce_widget_set_background (GTK_WIDGET (self->badge), exploration->colours[self->group]);
  self->colour = exploration->colours[self->group];
}

/* A second press goes back to the whole recording. */
static void
hear (TierceGroupRow *self)
{
  TierceComponentSet members;

  tierce_picker_light (self->picker,
                       is_lit (self, &members) ? &(TierceComponentSet){ 0 } : &members);
  tierce_picker_hear (self->picker);
}

static gboolean
take_components (TierceGroupRow *self)
{
  tierce_edit_move_components (self->project, &tierce_picker_get_scene (self->picker)->lit,
                               self->group);
  return TRUE;
}

static void
offer_name (TierceGroupRow *self)
{
  const TierceExploration *exploration = tierce_picker_get_exploration (self->picker);
  const char *heir = exploration->names[tierce_find_heir (self->group)];
  g_autofree char *text = heir != NULL ? g_strdup_printf (_ ("Its components go to %s."), heir)
                                       : g_strdup (_ ("The components stay."));

  gtk_label_set_text (self->heir_label, text);
  gtk_editable_set_text (self->name_entry, gtk_label_get_text (self->name));
  gtk_widget_grab_focus (GTK_WIDGET (self->name_entry));
}

static void
close_popover (TierceGroupRow *self)
{
  gtk_popover_popdown (self->popover);
  gtk_widget_activate_action (GTK_WIDGET (self), "page.focus-components", NULL);
}

static void
take_name (TierceGroupRow *self)
{
  g_autoptr (GError) error = NULL;

  if (tierce_edit_rename_group (self->project, self->group,
                                gtk_editable_get_text (self->name_entry), &error))
    close_popover (self);
  else
    tierce_show_toast (GTK_WIDGET (self), error->message);
}

static void
remove_group (TierceGroupRow *self)
{
  close_popover (self);
  tierce_edit_remove_group (self->project, self->group);
}

static void
tierce_group_row_finalize (GObject *object)
{
  g_object_unref (TIERCE_GROUP_ROW (object)->picker);
  G_OBJECT_CLASS (tierce_group_row_parent_class)->finalize (object);
}

static void
tierce_group_row_class_init (TierceGroupRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_group_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "explore-group.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, hear_button);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, edit_button);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, badge);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, name);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, count);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, popover);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, name_entry);
  gtk_widget_class_bind_template_child (widget_class, TierceGroupRow, heir_label);
  gtk_widget_class_bind_template_callback (widget_class, hear);
  gtk_widget_class_bind_template_callback (widget_class, offer_name);
  gtk_widget_class_bind_template_callback (widget_class, take_name);
  gtk_widget_class_bind_template_callback (widget_class, remove_group);
}

static void
tierce_group_row_init (TierceGroupRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_widget_accept_components (GTK_WIDGET (self), G_CALLBACK (take_components));
}

GtkWidget *
tierce_group_row_new (TiercePicker *picker, guint group)
{
  TierceGroupRow *self = g_object_new (TIERCE_TYPE_GROUP_ROW, NULL);
  g_autofree char *number = g_strdup_printf ("%u", group + 1);

  self->picker = g_object_ref (picker);
  self->project = tierce_workspace_get_project (tierce_picker_get_workspace (picker));
  self->group = group;
  gtk_label_set_text (self->badge, number);
  g_signal_connect_object (picker, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
