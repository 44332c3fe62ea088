/* A reference-counted matrix of floats, row after row with no gaps. */
#pragma once

#include <glib.h>

typedef struct
{
  gsize n_rows;
  gsize n_columns;
  float *values;
} TierceMatrix;

/* Filled with zeros. */
TierceMatrix *tierce_matrix_new (gsize n_rows, gsize n_columns);

/* Uniform in [@low, @high). */
TierceMatrix *tierce_matrix_new_random (gsize n_rows, gsize n_columns, float low, float high,
                                        GRand *generator);
TierceMatrix *tierce_matrix_copy (const TierceMatrix *self);
TierceMatrix *tierce_matrix_transpose (const TierceMatrix *self);
TierceMatrix *tierce_matrix_multiply (const TierceMatrix *left, const TierceMatrix *right);

/* A copy of the block whose first entry is at @row, @column. */
TierceMatrix *tierce_matrix_cut (const TierceMatrix *self, gsize row, gsize column, gsize n_rows,
                                 gsize n_columns);

/* Copies @block into @self, with its first entry at @row, @column. */
void tierce_matrix_paste (TierceMatrix *self, gsize row, gsize column, const TierceMatrix *block);

TierceMatrix *tierce_matrix_ref (const TierceMatrix *self);
void tierce_matrix_unref (TierceMatrix *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceMatrix, tierce_matrix_unref)

double tierce_matrix_get_mean (const TierceMatrix *self);
void tierce_matrix_scale (TierceMatrix *self, double factor);

/* Fails at the first entry that is negative or not finite, and says where it is. */
gboolean tierce_matrix_check_non_negative (const TierceMatrix *self, GError **error);

static inline gsize
tierce_matrix_get_size (const TierceMatrix *self)
{
  return self->n_rows * self->n_columns;
}

static inline float *
tierce_matrix_row (const TierceMatrix *self, gsize row)
{
  return self->values + row * self->n_columns;
}
