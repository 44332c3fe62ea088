#include "core/base/matrix.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"

#define TRANSPOSE_BLOCK 32

TierceMatrix *
tierce_matrix_new (gsize n_rows, gsize n_columns)
{
  TierceMatrix *self = g_atomic_rc_box_new (TierceMatrix);

  *self = (TierceMatrix){ n_rows, n_columns, g_new0 (float, MAX (n_rows * n_columns, 1)) };
  return self;
}

TierceMatrix *
tierce_matrix_new_random (gsize n_rows, gsize n_columns, float low, float high, GRand *generator)
{
  TierceMatrix *self = tierce_matrix_new (n_rows, n_columns);

  for (gsize i = 0; i < n_rows * n_columns; i++)
    self->values[i] = low + (high - low) * (float) (g_rand_int (generator) >> 8) * 0x1p-24f;
  return self;
}

TierceMatrix *
tierce_matrix_copy (const TierceMatrix *self)
{
  return tierce_matrix_cut (self, 0, 0, self->n_rows, self->n_columns);
}

TierceMatrix *
tierce_matrix_transpose (const TierceMatrix *self)
{
  TierceMatrix *result = tierce_matrix_new (self->n_columns, self->n_rows);

  for (gsize first = 0; first < self->n_rows; first += TRANSPOSE_BLOCK)
    for (gsize column = 0; column < self->n_columns; column++)
      for (gsize row = first; row < MIN (first + TRANSPOSE_BLOCK, self->n_rows); row++)
        tierce_matrix_row (result, column)[row] = tierce_matrix_row (self, row)[column];
  return result;
}

TierceMatrix *
tierce_matrix_multiply (const TierceMatrix *left, const TierceMatrix *right)
{
  g_return_val_if_fail (left->n_columns == right->n_rows, NULL);

  TierceMatrix *result = tierce_matrix_new (left->n_rows, right->n_columns);

  cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasNoTrans, (int) left->n_rows,
               (int) right->n_columns, (int) left->n_columns, 1.0f, left->values,
               (int) left->n_columns, right->values, (int) right->n_columns, 0.0f, result->values,
               (int) result->n_columns);
  return result;
}

TierceMatrix *
tierce_matrix_cut (const TierceMatrix *self, gsize row, gsize column, gsize n_rows, gsize n_columns)
{
  g_return_val_if_fail (row + n_rows <= self->n_rows && column + n_columns <= self->n_columns,
                        NULL);

  TierceMatrix *block = tierce_matrix_new (n_rows, n_columns);

  for (gsize i = 0; i < n_rows; i++)
    memcpy (tierce_matrix_row (block, i), tierce_matrix_row (self, row + i) + column,
            n_columns * sizeof (float));
  return block;
}

void
tierce_matrix_paste (TierceMatrix *self, gsize row, gsize column, const TierceMatrix *block)
{
  g_return_if_fail (row + block->n_rows <= self->n_rows);
  g_return_if_fail (column + block->n_columns <= self->n_columns);

  for (gsize i = 0; i < block->n_rows; i++)
    memcpy (tierce_matrix_row (self, row + i) + column, tierce_matrix_row (block, i),
            block->n_columns * sizeof (float));
}

TierceMatrix *
tierce_matrix_ref (const TierceMatrix *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
matrix_clear (gpointer data)
{
  g_free (((TierceMatrix *) data)->values);
}

void
tierce_matrix_unref (TierceMatrix *self)
{
  g_atomic_rc_box_release_full (self, matrix_clear);
}

double
tierce_matrix_get_mean (const TierceMatrix *self)
{
  const gsize size = tierce_matrix_get_size (self);
  double sum = 0.0;

  for (gsize i = 0; i < size; i++)
    sum += self->values[i];
  return size > 0 ? sum / (double) size : 0.0;
}

void
tierce_matrix_scale (TierceMatrix *self, double factor)
{
  for (gsize i = 0; i < tierce_matrix_get_size (self); i++)
    self->values[i] = (float) (self->values[i] * factor);
}

gboolean
tierce_matrix_check_non_negative (const TierceMatrix *self, GError **error)
{
  for (gsize i = 0; i < tierce_matrix_get_size (self); i++)
    if (!(self->values[i] >= 0.0f && isfinite (self->values[i])))
      return tierce_fail (
          error, TIERCE_ERROR_INVALID,
          _ ("The entry at [%zu, %zu] is %g. Every entry must be finite and not negative."),
          i / self->n_columns, i % self->n_columns, self->values[i]);
  return TRUE;
}
