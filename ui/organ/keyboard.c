#include "ui/organ/keyboard.h"

#include <math.h>

#include "core/organ/stop-names.h"
#include "ui/organ/knob.h"
#include "ui/widgets.h"

#define GAP_COLOUR 0x17120d
#define SHARP_WIDTH 0.64
#define SHARP_HEIGHT 0.62
#define MIN_NAMED_PIXELS 100 /* A keyboard this tall has its Cs named underneath. */
#define NAME_PIXELS 20

/* By mark, for a natural and for a sharp. */
static const TierceColour colours[][2] = {
  [TIERCE_KEY_PLAIN] = { 0xe6dfd2, 0x26201b },
  [TIERCE_KEY_HELD] = { TIERCE_LAMP_COLOUR, TIERCE_LAMP_COLOUR },
  [TIERCE_KEY_HEARD] = { 0x8fe0ac, 0x1f9a5c },
  [TIERCE_KEY_MISSING] = { 0xe6dfd2, 0x26201b },
};

struct _TierceKeyboard
{
  GtkWidget parent_instance;
  int first_key;
  int last_key;
  guint8 marks[TIERCE_N_KEYS];
};

G_DEFINE_FINAL_TYPE (TierceKeyboard, tierce_keyboard, GTK_TYPE_WIDGET)

/* In naturals from the lowest C. A sharp lies on the line between two. */
static double
get_centre (int key)
{
  static const double centres[] = { 0.5, 1, 1.5, 2, 2.5, 3.5, 4, 4.5, 5, 5.5, 6, 6.5 };
  const int octave = key / 12;

  return 7 * octave + centres[key % 12];
}

static gboolean
is_sharp (int key)
{
  return get_centre (key) == floor (get_centre (key));
}

/* A shape as well as a colour: a square on a key that sounded, and a cross on one that did not. */
static void
draw_sign (TierceKeyboard *self, GtkSnapshot *snapshot, int key, double x, double y, double size)
{
  if (self->marks[key] == TIERCE_KEY_MISSING)
    tierce_draw_text (snapshot, GTK_WIDGET (self),
                      tierce_rgba (is_sharp (key) ? 0xff8f87 : 0xc00d18, 1.0f), "×", x, y, 0.5,
                      0.6);
  else if (self->marks[key] != TIERCE_KEY_PLAIN)
    tierce_draw_box (snapshot, tierce_rgba (GAP_COLOUR, 0.8f), round (x - size / 2),
                     round (y - size / 2), round (size), round (size));
}

static void
tierce_keyboard_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TierceKeyboard *self = TIERCE_KEYBOARD (widget);
  const gboolean has_names = gtk_widget_get_height (widget) >= MIN_NAMED_PIXELS;
  const double height = gtk_widget_get_height (widget) - (has_names ? NAME_PIXELS : 0);
  const double origin = get_centre (self->first_key) - 0.5;
  const double unit = gtk_widget_get_width (widget) / (get_centre (self->last_key) + 0.5 - origin);

  for (int sharps = FALSE; sharps <= TRUE; sharps++)
    for (int key = self->first_key; key <= self->last_key; key++)
      {
        const double x = (get_centre (key) - origin) * unit;
        const double half = unit * (sharps ? SHARP_WIDTH : 1.0) / 2;
        const double left = round (x - half);
        const double width = round (x + half) - left;
        const double length = round (height * (sharps ? SHARP_HEIGHT : 1.0));

        if (is_sharp (key) != sharps)
          continue;
        tierce_draw_box (snapshot, tierce_rgba (GAP_COLOUR, 1.0f), left, 0, width + 1, length);
        tierce_draw_box (snapshot, tierce_rgba (colours[self->marks[key]][sharps], 1.0f), left + 1,
                         1, width - 1, length - 2);
        draw_sign (self, snapshot, key, x + 0.5, length - MIN (unit, height / 4) * 0.7,
                   MIN (unit, height / 4) * 0.3);
        if (has_names && key % 12 == 0)
          {
            g_autofree char *name = tierce_format_key (key);

            tierce_draw_text (snapshot, widget, tierce_widget_get_ink (widget, 0.7f), name, x,
                              height, 0.5, 0.0);
          }
      }
}

void
tierce_keyboard_set_compass (TierceKeyboard *self, int first_key, int last_key)
{
  self->first_key = first_key;
  self->last_key = last_key;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
tierce_keyboard_mark (TierceKeyboard *self, const guint8 marks[TIERCE_N_KEYS])
{
  if (memcmp (self->marks, marks, sizeof self->marks) == 0)
    return;

  g_autoptr (GString) held = g_string_new (NULL);

  memcpy (self->marks, marks, sizeof self->marks);
  for (int key = 0; key < TIERCE_N_KEYS; key++)
    if (marks[key] == TIERCE_KEY_HELD)
      {
        g_autofree char *name = tierce_format_key (key);

        g_string_append_printf (held, "%s ", name);
      }
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  g_strchomp (held->str), -1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
tierce_keyboard_class_init (TierceKeyboardClass *klass)
{
  GTK_WIDGET_CLASS (klass)->snapshot = tierce_keyboard_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tierce_keyboard_init (TierceKeyboard *self)
{
}
