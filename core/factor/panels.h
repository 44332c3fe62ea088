/* The engine's own layout of a factor, and of the data. Private to factor/.
 *
 * A factor has a row for each component and a column for each frame (activations) or bin (bases).
 * It is kept in panels of TIERCE_PANEL columns, each of which one thread updates alone. */
#pragma once

#include <gio/gio.h>

#include "core/base/matrix.h"
#include "core/factor/kernels/kernels.h"

typedef struct
{
  gsize n_components;
  gsize length; /* Columns, without the last panel's padding. */
  gsize n_panels;
  float *values;     /* [panel][component][TIERCE_PANEL] */
  float *sums;       /* [panel][component]; a zero marks a row that can be skipped. */
  gboolean *is_full; /* [panel]; whether it has no such row. */
} TiercePanels;

/* Whether a matrix has its components along its rows or along its columns. */
typedef enum
{
  TIERCE_COMPONENT_PER_ROW,
  TIERCE_COMPONENT_PER_COLUMN
} TierceOrientation;

/* Filled with zeros. */
TiercePanels *tierce_panels_new (gsize n_components, gsize length);
void tierce_panels_free (TiercePanels *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePanels, tierce_panels_free)

void tierce_panels_load (TiercePanels *self, const TierceMatrix *matrix,
                         TierceOrientation orientation);
TierceMatrix *tierce_panels_to_matrix (const TiercePanels *self, TierceOrientation orientation);

/* Brings the sums of @panel up to date; due after every change to its values. */
void tierce_panels_refresh (TiercePanels *self, gsize panel);

/* The sum of each component's whole row. */
void tierce_panels_get_totals (const TiercePanels *self, float *totals);

/* For each component, the sum over its row of the products of @a and @b. */
void tierce_panels_dot (const TiercePanels *a, const TiercePanels *b, float *products);

/* Takes the @count rows from @first as delayed by 0, 1, 2... columns, and makes each the sum of
 * them all, delayed as itself. */
void tierce_panels_tie_delays (TiercePanels *self, gsize first, gsize count);

/* The factor times its transpose: components x components. Unfinished, if it is cancelled. */
TierceMatrix *tierce_panels_get_gram (const TiercePanels *self, GCancellable *cancellable);

static inline gsize
tierce_panels_get_panel_size (const TiercePanels *self)
{
  return self->n_components * TIERCE_PANEL;
}

static inline float *
tierce_panels_get (const TiercePanels *self, gsize panel)
{
  return self->values + panel * tierce_panels_get_panel_size (self);
}

/* How many columns of @panel are not padding. */
static inline gsize
tierce_panels_get_width (const TiercePanels *self, gsize panel)
{
  return MIN (self->length - panel * TIERCE_PANEL, TIERCE_PANEL);
}

/* @data as [own panel][other panel][TIERCE_TILE_SIZE], where the own factor runs along the data's
 * rows if @own_is_rows, else along its columns. Free it with g_aligned_free(). */
float *tierce_data_tiles_new (const TierceMatrix *data, gboolean own_is_rows);

/* @count aligned zeros. Free them with g_aligned_free(). */
float *tierce_floats_new (gsize count);
