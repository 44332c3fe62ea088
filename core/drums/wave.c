#include "core/drums/wave.h"

#include "core/dsp/median.h"

void
tierce_wave_cut (const float *wave, gsize length, gint64 start, gsize count, float *samples)
{
  const TierceSpan inside = tierce_span_intersect ((TierceSpan){ start, start + (gint64) count },
                                                   (TierceSpan){ 0, (gint64) length });

  memset (samples, 0, count * sizeof (float));
  if (tierce_span_length (inside) > 0)
    memcpy (samples + (inside.start - start), wave + inside.start,
            (gsize) tierce_span_length (inside) * sizeof (float));
}

TierceMatrix *
tierce_wave_analyse (const TierceStft *stft, const TierceMatrix *wave)
{
  const TierceSpan frames =
      tierce_stft_get_frames (stft, (TierceSpan){ 0, (gint64) wave->n_columns });
  const TierceSpan context = tierce_stft_get_samples (stft, frames);
  g_autofree float *padded = g_new (float, (gsize) tierce_span_length (context));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  TierceMatrix *spectra = tierce_matrix_new ((gsize) frames.end, 2 * tierce_stft_get_n_bins (stft));

  tierce_wave_cut (wave->values, wave->n_columns, context.start,
                   (gsize) tierce_span_length (context), padded);
  for (gsize frame = 0; frame < spectra->n_rows; frame++)
    memcpy (tierce_matrix_row (spectra, frame),
            tierce_spectrum_analyse (buffers, padded + frame * tierce_stft_get_hop (stft), 1),
            spectra->n_columns * sizeof (float));
  return spectra;
}

TierceMatrix *
tierce_wave_synthesise (const TierceStft *stft, const TierceMatrix *spectra, gsize length)
{
  const TierceSpan context =
      tierce_stft_get_samples (stft, (TierceSpan){ 0, (gint64) spectra->n_rows });
  g_autoptr (TierceMatrix) padded = tierce_matrix_new (1, (gsize) tierce_span_length (context));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);

  for (gsize frame = 0; frame < spectra->n_rows; frame++)
    tierce_stft_frame_synthesise_from (buffers, tierce_matrix_row (spectra, frame),
                                       padded->values + frame * tierce_stft_get_hop (stft));
  return tierce_matrix_cut (padded, 0, (gsize) -context.start, 1, length);
}

TierceMatrix *
tierce_wave_add (const TierceMatrix *a, float weight, const TierceMatrix *b)
{
  TierceMatrix *sum = tierce_matrix_copy (a);

  for (gsize i = 0; i < sum->n_columns; i++)
    sum->values[i] += weight * b->values[i];
  return sum;
}

TierceMatrix *
tierce_spectra_get_magnitudes (const TierceMatrix *spectra)
{
  TierceMatrix *magnitudes = tierce_matrix_new (spectra->n_rows, spectra->n_columns / 2);

  for (gsize i = 0; i < tierce_matrix_get_size (magnitudes); i++)
    magnitudes->values[i] = tierce_magnitude (tierce_spectra_row (spectra, 0)[i]);
  return magnitudes;
}

/* Leaves the lesser of each pair in @kept, and the greater in @carried. */
static void
order_rows (float *restrict kept, float *restrict carried, gsize n_columns)
{
  for (gsize i = 0; i < n_columns; i++)
    {
      const float a = kept[i];
      const float b = carried[i];

      kept[i] = a < b ? a : b;
      carried[i] = a > b ? a : b;
    }
}

void
tierce_rows_select (const float *const *rows, gsize n_rows, gsize n_columns, double fraction,
                    float *result)
{
  const gsize rank = MIN ((gsize) (fraction * (double) n_rows), n_rows - 1);
  g_autofree float *lowest = g_new0 (float, (rank + 1) * n_columns);

  for (gsize row = 0; row < n_rows; row++)
    {
      memcpy (result, rows[row], n_columns * sizeof (float));
      for (gsize place = 0; place < MIN (row, rank + 1); place++)
        order_rows (lowest + place * n_columns, result, n_columns);
      if (row <= rank)
        memcpy (lowest + row * n_columns, result, n_columns * sizeof (float));
    }
  memcpy (result, lowest + rank * n_columns, n_columns * sizeof (float));
}

TierceMatrix *
tierce_rows_quantile (const TierceMatrix *matrix, gint64 from, gint64 to, gint64 step,
                      double fraction)
{
  const gint64 n_rows = (gint64) matrix->n_rows;
  TierceMatrix *quantiles = tierce_matrix_new (matrix->n_rows, matrix->n_columns);
  g_autofree const float **rows = g_new (const float *, (gsize) ((to - from) / step + 1));

  for (gint64 row = 0; row < n_rows; row++)
    {
      float *result = tierce_matrix_row (quantiles, (gsize) row);
      gsize count = 0;

      if (row % step != 0)
        {
          memcpy (result, result - matrix->n_columns, matrix->n_columns * sizeof (float));
          continue;
        }
      for (gint64 other = row + from; other <= row + to; other += step)
        if (other >= 0 && other < n_rows)
          rows[count++] = tierce_matrix_row (matrix, (gsize) other);
      if (count > 0)
        tierce_rows_select (rows, count, matrix->n_columns, fraction, result);
    }
  return quantiles;
}

TierceMatrix *
tierce_rows_smooth (const TierceMatrix *matrix, gint64 reach)
{
  TierceMatrix *smooth = tierce_matrix_new (matrix->n_rows, matrix->n_columns);

  for (gint64 row = 0; row < (gint64) matrix->n_rows; row++)
    {
      float *sums = tierce_matrix_row (smooth, (gsize) row);

      for (gint64 other = row - reach; other <= row + reach; other++)
        {
          const float *values = tierce_row_near (matrix, other);

          for (gsize i = 0; i < matrix->n_columns; i++)
            sums[i] += values[i] * values[i];
        }
      for (gsize i = 0; i < matrix->n_columns; i++)
        sums[i] = sqrtf (sums[i] / (float) (2 * reach + 1));
    }
  return smooth;
}

gboolean
tierce_is_peak (const float *values, gsize count, gsize index, gsize reach)
{
  for (gsize distance = 1; distance <= reach; distance++)
    if ((distance <= index && values[index - distance] >= values[index])
        || (index + distance < count && values[index + distance] > values[index]))
      return FALSE;
  return TRUE;
}

float
tierce_entries_quantile (const TierceMatrix *matrix, double fraction)
{
  g_autoptr (TierceMatrix) copy = tierce_matrix_copy (matrix);

  return tierce_quantile (copy->values, tierce_matrix_get_size (copy), fraction);
}
