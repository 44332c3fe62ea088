#include "ui/organ/knob.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/organ/stop-names.h"
#include "ui/widgets.h"

/* The rest are parts of the knob's height. */
#define MIN_TEXT_PIXELS 7.0
#define ROUND_TEXT 0.165
#define FLAT_TEXT 0.52
#define FACE_RADIUS 0.44
#define RING 0.045
#define BADGE_RADIUS 0.14

typedef struct
{
  TierceColour face;
  TierceColour ring;
  TierceColour ink;
  TierceColour reed_ink;
} Look;

/* By whether it sounds, and whether that is unsure. */
static const Look looks[2][2] = {
  { { 0x3a332d, 0x554b42, 0xc4baac, 0xff8f87 },
    { 0x3a332d, TIERCE_LAMP_COLOUR, 0xe4dacb, 0xff8f87 } },
  { { 0xfff6dc, TIERCE_LAMP_COLOUR, 0x17120d, 0xc00d18 },
    { 0xc9bda0, TIERCE_LAMP_COLOUR, 0x17120d, 0x960a12 } },
};

struct _TierceKnob
{
  GtkWidget parent_instance;
  char *label;
  char *name;
  char *size;
  gboolean is_reed;
  gboolean sounding;
  gboolean unsure;
};

G_DEFINE_FINAL_TYPE (TierceKnob, tierce_knob, GTK_TYPE_WIDGET)

static void
set_colour (cairo_t *cairo, TierceColour colour)
{
  const GdkRGBA rgba = tierce_rgba (colour, 1.0f);

  gdk_cairo_set_source_rgba (cairo, &rgba);
}

/* A circle that is stretched by @reach to either side. */
static void
outline (cairo_t *cairo, double reach, double radius)
{
  cairo_new_sub_path (cairo);
  cairo_arc (cairo, reach, 0.0, radius, -G_PI_2, G_PI_2);
  cairo_arc (cairo, -reach, 0.0, radius, G_PI_2, 3 * G_PI_2);
  cairo_close_path (cairo);
}

/* Writes @text around the origin, as large as fits up to @pixels. A word is never broken. */
static void
engrave (TierceKnob *self, cairo_t *cairo, const char *text, double pixels, double width,
         double height)
{
  g_autoptr (PangoLayout) layout = NULL;
  PangoRectangle box;
  gboolean fits = FALSE;

  do
    {
      g_clear_object (&layout);
      layout = tierce_widget_make_heading (GTK_WIDGET (self), text, pixels);
      pango_layout_set_alignment (layout, PANGO_ALIGN_CENTER);
      pango_layout_set_line_spacing (layout, 0.88f);
      pango_layout_set_width (layout, pango_units_from_double (width));
      pango_layout_get_pixel_extents (layout, NULL, &box);
      fits = box.width <= width && box.height <= height;
      pixels *= 0.93;
    }
  while (!fits && pixels > MIN_TEXT_PIXELS);
  if (!fits)
    {
      pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
      pango_layout_set_height (layout, pango_units_from_double (height));
      pango_layout_get_pixel_extents (layout, NULL, &box);
    }
  cairo_move_to (cairo, -box.x - box.width / 2.0, -box.y - box.height / 2.0);
  pango_cairo_show_layout (cairo, layout);
  cairo_new_path (cairo);
}

static void
draw_badge (TierceKnob *self, cairo_t *cairo, double x, double y, double radius)
{
  cairo_translate (cairo, x, y);
  set_colour (cairo, TIERCE_LAMP_COLOUR);
  outline (cairo, 0.0, radius);
  cairo_fill (cairo);
  set_colour (cairo, looks[TRUE][FALSE].ink);
  engrave (self, cairo, "?", 1.6 * radius, 4 * radius, 4 * radius);
}

static void
tierce_knob_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TierceKnob *self = TIERCE_KNOB (widget);
  const Look *look = &looks[self->sounding][self->unsure];
  const double width = gtk_widget_get_width (widget);
  const double height = gtk_widget_get_height (widget);
  const double reach = MAX (width - height, 0.0) / 2;
  const gboolean is_flat = reach > height / 4;
  const double ring = MAX (RING * height, 2.0) * (self->sounding || self->unsure ? 1.0 : 0.5);
  g_autofree char *text =
      g_strstrip (g_strconcat (self->name, is_flat ? " " : "\n", self->size, NULL));

  if (height < 1.0)
    return;

  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  cairo_translate (cairo, width / 2, height / 2);
  outline (cairo, reach, FACE_RADIUS * height);
  set_colour (cairo, look->face);
  cairo_fill_preserve (cairo);
  set_colour (cairo, look->ring);
  cairo_set_line_width (cairo, ring);
  cairo_set_dash (cairo, &(double){ 2 * ring }, self->unsure, 0.0);
  cairo_stroke (cairo);

  set_colour (cairo, self->is_reed ? look->reed_ink : look->ink);
  if (is_flat)
    engrave (self, cairo, text, FLAT_TEXT * height, width - 1.2 * height, 0.9 * height);
  else
    engrave (self, cairo, text, ROUND_TEXT * height, 0.74 * height, 0.66 * height);

  if (self->unsure && is_flat)
    draw_badge (self, cairo, reach + 0.2 * height, 0.0, 0.3 * height);
  else if (self->unsure)
    draw_badge (self, cairo, 0.34 * height, -0.34 * height, BADGE_RADIUS * height);
  cairo_destroy (cairo);
}

static void
update_label (TierceKnob *self)
{
  static const char *const states[2][2] = { { N_ ("silent"), N_ ("probably silent") },
                                            { N_ ("sounding"), N_ ("probably sounding") } };

  tierce_widget_set_label_for (GTK_WIDGET (self), self->label,
                               _ (states[self->sounding][self->unsure]));
}

void
tierce_knob_light (TierceKnob *self, gboolean sounding, gboolean unsure)
{
  if (self->sounding == !!sounding && self->unsure == !!unsure)
    return;
  self->sounding = !!sounding;
  self->unsure = !!unsure;
  update_label (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
tierce_knob_finalize (GObject *object)
{
  TierceKnob *self = TIERCE_KNOB (object);

  g_free (self->label);
  g_free (self->name);
  g_free (self->size);
  G_OBJECT_CLASS (tierce_knob_parent_class)->finalize (object);
}

static void
tierce_knob_class_init (TierceKnobClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_knob_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = tierce_knob_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tierce_knob_init (TierceKnob *self)
{
}

GtkWidget *
tierce_knob_new (const TierceOrgan *organ, guint stop)
{
  TierceKnob *self = g_object_new (TIERCE_TYPE_KNOB, NULL);
  const TierceStop *about = tierce_organ_get_stop (organ, stop);

  self->label = tierce_organ_dup_label (organ, stop);
  self->name = tierce_split_stop_name (about->name, &self->size, NULL);
  self->is_reed = about->family == TIERCE_FAMILY_REED;
  if (*self->size == '\0')
    {
      g_free (self->size);
      self->size = tierce_format_feet (about->feet);
    }
  update_label (self);
  return GTK_WIDGET (self);
}
