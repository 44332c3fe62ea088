/* Small helpers for building and drawing widgets. */
#pragma once

#include <adwaita.h>

#include "core/picture/colour.h"

#define TIERCE_RESOURCES "/org/tierce/Tierce/"

/* The width of the column to the left of the timeline's lanes. */
#define TIERCE_HEADER_WIDTH 212

void tierce_widget_set_label (GtkWidget *widget, const char *accessible_name);

/* A name such as "Solo: Flute", for one of many like controls. */
void tierce_widget_set_label_for (GtkWidget *widget, const char *role, const char *subject);

/* Leaves the wheel to the list that @widget is in, so that scrolling changes no value in passing.
 */
void tierce_widget_ignore_wheel (GtkWidget *widget);

/* Keeps the pages of @stack that are out of sight from screen readers too, which GTK does not. */
void tierce_stack_hide_other_pages (GtkStack *stack);

/* Makes the field that is being typed in, in the window of @widget, hand over its value. */
void tierce_finish_typing (GtkWidget *widget);

/* Binds @key to @action. With an @other_key, the first passes -1 and the other 1. */
void tierce_widget_class_bind_keys (GtkWidgetClass *widget_class, guint key, guint other_key,
                                    GdkModifierType modifiers, const char *action);

/* Appends an item whose @text is shown as it is, underscores too. */
void tierce_menu_append_text (GMenu *menu, const char *text, const char *action, GVariant *target);

/* Gives @drop_down its @items, and passes its accessible name on to the button inside it. */
void tierce_drop_down_set_items (GtkDropDown *drop_down, GtkStringList *items);

/* Lists the translated labels of @choices. */
void tierce_drop_down_set_choices (GtkDropDown *drop_down, const TierceChoice *choices);

/* A label at the left, which is cut short where there is no room. */
GtkWidget *tierce_label_new (const char *text, const char *css_class);

void tierce_widget_set_css_class (GtkWidget *widget, const char *css_class, gboolean is_set);

/* Shows @widget as a notice that a result is out of date, or else plainly. */
void tierce_widget_set_outdated (GtkWidget *widget, gboolean is_outdated);
void tierce_widget_set_background (GtkWidget *widget, TierceColour colour);

GdkRGBA tierce_rgba (TierceColour colour, float alpha);

/* The colour of the text of @widget, times @alpha. */
GdkRGBA tierce_widget_get_ink (GtkWidget *widget, float alpha);

void tierce_draw_box (GtkSnapshot *snapshot, GdkRGBA colour, double x, double y, double width,
                      double height);

/* The outline of a box, @thickness wide, on its inside. */
void tierce_draw_frame (GtkSnapshot *snapshot, GdkRGBA colour, double x, double y, double width,
                        double height, double thickness);

/* @x and @y are where the point of the text given by @across and @down, from 0 to 1, goes. The
 * text is kept within @widget. */
void tierce_draw_text (GtkSnapshot *snapshot, GtkWidget *widget, GdkRGBA colour, const char *text,
                       double x, double y, double across, double down);

/* @text in bold, @pixels high. */
PangoLayout *tierce_widget_make_heading (GtkWidget *widget, const char *text, double pixels);

/* A texture that takes over @pixels, which are premultiplied 0xAARRGGBB. */
GdkTexture *tierce_texture_new (guint32 *pixels, guint width, guint height);
