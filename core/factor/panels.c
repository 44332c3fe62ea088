#include "core/factor/panels.h"

#include <cblas.h>
#include <sys/mman.h>

#include "core/base/parallel.h"

#define ALIGNMENT 64
#define HUGE_PAGE ((gsize) 2 << 20)
/* A fixed number, so that sums are taken in one order on any number of threads. */
#define N_GRAM_PARTS 8

static float *
allocate (gsize count)
{
  const gsize n_bytes = MAX (count, 1) * sizeof (float);

  if (n_bytes < HUGE_PAGE)
    return g_aligned_alloc (1, n_bytes, ALIGNMENT);

  /* Large pages spare most of the page faults and of the address translation. */
  float *values = g_aligned_alloc (1, n_bytes, HUGE_PAGE);

#ifdef MADV_HUGEPAGE
  madvise (values, n_bytes, MADV_HUGEPAGE);
#endif
  return values;
}

float *
tierce_floats_new (gsize count)
{
  return memset (allocate (count), 0, count * sizeof (float));
}

TiercePanels *
tierce_panels_new (gsize n_components, gsize length)
{
  const gsize n_panels = tierce_divide_up (length, TIERCE_PANEL);
  TiercePanels *self = g_new (TiercePanels, 1);

  *self = (TiercePanels){ n_components,
                          length,
                          n_panels,
                          tierce_floats_new (n_panels * n_components * TIERCE_PANEL),
                          g_new0 (float, n_panels *n_components),
                          g_new0 (gboolean, n_panels) };
  return self;
}

void
tierce_panels_free (TiercePanels *self)
{
  g_aligned_free (self->values);
  g_free (self->sums);
  g_free (self->is_full);
  g_free (self);
}

/* Copies @n_rows by @width values, which lie @row_step and @column_step apart, into panel rows. */
static void
gather (float *rows, const float *from, gsize n_rows, gsize width, gsize row_step,
        gsize column_step)
{
  for (gsize row = 0; row < n_rows; row++)
    if (column_step == 1)
      memcpy (rows + row * TIERCE_PANEL, from + row * row_step, width * sizeof (float));
    else
      for (gsize i = 0; i < width; i++)
        rows[row * TIERCE_PANEL + i] = from[row * row_step + i * column_step];
}

typedef struct
{
  TiercePanels *panels;
  float *matrix;
  gsize component_step;
  gsize column_step;
} Transfer;

static Transfer
make_transfer (const TiercePanels *self, const TierceMatrix *matrix, TierceOrientation orientation)
{
  const gboolean per_row = orientation == TIERCE_COMPONENT_PER_ROW;

  return (Transfer){ (TiercePanels *) self, matrix->values, per_row ? matrix->n_columns : 1,
                     per_row ? 1 : matrix->n_columns };
}

static void
load_panel (gsize panel, gpointer user_data)
{
  const Transfer *transfer = user_data;
  TiercePanels *self = transfer->panels;

  gather (tierce_panels_get (self, panel),
          transfer->matrix + panel * TIERCE_PANEL * transfer->column_step, self->n_components,
          tierce_panels_get_width (self, panel), transfer->component_step, transfer->column_step);
  tierce_panels_refresh (self, panel);
}

void
tierce_panels_load (TiercePanels *self, const TierceMatrix *matrix, TierceOrientation orientation)
{
  g_return_if_fail (tierce_matrix_get_size (matrix) == self->n_components * self->length);

  Transfer transfer = make_transfer (self, matrix, orientation);

  tierce_parallel_for (self->n_panels, load_panel, &transfer);
}

static void
store_panel (gsize panel, gpointer user_data)
{
  const Transfer *transfer = user_data;
  const float *rows = tierce_panels_get (transfer->panels, panel);
  const gsize width = tierce_panels_get_width (transfer->panels, panel);
  float *to = transfer->matrix + panel * TIERCE_PANEL * transfer->column_step;

  for (gsize k = 0; k < transfer->panels->n_components; k++)
    for (gsize i = 0; i < width; i++)
      to[k * transfer->component_step + i * transfer->column_step] = rows[k * TIERCE_PANEL + i];
}

TierceMatrix *
tierce_panels_to_matrix (const TiercePanels *self, TierceOrientation orientation)
{
  TierceMatrix *matrix = orientation == TIERCE_COMPONENT_PER_ROW
                             ? tierce_matrix_new (self->n_components, self->length)
                             : tierce_matrix_new (self->length, self->n_components);
  Transfer transfer = make_transfer (self, matrix, orientation);

  tierce_parallel_for (self->n_panels, store_panel, &transfer);
  return matrix;
}

void
tierce_panels_refresh (TiercePanels *self, gsize panel)
{
  float *sums = self->sums + panel * self->n_components;
  gboolean is_full = TRUE;

  tierce_kernels_get ()->sum_rows (tierce_panels_get (self, panel), self->n_components, sums);
  for (gsize k = 0; k < self->n_components; k++)
    is_full &= sums[k] > 0.0f;
  self->is_full[panel] = is_full;
}

void
tierce_panels_get_totals (const TiercePanels *self, float *totals)
{
  memset (totals, 0, self->n_components * sizeof (float));
  for (gsize panel = 0; panel < self->n_panels; panel++)
    for (gsize k = 0; k < self->n_components; k++)
      totals[k] += self->sums[panel * self->n_components + k];
}

void
tierce_panels_dot (const TiercePanels *a, const TiercePanels *b, float *products)
{
  memset (products, 0, a->n_components * sizeof (float));
  for (gsize panel = 0; panel < a->n_panels; panel++)
    for (gsize k = 0; k < a->n_components; k++)
      products[k] += cblas_sdot (TIERCE_PANEL, tierce_panels_get (a, panel) + k * TIERCE_PANEL, 1,
                                 tierce_panels_get (b, panel) + k * TIERCE_PANEL, 1);
}

void
tierce_panels_tie_delays (TiercePanels *self, gsize first, gsize count)
{
  /* The first @count places are before the beginning, and take what no activation has caused. */
  g_autofree float *sums = g_new0 (float, count + self->length);

  for (gsize delay = 0; delay < count; delay++)
    for (gsize panel = 0; panel < self->n_panels; panel++)
      cblas_saxpy ((int) tierce_panels_get_width (self, panel), 1.0f,
                   tierce_panels_get (self, panel) + (first + delay) * TIERCE_PANEL, 1,
                   sums + count - delay + panel * TIERCE_PANEL, 1);
  for (gsize delay = 0; delay < count; delay++)
    for (gsize panel = 0; panel < self->n_panels; panel++)
      memcpy (tierce_panels_get (self, panel) + (first + delay) * TIERCE_PANEL,
              sums + count - delay + panel * TIERCE_PANEL,
              tierce_panels_get_width (self, panel) * sizeof (float));
}

typedef struct
{
  const TiercePanels *panels;
  GCancellable *cancellable;
  TierceMatrix *parts[N_GRAM_PARTS];
} Gram;

static void
add_gram_part (gsize part, gpointer user_data)
{
  Gram *gram = user_data;
  const int rank = (int) gram->panels->n_components;

  gram->parts[part] = tierce_matrix_new (rank, rank);
  for (gsize panel = part;
       panel < gram->panels->n_panels && !g_cancellable_is_cancelled (gram->cancellable);
       panel += N_GRAM_PARTS)
    {
      const float *rows = tierce_panels_get (gram->panels, panel);

      cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, rank, rank, TIERCE_PANEL, 1.0f, rows,
                   TIERCE_PANEL, rows, TIERCE_PANEL, 1.0f, gram->parts[part]->values, rank);
    }
}

TierceMatrix *
tierce_panels_get_gram (const TiercePanels *self, GCancellable *cancellable)
{
  const gsize n_parts = MIN (self->n_panels, N_GRAM_PARTS);
  Gram gram = { self, cancellable };

  tierce_parallel_for (n_parts, add_gram_part, &gram);
  for (gsize part = 1; part < n_parts; part++)
    {
      cblas_saxpy ((int) tierce_matrix_get_size (gram.parts[0]), 1.0f, gram.parts[part]->values, 1,
                   gram.parts[0]->values, 1);
      tierce_matrix_unref (gram.parts[part]);
    }
  return gram.parts[0];
}

typedef struct
{
  const float *data;
  gsize own_length;
  gsize own_step;
  gsize other_length;
  gsize other_step;
  float *tiles;
} Tiling;

static void
fill_tiles (gsize panel, gpointer user_data)
{
  const Tiling *tiling = user_data;
  const gsize first = panel * TIERCE_PANEL;
  const gsize size = tierce_divide_up (tiling->other_length, TIERCE_PANEL) * TIERCE_TILE_SIZE;

  gather (memset (tiling->tiles + panel * size, 0, size * sizeof (float)),
          tiling->data + first * tiling->own_step, tiling->other_length,
          MIN (tiling->own_length - first, TIERCE_PANEL), tiling->other_step, tiling->own_step);
}

float *
tierce_data_tiles_new (const TierceMatrix *data, gboolean own_is_rows)
{
  Tiling tiling = own_is_rows
                      ? (Tiling){ data->values, data->n_rows, data->n_columns, data->n_columns, 1 }
                      : (Tiling){ data->values, data->n_columns, 1, data->n_rows, data->n_columns };
  const gsize n_panels = tierce_divide_up (tiling.own_length, TIERCE_PANEL);

  /* The kernels prefetch one tile beyond the last. */
  tiling.tiles = allocate ((n_panels * tierce_divide_up (tiling.other_length, TIERCE_PANEL) + 1)
                           * TIERCE_TILE_SIZE);
  tierce_parallel_for (n_panels, fill_tiles, &tiling);
  return tiling.tiles;
}
