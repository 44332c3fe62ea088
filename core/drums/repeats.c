/* Drums repeat, and what plays over them changes. So an estimate of the drums in one frame is
 * checked against the frames in which they do the same. */
#include <cblas.h>

#include "core/base/parallel.h"
#include "core/drums/block.h"

/* Only every second frame is compared. */
#define STEP 2
#define N_REPEATS 10
/* Two repeats are at least this many steps apart. */
#define GAP_STEPS 6
#define BATCH_STEPS 128
/* A frame is described by the drums at eight moments, from 93 ms before it to 70 ms after. */
#define N_MOMENTS 8
#define FIRST_MOMENT (-16)
#define MOMENT_FRAMES 4

/* Where the ranges that describe a frame end. The first five lie in the wave. */
static const double range_ends_hz[] = { 65, 110, 190, 320, 670, 1400, 2800, 5500, 11000, 22000 };

#define N_RANGES G_N_ELEMENTS (range_ends_hz)
#define N_LOW_RANGES 5
#define QUIETEST_RANGE 1e-4

/* Frames x ranges: root magnitudes. The low ranges share a scale, and the others have their own. */
static TierceMatrix *
measure_ranges (const TierceBlock *block, const TierceMatrix *estimate)
{
  TierceMatrix *ranges = tierce_matrix_new (block->n_frames, N_RANGES);
  double means[N_RANGES] = { 0 };
  double low_mean = 0.0;

  for (gsize band = 0, range = 0; band < estimate->n_columns; band++)
    {
      range += tierce_bands_get_centre_hz (block->split->bands, band) > range_ends_hz[range];
      if (range == N_RANGES)
        break;
      for (gsize frame = 0; frame < block->n_frames; frame++)
        tierce_matrix_row (ranges, frame)[range] +=
            tierce_matrix_row (estimate, frame)[band] * tierce_matrix_row (estimate, frame)[band];
    }
  for (gsize i = 0; i < tierce_matrix_get_size (ranges); i++)
    {
      ranges->values[i] = sqrtf (ranges->values[i]);
      means[i % N_RANGES] += ranges->values[i] / (double) block->n_frames;
    }
  for (gsize range = 0; range < N_LOW_RANGES; range++)
    low_mean += means[range] / N_LOW_RANGES;
  for (gsize i = 0; i < tierce_matrix_get_size (ranges); i++)
    ranges->values[i] =
        sqrtf (ranges->values[i]
               / (float) ((i % N_RANGES < N_LOW_RANGES ? low_mean : means[i % N_RANGES])
                          + QUIETEST_RANGE));
  return ranges;
}

/* A row for each step. */
static TierceMatrix *
describe_frames (const TierceBlock *block, const TierceMatrix *estimate)
{
  g_autoptr (TierceMatrix) ranges = measure_ranges (block, estimate);
  TierceMatrix *prints =
      tierce_matrix_new (tierce_divide_up (block->n_frames, STEP), N_MOMENTS * N_RANGES);

  for (gsize step = 0; step < prints->n_rows; step++)
    for (gsize moment = 0; moment < N_MOMENTS; moment++)
      memcpy (
          tierce_matrix_row (prints, step) + moment * N_RANGES,
          tierce_row_near (ranges, (gint64) (step * STEP + moment * MOMENT_FRAMES) + FIRST_MOMENT),
          N_RANGES * sizeof (float));
  return prints;
}

/* Writes the steps at the highest peaks of @closeness, and returns their number. */
static gsize
pick_repeats (const float *closeness, gsize n_steps, gsize *repeats)
{
  gsize count = 0;

  for (gsize step = 0; step < n_steps; step++)
    {
      if ((count == N_REPEATS && closeness[step] <= closeness[repeats[count - 1]])
          || !tierce_is_peak (closeness, n_steps, step, GAP_STEPS))
        continue;
      count = MIN (count + 1, N_REPEATS);

      gsize place = count - 1;

      for (; place > 0 && closeness[repeats[place - 1]] < closeness[step]; place--)
        repeats[place] = repeats[place - 1];
      repeats[place] = step;
    }
  return count;
}

typedef struct
{
  const TierceMatrix *prints;
  const float *squares; /* Of the prints' lengths. */
  const TierceMatrix *estimate;
  TierceMatrix *repeated;
} Search;

static void
pool_repeats (const Search *self, gsize step, const float *closeness)
{
  gsize repeats[N_REPEATS];
  const gsize count = pick_repeats (closeness, self->prints->n_rows, repeats);

  for (gsize offset = 0; offset < MIN (STEP, self->estimate->n_rows - step * STEP); offset++)
    {
      const float *rows[N_REPEATS];

      for (gsize k = 0; k < count; k++)
        rows[k] = tierce_row_near (self->estimate, (gint64) (repeats[k] * STEP + offset));
      tierce_rows_select (rows, count, self->estimate->n_columns, 0.5,
                          tierce_matrix_row (self->repeated, step * STEP + offset));
    }
}

static void
search_batch (gsize batch, gpointer user_data)
{
  const Search *self = user_data;
  const int length = (int) self->prints->n_columns;
  const gsize n_steps = self->prints->n_rows;
  const gsize first = batch * BATCH_STEPS;
  g_autoptr (TierceMatrix) products =
      tierce_matrix_new (MIN (BATCH_STEPS, n_steps - first), n_steps);

  cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, (int) products->n_rows, (int) n_steps,
               length, 2.0f, tierce_matrix_row (self->prints, first), length, self->prints->values,
               length, 0.0f, products->values, (int) n_steps);
  for (gsize row = 0; row < products->n_rows; row++)
    {
      float *closeness = tierce_matrix_row (products, row);

      for (gsize step = 0; step < n_steps; step++)
        closeness[step] -= self->squares[step];
      pool_repeats (self, first + row, closeness);
    }
}

TierceMatrix *
tierce_block_repeat_estimate (const TierceBlock *self, const TierceMatrix *estimate)
{
  g_autoptr (TierceMatrix) prints = describe_frames (self, estimate);
  g_autofree float *squares = g_new (float, prints->n_rows);
  TierceMatrix *repeated = tierce_matrix_new (estimate->n_rows, estimate->n_columns);

  for (gsize step = 0; step < prints->n_rows; step++)
    squares[step] = cblas_sdot ((int) prints->n_columns, tierce_matrix_row (prints, step), 1,
                                tierce_matrix_row (prints, step), 1);
  tierce_parallel_for (tierce_divide_up (prints->n_rows, BATCH_STEPS), search_batch,
                       &(Search){ prints, squares, estimate, repeated });
  return repeated;
}
