/* Whole-signal steps on the matrices of a block. A wave is one row of samples; spectra have a row
 * for each frame, with a real and an imaginary part for each bin. Private to drums/. */
#pragma once

#include "core/drums/sound.h"

/* Copies @count samples from @start on, with zeros for those outside @wave, which has @length. */
void tierce_wave_cut (const float *wave, gsize length, gint64 start, gsize count, float *samples);

TierceMatrix *tierce_wave_analyse (const TierceStft *stft, const TierceMatrix *wave);
TierceMatrix *tierce_wave_synthesise (const TierceStft *stft, const TierceMatrix *spectra,
                                      gsize length);

/* A new wave, @a plus @weight times @b. */
TierceMatrix *tierce_wave_add (const TierceMatrix *a, float weight, const TierceMatrix *b);

static inline float complex *
tierce_spectra_row (const TierceMatrix *spectra, gsize frame)
{
  return (float complex *) tierce_matrix_row (spectra, frame);
}

TierceMatrix *tierce_spectra_get_magnitudes (const TierceMatrix *spectra);

/* The row nearest to @row that @matrix has. */
static inline float *
tierce_row_near (const TierceMatrix *matrix, gint64 row)
{
  return tierce_matrix_row (matrix, (gsize) CLAMP (row, 0, (gint64) matrix->n_rows - 1));
}

/* For each column, the value that @fraction of @rows lie under. */
void tierce_rows_select (const float *const *rows, gsize n_rows, gsize n_columns, double fraction,
                         float *result);

/* Each row replaced by that quantile of the rows from @from to @to away from it. Only every
 * @step'th row is looked at, and worked out. */
TierceMatrix *tierce_rows_quantile (const TierceMatrix *matrix, gint64 from, gint64 to, gint64 step,
                                    double fraction);

/* Each row replaced by the root mean square of those up to @reach away. */
TierceMatrix *tierce_rows_smooth (const TierceMatrix *matrix, gint64 reach);

/* Whether the one at @index is the first of the highest @values up to @reach away. */
gboolean tierce_is_peak (const float *values, gsize count, gsize index, gsize reach);

/* The value that @fraction of the entries lie under. */
float tierce_entries_quantile (const TierceMatrix *matrix, double fraction);
