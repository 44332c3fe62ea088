/* The factorisation engine: data ~ activations x bases, with nothing negative.
 *
 *   data          frames x bins, with a mean within a few powers of ten of 1
 *   activations   frames x components
 *   bases         components x bins
 *
 * (In the papers' notation these are the transposes of V, H and W.) Updates are multiplicative, so
 * a zero in either factor stays zero. That is how a structure matrix or a sparse dictionary is
 * given, and the engine skips the work that such zeros make needless.
 *
 * Results do not depend on the number of threads. One object serves one thread at a time. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/progress.h"
#include "core/factor/kernels/kernels.h"

#define TIERCE_BETA_ITAKURA_SAITO 0.0f
#define TIERCE_BETA_KULLBACK_LEIBLER 1.0f
#define TIERCE_BETA_EUCLIDEAN 2.0f
#define TIERCE_MAX_BETA 3.0f

typedef struct _TierceNmf TierceNmf;

typedef struct
{
  float beta;           /* Of the beta-divergence, from 0 to TIERCE_MAX_BETA. */
  float sparsity;       /* The cost gains this times the sum of the activations. */
  gboolean unit_bases;  /* Keep each basis at Euclidean length 1, as Eggert and Körner do. */
  gboolean fixed_bases; /* tierce_nmf_run() updates the activations alone. */
  gboolean accelerate;  /* tierce_nmf_run() extrapolates; single steps may then raise the cost. */
  GArray *costs;        /* If given, tierce_nmf_run() appends a double after every iteration. */

  /* Above 1, this is convolutive NMF. Each run of so many bases is one pattern, and their
   * activations are one activation delayed by 0, 1, 2... frames. They start so, and stay so. */
  guint length;
} TierceNmfOptions;

/* Starts from copies of the factors, and keeps a reference to @data. */
TierceNmf *tierce_nmf_new (const TierceMatrix *data, const TierceMatrix *activations,
                           const TierceMatrix *bases, const TierceNmfOptions *options);
void tierce_nmf_free (TierceNmf *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceNmf, tierce_nmf_free)

/* Updates the activations and then the bases, up to @max_iterations times. It stops early once ten
 * iterations have lowered the cost by less than @tolerance of itself; with 0 it never does. If it
 * is cancelled, the factors are of no further use. */
gboolean tierce_nmf_run (TierceNmf *self, guint max_iterations, double tolerance,
                         const TierceProgress *progress, GError **error);

/* How many iterations tierce_nmf_run() has made. */
guint tierce_nmf_get_n_iterations (const TierceNmf *self);

/* The divergence plus the sparsity term. */
double tierce_nmf_get_cost (TierceNmf *self);

TierceMatrix *tierce_nmf_dup_activations (const TierceNmf *self);
TierceMatrix *tierce_nmf_dup_bases (const TierceNmf *self);

/* Single steps follow, for models that put priors between the updates. */

void tierce_nmf_update_activations (TierceNmf *self);
void tierce_nmf_set_activations (TierceNmf *self, const TierceMatrix *activations);
void tierce_nmf_set_bases (TierceNmf *self, const TierceMatrix *bases);

/* The numerator of the bases' update, wherever a basis is not zero. Under the Kullback-Leibler
 * cost, a part of a basis times this is the amount of data that the part explains. */
TierceMatrix *tierce_nmf_dup_basis_evidence (TierceNmf *self);

/* Writes each component's activation, summed over all frames, to @totals. */
void tierce_nmf_sum_activations (const TierceNmf *self, float *totals);

/* @rows holds TIERCE_PANEL successive frames for each component. Zeros must stay zeros. */
typedef void (*TierceNmfShapeFunc) (float *rows, gpointer user_data);

/* Lets @func change all the activations, a panel at a time and in parallel. */
void tierce_nmf_shape_activations (TierceNmf *self, TierceNmfShapeFunc func, gpointer user_data);
