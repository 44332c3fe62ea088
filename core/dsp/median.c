#include "core/dsp/median.h"

/* Rows that are filtered side by side, so that the compiler can use vectors. */
#define LANES 16

typedef struct
{
  float lane[LANES];
} Column;

float
tierce_quantile (float *values, gsize count, double fraction)
{
  if (count == 0)
    return 0.0f;

  const gssize wanted = (gssize) MIN ((gsize) (fraction * (double) count), count - 1);

  for (gssize low = 0, high = (gssize) count - 1; low < high;)
    {
      const float pivot = values[wanted];
      gssize i = low;
      gssize j = high;

      while (i <= j)
        {
          while (values[i] < pivot)
            i++;
          while (values[j] > pivot)
            j--;
          if (i <= j)
            {
              const float other = values[i];

              values[i++] = values[j];
              values[j--] = other;
            }
        }
      low = j < wanted ? i : low;
      high = wanted < i ? j : high;
    }
  return values[wanted];
}

/* Takes @leaving out of each lane of @sorted and puts @entering in, without a branch. */
static void
exchange (Column *restrict sorted, gsize width, const Column *restrict leaving,
          const Column *restrict entering)
{
  Column carried = *entering;

  for (gsize i = 0; i + 1 < width; i++)
#pragma GCC unroll 4
    for (gsize l = 0; l < LANES; l++)
      {
        const float here = sorted[i].lane[l];
        const float next = sorted[i + 1].lane[l];
        const float staying = here < leaving->lane[l] ? here : next;
        const float other = carried.lane[l];

        sorted[i].lane[l] = staying < other ? staying : other;
        carried.lane[l] = staying > other ? staying : other;
      }
  sorted[width - 1] = carried;
}

TierceMatrix *
tierce_running_median (const TierceMatrix *self, gsize width)
{
  g_return_val_if_fail (
      width % 2 == 1 && width <= TIERCE_MAX_MEDIAN_WIDTH && width < self->n_columns, NULL);

  const gsize length = self->n_columns;
  const gsize half = width / 2;
  TierceMatrix *medians = tierce_matrix_new (self->n_rows, length);
  /* A window of zeros comes first, for the sorted list to start from. */
  g_autofree Column *padded = g_new0 (Column, length + 2 * width);
  Column *columns = padded + width + half;

  for (gsize first = 0; first < self->n_rows; first += LANES)
    {
      const gsize n_lanes = MIN (LANES, self->n_rows - first);
      Column sorted[TIERCE_MAX_MEDIAN_WIDTH] = { 0 };

      for (gsize l = 0; l < n_lanes; l++)
        for (gsize i = 0; i < length; i++)
          columns[i].lane[l] = tierce_matrix_row (self, first + l)[i];
      for (gsize i = 1; i <= half; i++)
        {
          *(columns - i) = columns[i];
          columns[length - 1 + i] = columns[length - 1 - i];
        }
      for (gsize i = 0; i < length + width - 1; i++)
        {
          exchange (sorted, width, &padded[i], &padded[i + width]);
          for (gsize l = 0; l < n_lanes && i + 1 >= width; l++)
            tierce_matrix_row (medians, first + l)[i + 1 - width] = sorted[half].lane[l];
        }
    }
  return medians;
}
