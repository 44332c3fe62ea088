#include "core/bells/clusters.h"

#include <cblas.h>

#define GONE (-1.0f)

static guint
find_nearest (const TierceMatrix *cosines, guint row)
{
  const float *values = tierce_matrix_row (cosines, row);
  guint nearest = 0;

  for (guint i = 1; i < cosines->n_columns; i++)
    if (values[i] > values[nearest])
      nearest = i;
  return nearest;
}

static void
join (TierceMatrix *cosines, guint *sizes, guint kept, guint gone)
{
  const float share = (float) sizes[gone] / (float) (sizes[kept] + sizes[gone]);
  float *a = tierce_matrix_row (cosines, kept);
  float *b = tierce_matrix_row (cosines, gone);

  sizes[kept] += sizes[gone];
  for (guint i = 0; i < cosines->n_rows; i++)
    {
      a[i] = i == kept || i == gone ? GONE : a[i] + share * (b[i] - a[i]);
      b[i] = GONE;
      tierce_matrix_row (cosines, i)[kept] = a[i];
      tierce_matrix_row (cosines, i)[gone] = GONE;
    }
}

guint *
tierce_cluster (const TierceMatrix *spectra, float least_cosine)
{
  const guint count = (guint) spectra->n_rows;
  const int length = (int) spectra->n_columns;

  if (count == 0)
    return NULL;

  g_autoptr (TierceMatrix) cosines = tierce_matrix_new (count, count);
  g_autofree guint *sizes = g_new (guint, count);
  g_autofree guint *nearest = g_new (guint, count);
  guint *groups = g_new (guint, count);

  cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, (int) count, (int) count, length, 1.0f,
               spectra->values, length, spectra->values, length, 0.0f, cosines->values,
               (int) count);
  for (guint i = 0; i < count; i++)
    {
      tierce_matrix_row (cosines, i)[i] = GONE;
      sizes[i] = 1;
      groups[i] = i;
      nearest[i] = find_nearest (cosines, i);
    }
  for (;;)
    {
      guint best = 0;

      for (guint i = 1; i < count; i++)
        if (tierce_matrix_row (cosines, i)[nearest[i]]
            > tierce_matrix_row (cosines, best)[nearest[best]])
          best = i;
      if (!(tierce_matrix_row (cosines, best)[nearest[best]] >= least_cosine))
        return groups;

      const guint kept = MIN (best, nearest[best]);
      const guint gone = MAX (best, nearest[best]);

      join (cosines, sizes, kept, gone);
      for (guint i = 0; i < count; i++)
        {
          groups[i] = groups[i] == gone ? kept : groups[i];
          if (groups[i] == i && (i == kept || nearest[i] == kept || nearest[i] == gone))
            nearest[i] = find_nearest (cosines, i);
        }
    }
}
