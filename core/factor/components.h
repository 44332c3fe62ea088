/* A spectrogram as a sum of components, by any of the nine factorisations that Tang, Ng and Liew
 * compare in "A Performance Analysis on Matrix Factorisations in Solving Musical Instrument Source
 * Separation Problem". With patterns of T frames,
 *
 *   magnitudes[n]  ~  sum over k and t of activations[n - t][k] * patterns[k T + t]
 *
 * Magnitudes are frames x bins, on any scale. Equal seeds give equal results. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/progress.h"
#include "core/base/text.h"

#define TIERCE_MAX_COMPONENTS 1024
#define TIERCE_MAX_PATTERN_LENGTH 64
#define TIERCE_DEFAULT_PATTERN_LENGTH 2

typedef enum
{
  TIERCE_FACTORISATION_NMF_ED,
  TIERCE_FACTORISATION_NMF_KL,
  TIERCE_FACTORISATION_NMF_IS,
  TIERCE_FACTORISATION_CNMF_ED,
  TIERCE_FACTORISATION_CNMF_KL,
  TIERCE_FACTORISATION_CNMF_IS,
  TIERCE_FACTORISATION_ID,
  TIERCE_FACTORISATION_ICA,
  TIERCE_FACTORISATION_SVD,
  TIERCE_N_FACTORISATIONS
} TierceFactorisation;

/* The labels are titles in full, such as "NMF, Kullback-Leibler". */
extern const TierceChoice tierce_factorisations[];

/* Whether its patterns may be longer than a frame. */
gboolean tierce_factorisation_is_convolutive (TierceFactorisation method);

/* Whether its factors, and so its models, may be negative. */
gboolean tierce_factorisation_is_signed (TierceFactorisation method);

typedef struct
{
  TierceFactorisation method;
  guint rank;   /* 0 leaves it to tierce_choose_rank(). */
  guint length; /* T; only the convolutive methods heed it. */
  guint max_iterations;
  double tolerance;      /* See tierce_nmf_run(). ICA stops when its axes turn by less. */
  gboolean accelerate;   /* See TierceNmfOptions. */
  gboolean record_costs; /* Makes the iterations about half as long again. */
  guint32 seed;
} TierceComponentOptions;

/* The paper's: an automatic rank, T = 2, and 200 plain iterations. */
TierceComponentOptions tierce_component_options_default (TierceFactorisation method);

/* Reference-counted, and never changed. The loudest component comes first. */
typedef struct
{
  TierceFactorisation method;
  guint rank;
  guint length;
  gboolean is_signed;
  TierceMatrix *patterns;    /* (rank x length) x bins. Each whole pattern has a norm of 1. */
  TierceMatrix *activations; /* Frames x rank. */
  GArray *costs; /* Of double: after each iteration of an NMF, if recorded. Otherwise empty. */
} TierceComponents;

/* Returns NULL if cancelled, if @magnitudes are silent, or if they are too few for the rank. */
TierceComponents *tierce_components_find (const TierceMatrix *magnitudes,
                                          const TierceComponentOptions *options,
                                          const TierceProgress *progress, GError **error);

/* Keeps references to the factors, whose shapes give the rank and the length. */
TierceComponents *tierce_components_new (TierceFactorisation method, const TierceMatrix *patterns,
                                         const TierceMatrix *activations);
TierceComponents *tierce_components_ref (const TierceComponents *self);
void tierce_components_unref (TierceComponents *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceComponents, tierce_components_unref)

/* The sum of the components for which @chosen is TRUE (all, if it is NULL), as @n_frames x bins.
 * The frames may lie outside the activations, which are zero there. */
TierceMatrix *tierce_components_get_model (const TierceComponents *self, const gboolean *chosen,
                                           gint64 first_frame, gsize n_frames);

/* The activations, frames x rank, with which the same patterns explain other @magnitudes. Only the
 * NMFs iterate. No pattern begins before the first frame, so blocks should overlap by the length.
 */
TierceMatrix *tierce_components_activate (const TierceComponents *self,
                                          const TierceMatrix *magnitudes, guint n_iterations,
                                          const TierceProgress *progress, GError **error);

/* The most principal components that hold no more than 98 % of the variance, with the bins as the
 * samples: from 1 to TIERCE_MAX_COMPONENTS. Returns 0 on failure. */
guint tierce_choose_rank (const TierceMatrix *magnitudes, const TierceProgress *progress,
                          GError **error);
