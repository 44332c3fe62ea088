/* What the tensor model knows beforehand: where the harmonics of notes lie, and what drums are
 * like. Private to drums/. */
#pragma once

#include "core/drums/tensor.h"

/* An entry of the paper's H that is not zero. */
typedef struct
{
  guint component;
  guint harmonic; /* From 0. */
  guint band;
  float value;
} TierceCombTooth;

/* Returns: an array of TierceCombTooth. An unpitched source has one flat harmonic, so that its
 * spectrum is its filter. */
GArray *tierce_dictionary_make_combs (const TierceTensor *tensor);

/* Whether the unpitched source numbered @drum has a prior. If so, writes the magnitudes that are
 * typical of each bin of each band, up to 1, to @shape. */
gboolean tierce_dictionary_get_prior (const TierceTensor *tensor, gsize drum, float *shape);
