/* Spectra and activations: a strip for each component. A thin strip is a line of colours, and a
 * thick one a filled curve. */
#include "core/picture/factor-picture.h"

#define MIN_CURVE_PIXELS 10
#define CURVE_LEVEL 0.72f
#define LIT_PAPER 0.3f
#define RULE 0.35f
#define DIM_HUE 0.3f

typedef struct
{
  TiercePicture *picture;
  const TierceScene *scene;
  gboolean is_upright;
  const guint *components; /* Of each strip. */
  gsize n_strips;
  gsize n_lines;        /* In a strip: the frames of a convolutive pattern lie side by side. */
  TierceMatrix *values; /* (Strips x lines) x pixels along them, from -1 to 1. */
  gboolean takes_root;  /* Colours follow the root of a value, so that soft notes show. */
} Strips;

static gboolean
is_lit (const Strips *self, gsize strip)
{
  return tierce_component_set_has (&self->scene->factors.lit, self->components[strip]);
}

static gboolean
is_dim (const Strips *self, gsize strip)
{
  return !is_lit (self, strip) && tierce_component_set_get_first (&self->scene->factors.lit) >= 0;
}

static TierceColour
get_colour (const Strips *self, gsize strip, gboolean dimmed, float level)
{
  const TierceFactorScene *factors = &self->scene->factors;
  const TierceColour colour = tierce_scene_get_group_colour (
      self->scene, factors->colours[factors->groups[self->components[strip]]], level);

  /* A hint of its colour is left, so that the groups can still be told. */
  return dimmed ? tierce_colour_blend (tierce_scene_get_dim_colour (self->scene, level), colour,
                                       DIM_HUE)
                : colour;
}

/* @across counts from the top, or from the left for upright strips. */
static void
set_pixel (const Strips *self, gsize across, gsize along, TierceColour colour)
{
  const gsize width = self->picture->width;

  self->picture->pixels[self->is_upright ? along * width + across : across * width + along] =
      0xff000000u | colour;
}

/* Where lines share a pixel, a lit one wins over others, and then the strongest. */
static void
paint_colours (const Strips *self, gsize thickness)
{
  const gsize n_lines = self->values->n_rows;

  g_assert (self->n_lines > 0);
  for (gsize across = 0; across < thickness; across++)
    {
      const gsize first = (across * n_lines + MIN (n_lines, thickness) / 2) / thickness;
      const gsize end = CLAMP (((across + 1) * n_lines + MIN (n_lines, thickness) / 2) / thickness,
                               first + 1, n_lines);
      gboolean has_lit = FALSE;

      for (gsize line = first; line < end; line++)
        has_lit |= is_lit (self, line / self->n_lines);

      const gboolean dimmed = !has_lit && is_dim (self, first / self->n_lines);

      for (gsize along = 0; along < self->values->n_columns; along++)
        {
          gsize best = first;
          float value = 0.0f;

          for (gsize line = first; line < end; line++)
            if (fabsf (tierce_matrix_row (self->values, line)[along]) > fabsf (value)
                && (!has_lit || is_lit (self, line / self->n_lines)))
              value = tierce_matrix_row (self->values, best = line)[along];
          if (self->takes_root)
            value = copysignf (sqrtf (fabsf (value)), value);
          set_pixel (self, across, along, get_colour (self, best / self->n_lines, dimmed, value));
        }
    }
}

/* The curve rises from the strip's foot, or from its middle if it may be negative. The first line
 * of pixels is a rule between strips. */
static void
paint_curve (const Strips *self, gsize strip, gsize first, gsize end)
{
  const gboolean dimmed = is_dim (self, strip);
  const TierceColour paper =
      tierce_scene_get_dim_colour (self->scene, is_lit (self, strip) ? LIT_PAPER : 0.0f);
  const TierceColour rule = tierce_scene_get_dim_colour (self->scene, RULE);
  const TierceColour inks[] = { get_colour (self, strip, dimmed, -CURVE_LEVEL),
                                get_colour (self, strip, dimmed, CURVE_LEVEL) };
  const float room = (float) (end - first - 1);
  const float zero = tierce_factor_scene_is_signed (&self->scene->factors) ? room / 2.0f : 0.0f;

  for (gsize along = 0; along < self->values->n_columns; along++)
    {
      const float value = tierce_matrix_row (self->values, strip)[along];
      const float tip = zero + value * (room - zero);

      set_pixel (self, first, along, rule);
      for (gsize i = 0; i + 1 < end - first; i++)
        {
          const float cover =
              MIN ((float) i + 1.0f, MAX (zero, tip)) - MAX ((float) i, MIN (zero, tip));

          set_pixel (self, self->is_upright ? first + 1 + i : end - 1 - i, along,
                     cover > 0.0f ? tierce_colour_blend (paper, inks[value > 0.0f], cover) : paper);
        }
    }
}

static void
paint (const Strips *self)
{
  const gsize thickness = self->is_upright ? self->picture->width : self->picture->height;
  const gsize count = self->n_strips;

  if (self->n_lines > 1 || thickness < MIN_CURVE_PIXELS * count)
    paint_colours (self, thickness);
  else
    for (gsize strip = 0; strip < count; strip++)
      paint_curve (self, strip, (strip * thickness + count / 2) / count,
                   ((strip + 1) * thickness + count / 2) / count);
}

/* Sets each of @column to the activation that is furthest from zero in the frames of @span. */
static void
pool_activations (const TierceDecomposition *decomposition, TierceSpan span, float *column)
{
  const TierceMatrix *all = tierce_decomposition_get_components (decomposition)->activations;
  const gsize first = tierce_decomposition_get_frame_at (decomposition, span.start);
  const gsize end = tierce_decomposition_get_frame_at (decomposition, span.end);

  memcpy (column, tierce_matrix_row (all, first), all->n_columns * sizeof (float));
  for (gsize frame = first + 1; frame < end; frame++)
    {
      const float *activations = tierce_matrix_row (all, frame);

      for (gsize k = 0; k < all->n_columns; k++)
        column[k] = tierce_pick_extreme (column[k], activations[k]);
    }
}

void
tierce_picture_draw_activations (TiercePicture *picture, const TierceScene *scene, double start,
                                 double column_frames)
{
  const TierceFactorScene *factors = &scene->factors;
  const gsize count = (gsize) tierce_span_length (factors->rows);
  g_autofree guint *order = tierce_factor_scene_sort (factors);
  g_autoptr (TierceMatrix) values = tierce_matrix_new (count, picture->width);
  const Strips strips = {
    picture, scene, FALSE, order + factors->rows.start, count, 1, values, TRUE
  };
  float column[TIERCE_MAX_DECOMPOSITION_RANK];

  for (guint x = 0; x < picture->width; x++)
    {
      pool_activations (factors->decomposition,
                        (TierceSpan){ llround (start + x * column_frames),
                                      llround (start + (x + 1) * column_frames) },
                        column);
      for (gsize i = 0; i < count; i++)
        {
          const guint k = strips.components[i];
          const float peak =
              fabsf (tierce_decomposition_get_traits (factors->decomposition, k)->peak);

          tierce_matrix_row (values, i)[x] =
              peak > 0.0f ? CLAMP (column[k] / peak, -1.0f, 1.0f) : 0.0f;
        }
    }
  paint (&strips);
}

TiercePicture *
tierce_picture_new_spectra (const TierceScene *scene, guint width, guint height)
{
  const TierceFactorScene *factors = &scene->factors;
  const TierceComponents *components = tierce_decomposition_get_components (factors->decomposition);
  const gsize count = (gsize) tierce_span_length (factors->rows);
  const gsize length = components->length;
  g_autofree guint *order = tierce_factor_scene_sort (factors);
  g_autofree TierceSpan *row_bands = tierce_scene_dup_row_bands (scene, height);
  g_autoptr (TierceMatrix) values = tierce_matrix_new (count * length, height);
  TiercePicture *picture = tierce_picture_new_blank (width, height);
  const Strips strips = {
    picture, scene, TRUE, order + factors->rows.start, count, length, values
  };

  for (gsize i = 0; i < count; i++)
    {
      const gsize n_bands = components->patterns->n_columns;
      const float *pattern =
          tierce_matrix_row (components->patterns, strips.components[i] * length);
      const float peak =
          fabsf (tierce_find_extreme (pattern, (TierceSpan){ 0, (gint64) (length * n_bands) }));

      for (gsize t = 0; t < length && peak > 0.0f; t++)
        for (guint y = 0; y < height; y++)
          {
            const float value = tierce_find_extreme (pattern + t * n_bands, row_bands[y]);
            const float level =
                1.0f + 20.0f * log10f (fabsf (value) / peak + 1e-10f) / TIERCE_SPECTRUM_RANGE_DB;

            tierce_matrix_row (values, i * length + t)[y] = copysignf (MAX (level, 0.0f), value);
          }
    }
  paint (&strips);
  return picture;
}
