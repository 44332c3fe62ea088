#include "ui/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

void
tierce_widget_set_label (GtkWidget *widget, const char *accessible_name)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  accessible_name, -1);
}

void
tierce_widget_set_label_for (GtkWidget *widget, const char *role, const char *subject)
{
  /* Translators: a control and what it is for, as in "Solo: Flute". */
  g_autofree char *label = g_strdup_printf (_ ("%s: %s"), role, subject);

  tierce_widget_set_label (widget, label);
}

void
tierce_widget_ignore_wheel (GtkWidget *widget)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
        gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (controller),
                                                    GTK_PHASE_NONE);
    }
}

static void
hide_other_pages (GtkStack *stack)
{
  for (GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (stack)); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    gtk_accessible_update_state (GTK_ACCESSIBLE (page), GTK_ACCESSIBLE_STATE_HIDDEN,
                                 page != gtk_stack_get_visible_child (stack), -1);
}

void
tierce_stack_hide_other_pages (GtkStack *stack)
{
  g_signal_connect (stack, "notify::visible-child", G_CALLBACK (hide_other_pages), NULL);
  hide_other_pages (stack);
}

void
tierce_finish_typing (GtkWidget *widget)
{
  GtkRoot *window = gtk_widget_get_root (widget);

  if (GTK_IS_EDITABLE (gtk_root_get_focus (window)))
    gtk_root_set_focus (window, NULL);
}

void
tierce_widget_class_bind_keys (GtkWidgetClass *widget_class, guint key, guint other_key,
                               GdkModifierType modifiers, const char *action)
{
  gtk_widget_class_add_binding_action (widget_class, key, modifiers, action,
                                       other_key != 0 ? "i" : NULL, -1);
  if (other_key != 0)
    gtk_widget_class_add_binding_action (widget_class, other_key, modifiers, action, "i", 1);
}

void
tierce_menu_append_text (GMenu *menu, const char *text, const char *action, GVariant *target)
{
  g_autoptr (GString) label = g_string_new (text);

  g_string_replace (label, "_", "__", 0);

  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);

  g_menu_item_set_action_and_target_value (item, action, target);
  g_menu_append_item (menu, item);
}

static void
regain_grab (gpointer user_data)
{
  g_autoptr (GtkWidget) popover = user_data;

  if (gtk_widget_get_mapped (popover))
    {
      gtk_widget_hide (popover);
      gtk_popover_popup (GTK_POPOVER (popover));
    }
}

/* In GTK 4.8 a popover no longer closes on a click outside once a list within it has been open. */
static void
mend_outer_popover (GtkWidget *drop_down)
{
  GtkWidget *popover = gtk_widget_get_ancestor (drop_down, GTK_TYPE_POPOVER);

  if (popover != NULL)
    g_idle_add_once (regain_grab, g_object_ref (popover));
}

void
tierce_drop_down_set_items (GtkDropDown *drop_down, GtkStringList *items)
{
  g_signal_connect_swapped (gtk_widget_get_last_child (GTK_WIDGET (drop_down)), "closed",
                            G_CALLBACK (mend_outer_popover), drop_down);
  gtk_drop_down_set_model (drop_down, G_LIST_MODEL (items));
  gtk_accessible_update_relation (
      GTK_ACCESSIBLE (gtk_widget_get_first_child (GTK_WIDGET (drop_down))),
      GTK_ACCESSIBLE_RELATION_LABELLED_BY, drop_down, NULL, -1);
}

void
tierce_drop_down_set_choices (GtkDropDown *drop_down, const TierceChoice *choices)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);

  for (; choices->name != NULL; choices++)
    gtk_string_list_append (labels, _ (choices->label));
  tierce_drop_down_set_items (drop_down, labels);
}

GtkWidget *
tierce_label_new (const char *text, const char *css_class)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0f, "hexpand", TRUE,
                                   "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);

  gtk_widget_add_css_class (label, css_class);
  return label;
}

void
tierce_widget_set_css_class (GtkWidget *widget, const char *css_class, gboolean is_set)
{
  (is_set ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, css_class);
}

void
tierce_widget_set_outdated (GtkWidget *widget, gboolean is_outdated)
{
  tierce_widget_set_css_class (widget, "notice", is_outdated);
  tierce_widget_set_css_class (widget, "outdated", is_outdated);
}

void
tierce_widget_set_background (GtkWidget *widget, TierceColour colour)
{
  g_autofree char *css = g_strdup_printf ("* { background: #%06x; }", colour);
  GtkCssProvider *provider = g_object_get_data (G_OBJECT (widget), "tierce-background");

  if (provider == NULL)
    {
      provider = gtk_css_provider_new ();
      g_object_set_data_full (G_OBJECT (widget), "tierce-background", provider, g_object_unref);
      gtk_style_context_add_provider (gtk_widget_get_style_context (widget),
                                      GTK_STYLE_PROVIDER (provider),
                                      GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
  gtk_css_provider_load_from_data (provider, css, -1);
}

GdkRGBA
tierce_rgba (TierceColour colour, float alpha)
{
  return (GdkRGBA){ tierce_colour_get (colour, 0) / 255.0f, tierce_colour_get (colour, 1) / 255.0f,
                    tierce_colour_get (colour, 2) / 255.0f, alpha };
}

GdkRGBA
tierce_widget_get_ink (GtkWidget *widget, float alpha)
{
  GdkRGBA ink;

  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &ink);
  ink.alpha *= alpha;
  return ink;
}

void
tierce_draw_box (GtkSnapshot *snapshot, GdkRGBA colour, double x, double y, double width,
                 double height)
{
  if (width > 0.0 && height > 0.0)
    gtk_snapshot_append_color (
        snapshot, &colour,
        &GRAPHENE_RECT_INIT ((float) x, (float) y, (float) width, (float) height));
}

void
tierce_draw_frame (GtkSnapshot *snapshot, GdkRGBA colour, double x, double y, double width,
                   double height, double thickness)
{
  tierce_draw_box (snapshot, colour, x, y, width, thickness);
  tierce_draw_box (snapshot, colour, x, y + height - thickness, width, thickness);
  tierce_draw_box (snapshot, colour, x, y + thickness, thickness, height - 2 * thickness);
  tierce_draw_box (snapshot, colour, x + width - thickness, y + thickness, thickness,
                   height - 2 * thickness);
}

void
tierce_draw_text (GtkSnapshot *snapshot, GtkWidget *widget, GdkRGBA colour, const char *text,
                  double x, double y, double across, double down)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  int width;
  int height;

  pango_layout_get_pixel_size (layout, &width, &height);
  x = MAX (MIN (round (x - across * width), gtk_widget_get_width (widget) - width), 0.0);
  y = MAX (MIN (round (y - down * height), gtk_widget_get_height (widget) - height), 0.0);
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT ((float) x, (float) y));
  gtk_snapshot_append_layout (snapshot, layout, &colour);
  gtk_snapshot_restore (snapshot);
}

PangoLayout *
tierce_widget_make_heading (GtkWidget *widget, const char *text, double pixels)
{
  PangoLayout *layout = gtk_widget_create_pango_layout (widget, text);
  g_autoptr (PangoFontDescription) font = pango_font_description_new ();

  pango_font_description_set_weight (font, PANGO_WEIGHT_BOLD);
  pango_font_description_set_absolute_size (font, pixels * PANGO_SCALE);
  pango_layout_set_font_description (layout, font);
  return layout;
}

GdkTexture *
tierce_texture_new (guint32 *pixels, guint width, guint height)
{
  g_autoptr (GBytes) bytes = g_bytes_new_take (pixels, (gsize) width * height * sizeof (guint32));

  return gdk_memory_texture_new ((int) width, (int) height, GDK_MEMORY_DEFAULT, bytes,
                                 width * sizeof (guint32));
}
