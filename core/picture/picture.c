#include "core/picture/picture.h"

#include <math.h>

#include "core/base/parallel.h"
#include "core/picture/factor-picture.h"

#define DEFAULT_WINDOW_SECONDS 0.093
#define DEFAULT_RANGE_DB 70.0
#define DEFAULT_HEADROOM_DB 5.0
#define COLUMNS_PER_ITEM 16
#define MAX_WINDOWS_PER_COLUMN 4
/* Rendering across a shorter gap costs less than starting afresh. */
#define MAX_BRIDGED_FRAMES 12000
#define SILENCE 1e-20f

/* What one row of pixels shows. */
typedef struct
{
  gsize first_bin;
  gsize n_bins; /* 0 if the row lies between two bins... */
  float blend;  /* ...this far above the first. */
  gsize band;   /* The separation's. */
} Row;

typedef struct
{
  const TierceScene *scene;
  double start;
  double column_frames;
  gsize n_windows; /* In a column. */
  gsize n_stems;
  gsize n_drum_stems;
  TierceAnalyser *analyser;
  Row *rows;
  TiercePicture *picture;
} Drawing;

TierceLook
tierce_look_default (const TierceRecording *recording)
{
  const double window =
      exp2 (round (log2 (DEFAULT_WINDOW_SECONDS * tierce_recording_get_rate (recording))));
  const double rms = tierce_recording_get_rms (recording);
  const double level_db = rms > 0.0 ? 5.0 * round (20.0 * log10 (rms) / 5.0) : 0.0;
  const double ceiling_db = CLAMP (level_db + DEFAULT_HEADROOM_DB,
                                   TIERCE_LOWEST_DB + DEFAULT_RANGE_DB, TIERCE_HIGHEST_DB);

  return (TierceLook){ (guint) CLAMP (window, TIERCE_MIN_PICTURE_WINDOW, TIERCE_MAX_PICTURE_WINDOW),
                       ceiling_db - DEFAULT_RANGE_DB, ceiling_db, TIERCE_COLOUR_MAP_EMBER };
}

gboolean
tierce_look_equal (const TierceLook *a, const TierceLook *b)
{
  return a->window == b->window && a->floor_db == b->floor_db && a->ceiling_db == b->ceiling_db
         && a->colour_map == b->colour_map && a->transform == b->transform;
}

TierceScene
tierce_scene_hold (const TierceScene *self)
{
  tierce_recording_ref (self->recording);
  tierce_stem_set_hold (&self->stems);
  if (self->factors.decomposition != NULL)
    tierce_decomposition_ref (self->factors.decomposition);
  return *self;
}

void
tierce_scene_clear (TierceScene *self)
{
  if (self->recording != NULL)
    tierce_recording_unref ((TierceRecording *) self->recording);
  if (self->factors.decomposition != NULL)
    tierce_decomposition_unref ((TierceDecomposition *) self->factors.decomposition);
  tierce_stem_set_clear (&self->stems);
  *self = (TierceScene){ 0 };
}

gboolean
tierce_scene_equal (const TierceScene *a, const TierceScene *b)
{
  return a->recording == b->recording && tierce_stem_set_equal (&a->stems, &b->stems)
         && a->stem == b->stem && tierce_look_equal (&a->look, &b->look)
         && tierce_frequency_axis_equal (&a->axis, &b->axis)
         && memcmp (a->tints, b->tints, sizeof a->tints) == 0
         && tierce_factor_scene_equal (&a->factors, &b->factors);
}

static gboolean
is_tinted (const TierceScene *scene)
{
  return tierce_stem_set_get_count (&scene->stems) > 0 && scene->stem == TIERCE_PICTURE_TINTED;
}

TierceColour
tierce_scene_get_colour (const TierceScene *self, float level)
{
  if (tierce_factor_scene_is_signed (&self->factors))
    return tierce_colour_diverge (self->look.colour_map, level);
  if (self->factors.n_groups > 0)
    return tierce_scene_get_group_colour (self, TIERCE_NO_SOURCE_COLOUR, fabsf (level));
  return is_tinted (self) ? tierce_colour_shade (TIERCE_NO_SOURCE_COLOUR, fabsf (level))
                          : tierce_colour_map_get (self->look.colour_map, fabsf (level));
}

static Row *
make_rows (const TierceScene *scene, const TierceAnalyser *analyser, guint height)
{
  const double last_bin = (double) tierce_analyser_get_n_bins (analyser) - 1.0;
  Row *rows = g_new0 (Row, height);

  for (guint y = 0; y < height; y++)
    {
      const double top_hz = tierce_frequency_axis_get_hz (&scene->axis, 1.0 - (double) y / height);
      const double bottom_hz =
          tierce_frequency_axis_get_hz (&scene->axis, 1.0 - (y + 1.0) / height);
      const double top = tierce_analyser_get_bin (analyser, top_hz);
      const double bottom = tierce_analyser_get_bin (analyser, bottom_hz);
      const double centre = CLAMP (0.5 * (top + bottom), 0.0, last_bin - 1.0);

      if (top - bottom > 1.0)
        {
          rows[y].first_bin = (gsize) CLAMP (ceil (bottom), 0.0, last_bin);
          rows[y].n_bins = (gsize) MIN (top, last_bin) + 1 - rows[y].first_bin;
        }
      else
        {
          rows[y].first_bin = (gsize) centre;
          rows[y].blend = (float) (centre - floor (centre));
        }
      if (scene->stems.separation != NULL)
        rows[y].band =
            tierce_bands_find (tierce_spectrogram_get_bands (
                                   tierce_separation_get_spectrogram (scene->stems.separation)),
                               0.5 * (top_hz + bottom_hz));
    }
  return rows;
}

/* The strongest bin stands for a row, so that a partial shows at any zoom. */
static float
get_row_power (const Row *row, const float *bins)
{
  const float *first = bins + row->first_bin;
  float power = 0.0f;

  if (row->n_bins == 0)
    {
      const float root =
          (1.0f - row->blend) * sqrtf (sqrtf (first[0])) + row->blend * sqrtf (sqrtf (first[1]));

      return root * root * root * root;
    }
  for (gsize i = 0; i < row->n_bins; i++)
    power = MAX (power, first[i]);
  return power;
}

static TierceColour
mix_tints (const Drawing *drawing, const float *owned)
{
  TierceColour tint = TIERCE_NO_SOURCE_COLOUR;
  float sum = 0.0f;

  for (gsize stem = 0; stem < drawing->n_stems; stem++)
    if (owned[stem] > SILENCE)
      {
        sum += owned[stem];
        tint = tierce_colour_blend (tint, drawing->scene->tints[stem], owned[stem] / sum);
      }
  return tint;
}

/* @powers has the mix's power and then each stem's. */
static void
set_pixel (const Drawing *drawing, gsize index, const float *powers)
{
  const TierceScene *scene = drawing->scene;
  const gboolean tinted = is_tinted (scene);
  const float power = drawing->n_stems == 0 || tinted ? powers[0] : powers[1 + scene->stem];
  const float db = 10.0f * log10f (power / (float) drawing->n_windows + SILENCE);
  const float level =
      (float) ((db - scene->look.floor_db) / (scene->look.ceiling_db - scene->look.floor_db));

  drawing->picture->levels_db[index] = db;
  drawing->picture->pixels[index] =
      0xff000000u
      | (tinted ? tierce_colour_shade (mix_tints (drawing, powers + 1), level)
                : tierce_colour_map_get (scene->look.colour_map, level));
}

/* Empties @powers for the next column. */
static void
set_column (const Drawing *drawing, gsize x, TierceMatrix *powers)
{
  for (gsize y = 0; y < powers->n_rows; y++)
    set_pixel (drawing, y * drawing->picture->width + x, tierce_matrix_row (powers, y));
  memset (powers->values, 0, tierce_matrix_get_size (powers) * sizeof (float));
}

/* The stems of the drums have no shares, so they are rendered and then measured like the mix. */
typedef struct
{
  TierceSpan span;
  GPtrArray *sounds; /* A TierceRecording for each row of tierce_stem_set_render_unshared(). */
} Rendering;

/* Makes sure of the sound at the first of @positions, and at the next ones while they are close. */
static void
render_from (Rendering *self, const Drawing *drawing, const gint64 *positions, gsize count)
{
  const TierceScene *scene = drawing->scene;
  const guint n_channels = tierce_recording_get_n_channels (scene->recording);
  TierceSpan span = tierce_analyser_get_reach (drawing->analyser, positions[0]);

  if (self->sounds->len > 0 && span.end <= self->span.end)
    return;
  for (gsize i = 1; i < count && positions[i] - positions[i - 1] < MAX_BRIDGED_FRAMES; i++)
    span.end = tierce_analyser_get_reach (drawing->analyser, positions[i]).end;

  g_autoptr (TierceMatrix) rows = tierce_stem_set_render_unshared (&scene->stems, span);

  self->span = span;
  g_ptr_array_set_size (self->sounds, 0);
  for (gsize row = 0; row < rows->n_rows; row++)
    {
      TierceRecording *sound =
          tierce_recording_new (tierce_recording_get_rate (scene->recording), n_channels);

      tierce_recording_append (sound, tierce_matrix_row (rows, row), rows->n_columns / n_channels,
                               NULL);
      g_ptr_array_add (self->sounds, sound);
    }
}

/* Adds the power of @bins to @n_sums columns of @powers from @first on. If there are @shares, a row
 * for each of those columns, they deal it out. */
static void
add_power (const Drawing *drawing, const float *bins, const float *shares, gsize n_bands,
           TierceMatrix *powers, gsize first, gsize n_sums)
{
  for (gsize y = 0; y < powers->n_rows; y++)
    {
      const float power = get_row_power (&drawing->rows[y], bins);

      for (gsize i = 0; i < n_sums; i++)
        {
          const float share = shares != NULL ? shares[i * n_bands + drawing->rows[y].band] : 1.0f;

          tierce_matrix_row (powers, y)[first + i] += power * share * share;
        }
    }
}

static void
draw_columns (gsize item, gpointer user_data)
{
  const Drawing *drawing = user_data;
  const TierceScene *scene = drawing->scene;
  const TiercePicture *picture = drawing->picture;
  const gsize first = item * COLUMNS_PER_ITEM;
  const gsize count = MIN (picture->width - first, COLUMNS_PER_ITEM) * drawing->n_windows;
  gint64 positions[COLUMNS_PER_ITEM * MAX_WINDOWS_PER_COLUMN];

  for (gsize i = 0; i < count; i++)
    positions[i] =
        llround (drawing->start
                 + drawing->column_frames
                       * ((double) first + ((double) i + 0.5) / (double) drawing->n_windows));

  const gsize n_drum_stems = drawing->n_drum_stems;
  const gsize n_sources = drawing->n_stems - n_drum_stems;
  const gboolean tinted = is_tinted (scene);
  const gboolean shows_sources = n_sources > 0 && (tinted || (gsize) scene->stem >= n_drum_stems);
  g_autoptr (TierceMatrix) shares =
      shows_sources ? tierce_separation_get_shares (scene->stems.separation, positions, count)
                    : NULL;
  g_autoptr (TierceMatrix) powers = tierce_matrix_new (picture->height, 1 + drawing->n_stems);
  g_autoptr (TierceAnalyserFrame) frame = tierce_analyser_frame_new (drawing->analyser);
  g_autoptr (GPtrArray) sounds =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_recording_unref);
  Rendering rendering = { .sounds = sounds };

  for (gsize i = 0; i < count; i++)
    {
      const float *bins = tierce_analyser_frame_measure (frame, scene->recording, positions[i]);

      add_power (drawing, bins, NULL, 0, powers, 0, 1);
      if (n_drum_stems > 0)
        render_from (&rendering, drawing, positions + i, count - i);
      /* The last sound that is measured, or else the mix, is what the sources share. */
      for (gsize row = 0; row < sounds->len; row++)
        {
          if (!tinted && row != MIN ((gsize) scene->stem, n_drum_stems))
            continue;
          bins = tierce_analyser_frame_measure (frame, sounds->pdata[row],
                                                positions[i] - rendering.span.start);
          if (row < n_drum_stems)
            add_power (drawing, bins, NULL, 0, powers, 1 + row, 1);
        }
      if (shares != NULL)
        add_power (drawing, bins, tierce_matrix_row (shares, i * n_sources), shares->n_columns,
                   powers, 1 + n_drum_stems, n_sources);
      if ((i + 1) % drawing->n_windows == 0)
        set_column (drawing, first + i / drawing->n_windows, powers);
    }
}

static void
draw_sound (TiercePicture *self, const TierceScene *scene, double start, double column_frames)
{
  g_autoptr (TierceAnalyser) analyser =
      tierce_analyser_new (scene->recording, scene->look.transform, scene->look.window);
  g_autofree Row *rows = make_rows (scene, analyser, self->height);
  Drawing drawing = {
    .scene = scene,
    .start = start,
    .column_frames = column_frames,
    .n_windows =
        (gsize) CLAMP (ceil (2.0 * column_frames / scene->look.window), 1, MAX_WINDOWS_PER_COLUMN),
    .n_stems = tierce_stem_set_get_count (&scene->stems),
    .n_drum_stems = (gsize) tierce_span_length (tierce_stem_set_get_drum_stems (&scene->stems)),
    .analyser = analyser,
    .rows = rows,
    .picture = self,
  };

  tierce_parallel_for (tierce_divide_up (self->width, COLUMNS_PER_ITEM), draw_columns, &drawing);
}

TiercePicture *
tierce_picture_new_blank (guint width, guint height)
{
  const gsize size = (gsize) width * height;
  TiercePicture *self = g_new (TiercePicture, 1);

  *self = (TiercePicture){ width, height, g_new (guint32, size), g_new0 (float, size) };
  return self;
}

TiercePicture *
tierce_picture_new (const TierceScene *scene, double start, double column_frames, guint width,
                    guint height)
{
  TiercePicture *self = tierce_picture_new_blank (width, height);

  if (tierce_span_length (scene->factors.rows) > 0)
    {
      tierce_picture_draw_activations (self, scene, start, column_frames);
      return self;
    }
  if (scene->factors.layer == TIERCE_FACTOR_LAYER_RECORDING)
    draw_sound (self, scene, start, column_frames);
  if (scene->factors.decomposition != NULL)
    tierce_picture_draw_factors (self, scene, start, column_frames);
  return self;
}

void
tierce_picture_free (TiercePicture *self)
{
  g_free (self->pixels);
  g_free (self->levels_db);
  g_free (self);
}
