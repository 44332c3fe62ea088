/* Laurberg, Schmidt, Christensen and Jensen, "Structured non-negative matrix factorization with
 * sparsity patterns", on plain matrices. The cost is their equations 3 and 4. */
#pragma once

#include "core/base/progress.h"
#include "core/separate/fit.h"
#include "core/separate/guide.h"

typedef struct
{
  guint n_sources;
  guint rank;     /* For each source. */
  float sparsity; /* Lambda. */
  guint n_iterations;
  guint n_starts;           /* The start that reaches the lowest cost is kept. */
  const TierceGuide *guide; /* Ours, not the paper's: it steers step 2. May be NULL. */
} TiercePaperOptions;

/* Step 1 of Algorithm 2: sets @fit from @data, frames x bins, keeping the zeros of @structure.
 * Where each frame has one source, the problem falls apart into one for each source (equation 6),
 * and this is step 1 of Algorithm 1. @watcher may be NULL. */
gboolean tierce_paper_learn (const TierceMatrix *data, const TierceSourceSet *structure,
                             const TiercePaperOptions *options, GRand *generator, TierceFit *fit,
                             const TierceFitWatcher *watcher, const TierceProgress *progress,
                             GError **error);

/* Step 2 of both algorithms: the activations of fixed @bases. The problem is convex, so it needs
 * only one start. */
TierceMatrix *tierce_paper_activate (const TierceMatrix *data, const TierceSourceSet *structure,
                                     const TierceMatrix *bases, const TiercePaperOptions *options,
                                     const TierceProgress *progress, GError **error);
