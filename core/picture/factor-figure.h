/* The figures of a decomposition, with titles and axes. */
#pragma once

#include "core/picture/figure.h"

typedef enum
{
  TIERCE_FACTOR_FIGURE_ALL, /* The other four, on shared axes. */
  TIERCE_FACTOR_FIGURE_SPECTROGRAM,
  TIERCE_FACTOR_FIGURE_SPECTRA,
  TIERCE_FACTOR_FIGURE_ACTIVATIONS,
  TIERCE_FACTOR_FIGURE_COST,
} TierceFactorFigure;

extern const TierceChoice tierce_factor_figures[];

typedef struct
{
  TierceFactorFigure figure;
  TierceScene scene; /* With a decomposition. */
  TierceSpan span;
  TierceSpan rows;                /* The places in the scene's order whose components are drawn. */
  const char *const *group_names; /* Only if the scene has groups. */
} TierceFactorPage;

/* All of @decomposition, with no groups. */
TierceFactorPage tierce_factor_page_default (const TierceDecomposition *decomposition);

/* The bytes of the file @path; see tierce_canvas_encode(). */
GBytes *tierce_factor_page_encode (const TierceFactorPage *self, const char *path, GError **error);
