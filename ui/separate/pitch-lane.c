#include "ui/separate/pitch-lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/widgets.h"

#define KEYS_PER_OCTAVE 12
#define NAME_PIXELS 26.0

struct _TiercePitchLane
{
  TierceSourceLane parent_instance;
  int lowest_key; /* As last drawn. */
  int n_keys;
};

G_DEFINE_FINAL_TYPE (TiercePitchLane, tierce_pitch_lane, TIERCE_TYPE_SOURCE_LANE)

static void
draw_octaves (TiercePitchLane *self, GtkSnapshot *snapshot, int width, int height)
{
  tierce_draw_box (snapshot, tierce_rgba (0x000000, 0.55f), 0, 0, NAME_PIXELS, height);
  for (int row = 0; row < self->n_keys; row++)
    if ((self->lowest_key + row) % KEYS_PER_OCTAVE == 0)
      {
        const int y = height - row * height / self->n_keys;
        g_autofree char *name = tierce_format_key (self->lowest_key + row);

        tierce_draw_box (snapshot, tierce_rgba (0xffffff, 0.16f), 0, y, width, 1);
        tierce_draw_text (snapshot, GTK_WIDGET (self), tierce_rgba (0xffffff, 0.85f), name, 4, y,
                          0.0, 1.0);
      }
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TiercePitchLane *self = TIERCE_PITCH_LANE (lane);
  const TierceSourceState state = tierce_source_lane_get_state (TIERCE_SOURCE_LANE (lane));

  if (state.drums == NULL)
    return;

  g_autoptr (TierceMatrix) values =
      tierce_drum_stem_draw (state.drums, state.stem, tierce_lane_get_view (lane)->visible,
                             (gsize) width, &self->lowest_key);

  self->n_keys = (int) values->n_rows;
  if (self->n_keys == 0)
    return;
  /* More contrast lifts the notes out of the haze that a dense mix leaves in every row. */
  for (gsize i = 0; i < tierce_matrix_get_size (values); i++)
    values->values[i] *= sqrtf (values->values[i]);

  g_autoptr (GdkTexture) texture =
      tierce_texture_new (tierce_paint_activations (values, state.colour, (gsize) height),
                          (guint) width, (guint) height);

  gtk_snapshot_append_texture (snapshot, texture,
                               &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));
  draw_octaves (self, snapshot, width, height);
}

static char *
describe (TierceLane *lane, double x, double y)
{
  const TiercePitchLane *self = TIERCE_PITCH_LANE (lane);
  const int row =
      (int) ((1.0 - y / MAX (gtk_widget_get_height (GTK_WIDGET (lane)), 1)) * self->n_keys);
  g_autofree char *name = tierce_format_key (self->lowest_key + CLAMP (row, 0, self->n_keys - 1));

  return g_strdup_printf (_ ("%s · Each row is a note, and is bright when it sounds."), name);
}

static void
tierce_pitch_lane_class_init (TiercePitchLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_TIME | TIERCE_LANE_SELECTS | TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
}

static void
tierce_pitch_lane_init (TiercePitchLane *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "pitches");
}
