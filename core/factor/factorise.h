/* Factorising any non-negative matrix, in the papers' notation: V ~ W H. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/progress.h"

#define TIERCE_MAX_RANK 4096

typedef struct
{
  float beta;
  guint rank; /* Ignored if a starting factor is given. */
  guint max_iterations;
  double tolerance;    /* See tierce_nmf_run(). */
  gboolean accelerate; /* Also begins on every fourth frame, unless H is given. */
  guint32 seed;
  const TierceMatrix *first_w; /* Bins x rank; NULL for a random start. */
  const TierceMatrix *first_h; /* Rank x frames; likewise. */
} TierceFactoriseOptions;

typedef struct
{
  TierceMatrix *w;
  TierceMatrix *h;
  guint n_iterations;
  double cost;
} TierceFactors;

/* @v is bins x frames, on any scale. Returns NULL if cancelled, or if the shapes disagree. */
TierceFactors *tierce_factorise (const TierceMatrix *v, const TierceFactoriseOptions *options,
                                 const TierceProgress *progress, GError **error);
void tierce_factors_free (TierceFactors *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceFactors, tierce_factors_free)
