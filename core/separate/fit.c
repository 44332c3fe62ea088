#include "core/separate/fit.h"

#include <cblas.h>
#include <float.h>

#include "core/base/parallel.h"
#include "core/factor/kernels/kernels.h"

#define FRAMES_PER_ITEM 64

typedef struct
{
  const TierceFit *fit;
  gsize first;
  TierceMatrix *shares;
  TierceMatrix *model;
} Sharing;

void
tierce_fit_clear (TierceFit *self)
{
  g_clear_pointer (&self->activations, tierce_matrix_unref);
  g_clear_pointer (&self->bases, tierce_matrix_unref);
}

/* Adds one layer of one frame. @parts has the bands of each source in turn. */
static void
add_shares (const TierceFit *fit, const float *parts, float *totals, float *shares, float *model)
{
  const gsize n_bands = fit->bases->n_columns;
  const float weight = 1.0f / (float) fit->n_layers;

  memset (totals, 0, n_bands * sizeof (float));
  for (gsize source = 0; source < fit->n_sources; source++)
    for (gsize band = 0; band < n_bands; band++)
      totals[band] += parts[source * n_bands + band];
  for (gsize band = 0; band < n_bands; band++)
    {
      model[band] += weight * totals[band];
      totals[band] = weight / (totals[band] + FLT_MIN);
    }
  for (gsize source = 0; source < fit->n_sources; source++)
    for (gsize band = 0; band < n_bands; band++)
      shares[source * n_bands + band] += parts[source * n_bands + band] * totals[band];
}

static TierceSourceSet
find_sounding (const TierceFit *fit, gsize frame)
{
  const gsize rank = tierce_fit_get_rank (fit);
  TierceSourceSet sounding = 0;

  for (gsize k = 0; k < fit->activations->n_columns; k++)
    if (tierce_matrix_row (fit->activations, frame)[k] > 0.0f)
      sounding |= 1u << (k / rank % fit->n_sources);
  return sounding;
}

/* Gives the doubtful sources of one frame an equal share. The others divide the rest as before. */
static void
hedge (const TierceFit *fit, gsize frame, float *shares)
{
  const gsize n_bands = fit->bases->n_columns;
  const TierceSourceSet sounding = find_sounding (fit, frame);
  const TierceSourceSet doubtful = sounding & fit->doubtful;
  const float equal = 1.0f / (float) MAX (tierce_source_set_count (sounding), 1);
  const float left = 1.0f - equal * (float) tierce_source_set_count (doubtful);

  for (gsize band = 0; band < n_bands && doubtful != 0; band++)
    {
      float trusted = FLT_MIN;

      for (gsize source = 0; source < fit->n_sources; source++)
        if (!tierce_source_set_has (doubtful, source))
          trusted += shares[source * n_bands + band];
      for (gsize source = 0; source < fit->n_sources; source++)
        shares[source * n_bands + band] = tierce_source_set_has (doubtful, source)
                                              ? equal
                                              : shares[source * n_bands + band] / trusted * left;
    }
}

static void
share_frames (gsize item, gpointer user_data)
{
  const Sharing *sharing = user_data;
  const TierceFit *fit = sharing->fit;
  const gsize first = item * FRAMES_PER_ITEM;
  const gsize n_frames = MIN (sharing->model->n_rows - first, FRAMES_PER_ITEM);
  const gsize n_bands = fit->bases->n_columns;
  const gsize rank = tierce_fit_get_rank (fit);
  g_autoptr (TierceMatrix) parts = tierce_matrix_new (n_frames, fit->n_sources * n_bands);
  g_autofree float *totals = g_new (float, n_bands);

  for (gsize layer = 0; layer < fit->n_layers; layer++)
    {
      for (gsize source = 0; source < fit->n_sources; source++)
        {
          const gsize component = (layer * fit->n_sources + source) * rank;

          cblas_sgemm (
              CblasRowMajor, CblasNoTrans, CblasNoTrans, (int) n_frames, (int) n_bands, (int) rank,
              1.0f, tierce_matrix_row (fit->activations, sharing->first + first) + component,
              (int) fit->activations->n_columns, tierce_matrix_row (fit->bases, component),
              (int) n_bands, 0.0f, parts->values + source * n_bands, (int) parts->n_columns);
        }
      if (fit->exponent != 1.0f)
        tierce_kernels_get ()->raise (parts->values, tierce_matrix_get_size (parts), fit->exponent);
      for (gsize frame = 0; frame < n_frames; frame++)
        add_shares (fit, tierce_matrix_row (parts, frame), totals,
                    tierce_matrix_row (sharing->shares, (first + frame) * fit->n_sources),
                    tierce_matrix_row (sharing->model, first + frame));
    }
  for (gsize frame = first; frame < first + n_frames && fit->doubtful != 0; frame++)
    hedge (fit, sharing->first + frame,
           tierce_matrix_row (sharing->shares, frame * fit->n_sources));
}

TierceMatrix *
tierce_fit_get_shares (const TierceFit *self, gsize first, gsize n_frames, TierceMatrix **model)
{
  g_return_val_if_fail (first + n_frames <= self->activations->n_rows, NULL);

  g_autoptr (TierceMatrix) sum = tierce_matrix_new (n_frames, self->bases->n_columns);
  Sharing sharing = { self, first,
                      tierce_matrix_new (n_frames * self->n_sources, self->bases->n_columns), sum };

  tierce_parallel_for (tierce_divide_up (n_frames, FRAMES_PER_ITEM), share_frames, &sharing);
  if (model != NULL)
    *model = g_steal_pointer (&sum);
  return sharing.shares;
}
