/* Spectrograms of a decomposition. factor-strips.c has its spectra and activations. */
#include "core/picture/factor-picture.h"

#include "core/base/parallel.h"

#define COLUMNS_PER_ITEM 32
#define MAX_FRAMES_PER_COLUMN 4
#define DIM_INK 0.38f
/* Lit sound gets its full colour from this share of the power on. */
#define FULLY_LIT 0.5f

typedef struct
{
  TiercePicture *picture;
  const TierceScene *scene;
  double start;
  double column_frames;
  gsize n_frames; /* In a column. */
  TierceSpan *row_bands;

  /* The components that share a colour: those of each group that are lit, and then the dim ones. */
  TierceComponentSet parts[TIERCE_MAX_GROUPS + 1];
  gsize n_parts; /* 0 if the picture is in one colour map. */
} Drawing;

TierceSpan *
tierce_scene_dup_row_bands (const TierceScene *self, guint height)
{
  const TierceBands *bands = tierce_spectrogram_get_bands (
      tierce_decomposition_get_spectrogram (self->factors.decomposition));
  TierceSpan *rows = g_new (TierceSpan, height);
  gint64 above = (gint64) tierce_bands_find (bands, self->axis.high_hz);

  for (guint y = 0; y < height; y++)
    {
      const gint64 band = (gint64) tierce_bands_find (
          bands, tierce_frequency_axis_get_hz (&self->axis, 1.0 - (y + 1.0) / height));

      rows[y] = (TierceSpan){ band, MAX (above, band + 1) };
      above = band;
    }
  return rows;
}

TierceColour
tierce_scene_get_dim_colour (const TierceScene *self, float level)
{
  const TierceColour paper = tierce_scene_get_colour (self, 0.0f);

  return tierce_colour_blend (paper, ~paper & 0xffffff, DIM_INK * MIN (fabsf (level), 1.0f));
}

TierceColour
tierce_scene_get_group_colour (const TierceScene *self, TierceColour tint, float level)
{
  if (self->factors.n_groups == 0 || tierce_factor_scene_is_signed (&self->factors))
    return tierce_scene_get_colour (self, level);
  return self->look.colour_map == TIERCE_COLOUR_MAP_INK ? tierce_colour_stain (tint, level)
                                                        : tierce_colour_shade (tint, level);
}

static void
find_parts (Drawing *drawing)
{
  const TierceFactorScene *factors = &drawing->scene->factors;
  const gboolean all_lit = tierce_component_set_get_count (&factors->lit) == 0;
  const gsize dim = MAX (factors->n_groups, 1);

  if (all_lit && (factors->n_groups == 0 || tierce_factor_scene_is_signed (factors)))
    return;
  drawing->n_parts = dim + 1;
  for (guint k = 0; k < tierce_factor_scene_get_rank (factors); k++)
    {
      const gboolean is_lit = all_lit || tierce_component_set_has (&factors->lit, k);

      tierce_component_set_put (&drawing->parts[is_lit ? factors->groups[k] : dim], k, TRUE);
    }
}

/* From frames x bands to columns x rows of pixels: the root of the mean power, with the sign of the
 * sum. As in any spectrogram here, the strongest band stands for a row. */
static TierceMatrix *
pool (const Drawing *drawing, const TierceMatrix *values)
{
  TierceMatrix *pixels =
      tierce_matrix_new (values->n_rows / drawing->n_frames, drawing->picture->height);

  for (gsize x = 0; x < pixels->n_rows; x++)
    for (gsize y = 0; y < pixels->n_columns; y++)
      {
        float sum = 0.0f;
        float power = 0.0f;

        for (gsize i = x * drawing->n_frames; i < (x + 1) * drawing->n_frames; i++)
          {
            const float value =
                tierce_find_extreme (tierce_matrix_row (values, i), drawing->row_bands[y]);

            sum += value;
            power += value * value;
          }
        tierce_matrix_row (pixels, x)[y] =
            copysignf (sqrtf (power / (float) drawing->n_frames), sum);
      }
  return pixels;
}

/* NULL if @part is empty. */
static TierceMatrix *
measure_part (const Drawing *drawing, const TierceComponentSet *part, const gsize *frames,
              gsize count)
{
  if (tierce_component_set_get_count (part) == 0)
    return NULL;

  g_autofree gboolean *chosen = tierce_component_set_dup_flags (part);
  g_autoptr (TierceMatrix) model = tierce_decomposition_compute_model (
      drawing->scene->factors.decomposition, chosen, frames, count);

  return pool (drawing, model);
}

/* NULL for the recording, whose levels are in the picture. */
static TierceMatrix *
measure_layer (const Drawing *drawing, const gsize *frames, gsize count)
{
  const TierceFactorScene *factors = &drawing->scene->factors;

  if (factors->layer == TIERCE_FACTOR_LAYER_RECORDING)
    return NULL;

  g_autoptr (TierceMatrix) values =
      factors->layer == TIERCE_FACTOR_LAYER_MODEL
          ? tierce_decomposition_compute_model (factors->decomposition, NULL, frames, count)
          : tierce_decomposition_compute_residual (factors->decomposition, frames, count);

  return pool (drawing, values);
}

static TierceColour
mix_parts (const Drawing *drawing, TierceMatrix *const *parts, gsize index, float level)
{
  const TierceScene *scene = drawing->scene;
  const TierceMatrix *dim = parts[drawing->n_parts - 1];
  TierceColour tint = TIERCE_NO_SOURCE_COLOUR;
  float lit = 0.0f;

  for (gsize i = 0; i + 1 < drawing->n_parts; i++)
    {
      const float power = parts[i] != NULL ? parts[i]->values[index] * parts[i]->values[index] : 0;

      lit += power;
      if (power > 0.0f)
        tint = tierce_colour_blend (tint, scene->factors.colours[i], power / lit);
    }

  const TierceColour colour = tierce_scene_get_group_colour (scene, tint, level);

  if (dim == NULL)
    return colour;

  const float share = lit > 0.0f ? lit / (lit + dim->values[index] * dim->values[index]) : 0.0f;

  return tierce_colour_blend (tierce_scene_get_dim_colour (scene, level), colour,
                              MIN (sqrtf (share / FULLY_LIT), 1.0f));
}

static void
draw_columns (gsize item, gpointer user_data)
{
  const Drawing *drawing = user_data;
  const TierceScene *scene = drawing->scene;
  TiercePicture *picture = drawing->picture;
  const gsize first = item * COLUMNS_PER_ITEM;
  const gsize n_columns = MIN (picture->width - first, COLUMNS_PER_ITEM);
  const gsize count = n_columns * drawing->n_frames;
  gsize frames[COLUMNS_PER_ITEM * MAX_FRAMES_PER_COLUMN];
  TierceMatrix *parts[G_N_ELEMENTS (drawing->parts)] = { 0 };

  for (gsize i = 0; i < count; i++)
    frames[i] = tierce_decomposition_get_frame_at (
        scene->factors.decomposition,
        llround (drawing->start
                 + drawing->column_frames
                       * ((double) first + ((double) i + 0.5) / (double) drawing->n_frames)));

  g_autoptr (TierceMatrix) layer = measure_layer (drawing, frames, count);

  for (gsize i = 0; i < drawing->n_parts; i++)
    parts[i] = measure_part (drawing, &drawing->parts[i], frames, count);
  for (gsize y = 0; y < picture->height; y++)
    for (gsize x = 0; x < n_columns; x++)
      {
        const gsize index = x * picture->height + y;
        const gsize pixel = y * picture->width + first + x;

        if (layer != NULL)
          picture->levels_db[pixel] =
              tierce_factor_scene_get_db (&scene->factors, layer->values[index]);

        const float size = (float) ((picture->levels_db[pixel] - scene->look.floor_db)
                                    / (scene->look.ceiling_db - scene->look.floor_db));
        const float level =
            copysignf (CLAMP (size, 0.0f, 1.0f), layer != NULL ? layer->values[index] : 1.0f);

        picture->pixels[pixel] = 0xff000000u
                                 | (drawing->n_parts > 0 ? mix_parts (drawing, parts, index, level)
                                                         : tierce_scene_get_colour (scene, level));
      }
  for (gsize i = 0; i < drawing->n_parts; i++)
    g_clear_pointer (&parts[i], tierce_matrix_unref);
}

void
tierce_picture_draw_factors (TiercePicture *picture, const TierceScene *scene, double start,
                             double column_frames)
{
  const gsize hop = tierce_stft_get_hop (tierce_spectrogram_get_stft (
      tierce_decomposition_get_spectrogram (scene->factors.decomposition)));
  g_autofree TierceSpan *row_bands = tierce_scene_dup_row_bands (scene, picture->height);
  Drawing drawing = {
    .picture = picture,
    .scene = scene,
    .start = start,
    .column_frames = column_frames,
    .n_frames = (gsize) CLAMP (ceil (column_frames / (double) hop), 1, MAX_FRAMES_PER_COLUMN),
    .row_bands = row_bands,
  };

  find_parts (&drawing);
  if (drawing.n_parts > 0 || scene->factors.layer != TIERCE_FACTOR_LAYER_RECORDING)
    tierce_parallel_for (tierce_divide_up (picture->width, COLUMNS_PER_ITEM), draw_columns,
                         &drawing);
}
