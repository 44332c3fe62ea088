#include "ui/explore/factor-lanes.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/picture/factor-picture.h"
#include "ui/timeline/tiles.h"
#include "ui/widgets.h"

#define LABEL_PIXELS 15.0
#define SWATCH_WIDTH 8
#define TICK_LENGTH 4
#define MARGIN 8
#define LIT_COLOUR 0x62a0ea
#define LINE_CHARACTERS 28
#define MIN_GROUP_CHARACTERS 3

struct _TierceActivationRows
{
  TierceComponentLane parent_instance;
  TierceTiles *tiles;
};

struct _TierceSpectra
{
  TierceComponentLane parent_instance;
  TierceScene scene; /* That of the texture, with references. */
  GdkTexture *texture;
};

struct _TierceComponentNames
{
  TierceComponentLane parent_instance;
};

G_DEFINE_FINAL_TYPE (TierceActivationRows, tierce_activation_rows, TIERCE_TYPE_COMPONENT_LANE)
G_DEFINE_FINAL_TYPE (TierceSpectra, tierce_spectra, TIERCE_TYPE_COMPONENT_LANE)
G_DEFINE_FINAL_TYPE (TierceComponentNames, tierce_component_names, TIERCE_TYPE_COMPONENT_LANE)

static GdkRGBA
get_cursor_colour (const TierceScene *scene)
{
  return tierce_rgba (~tierce_scene_get_colour (scene, 0.0f), 0.6f);
}

static void
draw_activations (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceScene scene = tierce_component_lane_get_scene (lane);

  if (scene.factors.decomposition == NULL)
    {
      tierce_draw_text (snapshot, GTK_WIDGET (lane),
                        tierce_widget_get_ink (GTK_WIDGET (lane), 0.7f),
                        _ ("Press Decompose to see when each component plays"), width / 2.0,
                        height / 2.0, 0.5, 0.5);
      return;
    }
  /* The frequencies in view make no difference here, and would only have it drawn again. */
  scene.axis =
      tierce_frequency_axis_whole (TIERCE_SCALE_LOG, tierce_recording_get_rate (scene.recording));
  tierce_draw_box (snapshot, tierce_rgba (tierce_scene_get_colour (&scene, 0.0f), 1.0f), 0, 0,
                   width, height);
  tierce_tiles_draw (TIERCE_ACTIVATION_ROWS (lane)->tiles, snapshot, GTK_WIDGET (lane), &scene,
                     tierce_lane_get_view (lane)->visible);
  tierce_component_lane_draw_cursor (lane, snapshot, get_cursor_colour (&scene));
}

static void
tierce_activation_rows_finalize (GObject *object)
{
  g_object_unref (TIERCE_ACTIVATION_ROWS (object)->tiles);
  G_OBJECT_CLASS (tierce_activation_rows_parent_class)->finalize (object);
}

static void
tierce_activation_rows_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GTK_WIDGET_CLASS (tierce_activation_rows_parent_class)
      ->size_allocate (widget, width, height, baseline);
  tierce_picker_set_room (tierce_component_lane_get_picker (widget), height);
}

static void
tierce_activation_rows_class_init (TierceActivationRowsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_activation_rows_finalize;
  GTK_WIDGET_CLASS (klass)->size_allocate = tierce_activation_rows_size_allocate;
  TIERCE_LANE_CLASS (klass)->traits |= TIERCE_LANE_TIME;
  TIERCE_LANE_CLASS (klass)->draw = draw_activations;
}

static void
tierce_activation_rows_init (TierceActivationRows *self)
{
  self->tiles = tierce_tiles_new ();
  g_signal_connect_swapped (self->tiles, "ready", G_CALLBACK (tierce_lane_invalidate), self);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "activations");
}

/* The picture is small, and does not change as time is scrolled, so it is drawn on the spot. */
static void
renew_spectra (TierceSpectra *self, const TierceScene *scene, int width, int height)
{
  if (self->texture != NULL && gdk_texture_get_width (self->texture) == width
      && gdk_texture_get_height (self->texture) == height
      && tierce_scene_equal (scene, &self->scene))
    return;

  g_autoptr (TiercePicture) picture =
      tierce_picture_new_spectra (scene, (guint) width, (guint) height);

  tierce_scene_clear (&self->scene);
  self->scene = tierce_scene_hold (scene);
  g_clear_object (&self->texture);
  self->texture =
      tierce_texture_new (g_steal_pointer (&picture->pixels), picture->width, picture->height);
}

static void
draw_spectra (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceSpectra *self = TIERCE_SPECTRA (lane);
  const TierceScene scene = tierce_component_lane_get_scene (lane);
  const int scale = gtk_widget_get_scale_factor (GTK_WIDGET (lane));

  if (scene.factors.decomposition == NULL)
    return;
  renew_spectra (self, &scene, width * scale, height * scale);
  gtk_snapshot_append_texture (snapshot, self->texture,
                               &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));
  tierce_component_lane_draw_cursor (lane, snapshot, get_cursor_colour (&scene));
}

static void
tierce_spectra_finalize (GObject *object)
{
  tierce_scene_clear (&TIERCE_SPECTRA (object)->scene);
  g_clear_object (&TIERCE_SPECTRA (object)->texture);
  G_OBJECT_CLASS (tierce_spectra_parent_class)->finalize (object);
}

static void
tierce_spectra_class_init (TierceSpectraClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_spectra_finalize;
  TIERCE_LANE_CLASS (klass)->draw = draw_spectra;
  TIERCE_COMPONENT_LANE_CLASS (klass)->is_upright = TRUE;
}

static void
tierce_spectra_init (TierceSpectra *self)
{
  gtk_widget_set_margin_start (GTK_WIDGET (self), 2);
  gtk_widget_add_css_class (GTK_WIDGET (self), "spectra");
}

static double
get_middle (TierceLane *lane, gint64 row)
{
  return (tierce_component_lane_get_edge (lane, row)
          + tierce_component_lane_get_edge (lane, row + 1))
         / 2.0;
}

static void
draw_name (TierceLane *lane, GtkSnapshot *snapshot, gint64 row, int width)
{
  TiercePicker *picker = tierce_component_lane_get_picker (lane);
  const TierceFactorScene *scene = tierce_picker_get_scene (picker);
  const guint component = tierce_picker_get_component (picker, (guint) row);
  const guint group = scene->groups[component];
  const GdkRGBA ink = tierce_widget_get_ink (
      GTK_WIDGET (lane), tierce_component_set_has (&scene->lit, component) ? 1.0f : 0.7f);
  const double right = width - SWATCH_WIDTH - TICK_LENGTH;
  const double y = get_middle (lane, row);
  g_autofree char *name = tierce_factor_scene_name_component (scene, component);

  tierce_draw_text (snapshot, GTK_WIDGET (lane), ink, name, MARGIN, y, 0.0, 0.5);
  tierce_draw_box (snapshot, ink, right, floor (y), TICK_LENGTH, 1);
  if (scene->n_groups > 0)
    {
      g_autofree char *label =
          tierce_shorten (tierce_picker_get_exploration (picker)->names[group],
                          MAX (LINE_CHARACTERS - g_utf8_strlen (name, -1), MIN_GROUP_CHARACTERS));

      tierce_draw_text (snapshot, GTK_WIDGET (lane), ink, label, right - 3, y, 1.0, 0.5);
    }
}

/* Where rows are too thin to be named each, some are named like the ticks of an axis. */
static void
draw_names (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TiercePicker *picker = tierce_component_lane_get_picker (lane);
  const TierceFactorScene *scene = tierce_picker_get_scene (picker);
  const TierceSpan rows = scene->rows;
  const gint64 stride = (gint64) ceil (LABEL_PIXELS * (double) tierce_span_length (rows) / height);
  const int cursor = tierce_picker_get_cursor (picker);
  const gboolean shows_cursor = cursor >= rows.start && cursor < rows.end;
  const gboolean is_one_lit = tierce_component_set_get_count (&scene->lit) == 1;

  for (gint64 row = rows.start; row < rows.end; row++)
    {
      const guint component = tierce_picker_get_component (picker, (guint) row);
      const guint group = scene->groups[component];
      const double top = tierce_component_lane_get_edge (lane, row);
      const double size = MAX (tierce_component_lane_get_edge (lane, row + 1) - top, 1.0);
      const gboolean is_tick = (row - rows.start) % stride == stride / 2
                               && (stride == 1 || top + LABEL_PIXELS / 2 <= height);

      /* A thin band would seem to strike out the name. */
      const double band = is_one_lit ? MAX (size, LABEL_PIXELS) : size;

      if (tierce_component_set_has (&scene->lit, component))
        tierce_draw_box (snapshot, tierce_rgba (LIT_COLOUR, 0.35f), 0,
                         CLAMP (top - round ((band - size) / 2), 0, height - band), width, band);
      if (scene->n_groups > 0)
        tierce_draw_box (snapshot, tierce_rgba (scene->colours[group], 1.0f), width - SWATCH_WIDTH,
                         top, SWATCH_WIDTH - 1, size);
      if (row == cursor || (is_tick && (!shows_cursor || ABS (row - cursor) >= stride)))
        draw_name (lane, snapshot, row, width);
    }
}

static void
tierce_component_names_class_init (TierceComponentNamesClass *klass)
{
  TIERCE_LANE_CLASS (klass)->draw = draw_names;
}

static void
tierce_component_names_init (TierceComponentNames *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "side-ruler");
}
