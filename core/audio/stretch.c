#include "core/audio/stretch.h"

#include <rubberband/rubberband-c.h>

#define MAX_INPUT_FRAMES 65536

struct _TierceStretcher
{
  RubberBandState state;
  guint n_channels;
};

TierceStretcher *
tierce_stretcher_new (guint rate, guint n_channels, double factor)
{
  TierceStretcher *self = g_new (TierceStretcher, 1);

  *self = (TierceStretcher){
    rubberband_new (rate, n_channels,
                    RubberBandOptionProcessRealTime | RubberBandOptionThreadingNever, factor, 1.0),
    n_channels
  };
  rubberband_set_max_process_size (self->state, MAX_INPUT_FRAMES);
  return self;
}

void
tierce_stretcher_free (TierceStretcher *self)
{
  rubberband_delete (self->state);
  g_free (self);
}

static float **
list_rows (const TierceMatrix *matrix)
{
  float **rows = g_new (float *, matrix->n_rows);

  for (gsize i = 0; i < matrix->n_rows; i++)
    rows[i] = tierce_matrix_row (matrix, i);
  return rows;
}

TierceMatrix *
tierce_stretcher_process (TierceStretcher *self, const TierceMatrix *sound, gsize max_frames)
{
  g_autoptr (TierceMatrix) input =
      sound != NULL ? tierce_matrix_transpose (sound) : tierce_matrix_new (self->n_channels, 0);
  g_autofree float **input_rows = list_rows (input);

  rubberband_process (self->state, (const float *const *) input_rows, (guint) input->n_columns,
                      sound == NULL);

  const int n_ready = rubberband_available (self->state);
  g_autoptr (TierceMatrix) output =
      tierce_matrix_new (self->n_channels, MIN ((gsize) MAX (n_ready, 0), max_frames));
  g_autofree float **output_rows = list_rows (output);

  rubberband_retrieve (self->state, output_rows, (guint) output->n_columns);
  return tierce_matrix_transpose (output);
}
