#include "ui/separate/paint-bar.h"

#include <glib/gi18n.h>

#include "ui/separate/source-row.h"
#include "ui/widgets.h"

#define MAX_NAME_CHARACTERS 16

struct _TiercePaintBar
{
  GtkBox parent_instance;
  TiercePainter *painter;

  GtkMenuButton *source_button;
  GtkWidget *badge;
  GtkLabel *name;
  GtkWidget *size;
  GtkButton *show_button;
  GtkWidget *region_buttons;
  GtkButton *give_button;
};

G_DEFINE_FINAL_TYPE (TiercePaintBar, tierce_paint_bar, GTK_TYPE_BOX)

static void
list_sources (GtkMenuButton *button, gpointer user_data)
{
  const TierceMarks *marks =
      tierce_painter_get_document (TIERCE_PAINT_BAR (user_data)->painter)->marks;
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    tierce_menu_append_text (menu, tierce_marks_get (marks, i)->name, "paint.source",
                             g_variant_new_uint32 (tierce_marks_get (marks, i)->id));
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static void
update_source (TiercePaintBar *self, guint index)
{
  const TierceDocument *document = tierce_painter_get_document (self->painter);
  const char *name = tierce_marks_get (document->marks, index)->name;
  g_autofree char *short_name = tierce_shorten (name, MAX_NAME_CHARACTERS);
  g_autofree char *number =
      index < TIERCE_N_NUMBER_KEYS ? g_strdup_printf ("%u", index + 1) : g_strdup ("");
  g_autofree char *give = g_strdup_printf (
      tierce_painter_get_tool (self->painter) == TIERCE_TOOL_HARMONIC ? _ ("Give Its Note to %s")
                                                                      : _ ("Give to %s"),
      short_name);

  gtk_label_set_text (GTK_LABEL (self->badge), number);
  tierce_widget_set_background (self->badge, document->strips[index].colour);
  gtk_label_set_text (self->name, name);
  tierce_widget_set_label_for (GTK_WIDGET (self->source_button), _ ("Source to Paint"), name);
  gtk_button_set_label (self->give_button, give);
}

static void
update (TiercePaintBar *self)
{
  const int index = tierce_painter_get_source (self->painter);
  g_autoptr (GVariant) is_shown =
      g_action_group_get_action_state (G_ACTION_GROUP (self->painter), "show");

  gtk_widget_set_visible (GTK_WIDGET (self), index >= 0);
  gtk_widget_set_visible (self->region_buttons, index >= 0);
  gtk_widget_set_sensitive (self->size, tierce_painter_has_tip (self->painter));
  gtk_button_set_icon_name (self->show_button, g_variant_get_boolean (is_shown)
                                                   ? "view-reveal-symbolic"
                                                   : "view-conceal-symbolic");
  if (index >= 0)
    update_source (self, (guint) index);
}

static void
tierce_paint_bar_dispose (GObject *object)
{
  TiercePaintBar *self = TIERCE_PAINT_BAR (object);

  g_clear_object (&self->painter);
  G_OBJECT_CLASS (tierce_paint_bar_parent_class)->dispose (object);
}

static void
tierce_paint_bar_class_init (TiercePaintBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_paint_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "paint-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, source_button);
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, badge);
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, name);
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, size);
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, show_button);
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, region_buttons);
  gtk_widget_class_bind_template_child (widget_class, TiercePaintBar, give_button);
}

static void
tierce_paint_bar_init (TiercePaintBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->source_button, list_sources, self, NULL);
}

GtkWidget *
tierce_paint_bar_new (TiercePainter *painter, GtkBox *region_bar)
{
  TiercePaintBar *self = g_object_new (TIERCE_TYPE_PAINT_BAR, NULL);

  self->painter = g_object_ref (painter);
  gtk_range_set_adjustment (GTK_RANGE (self->size), tierce_painter_get_size (painter));
  gtk_box_append (region_bar, self->region_buttons);
  g_signal_connect_object (painter, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
