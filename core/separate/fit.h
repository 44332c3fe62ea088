/* Factors whose components belong to sources, and the share of the sound that each source gets. */
#pragma once

#include "core/base/matrix.h"
#include "core/separate/marks.h"

/* The components are divided equally among the layers, and within a layer among the sources. Each
 * layer is a whole model of the sound, from a random start of its own. */
typedef struct
{
  TierceMatrix *activations; /* Frames x components. */
  TierceMatrix *bases;       /* Components x bands. */
  guint n_layers;
  guint n_sources;
  float exponent;           /* Raises a value of the model to a magnitude. */
  TierceSourceSet doubtful; /* These get an equal share, whatever the model says: see doubt.h. */
} TierceFit;

void tierce_fit_clear (TierceFit *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TierceFit, tierce_fit_clear)

/* Components for one source in one layer. */
static inline gsize
tierce_fit_get_rank (const TierceFit *self)
{
  return self->bases->n_rows / self->n_layers / self->n_sources;
}

/* Each source's share of the model's magnitude, averaged over the layers, in @n_frames frames from
 * @first. Row f x n_sources + s has the bands of source s in frame f. Where the model is silent,
 * all shares are 0. Unless it is NULL, @model receives the sum of the magnitudes, frames x bands.
 */
TierceMatrix *tierce_fit_get_shares (const TierceFit *self, gsize first, gsize n_frames,
                                     TierceMatrix **model);

/* Shows a method's unfinished work. The fit is the callee's to keep references to. */
typedef struct
{
  void (*show) (const TierceFit *fit, gpointer user_data);
  gpointer user_data;
} TierceFitWatcher;
