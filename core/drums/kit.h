/* The kit: a tensor model of the drum stem, with short frames and a component for each drum. The
 * hits are read from its activations. Private to drums/. */
#pragma once

#include "core/drums/drums.h"
#include "core/drums/tensor.h"

/* A kick's first moments have the spectrum of a snare, so they are a component of their own. */
enum
{
  TIERCE_KIT_KICK,
  TIERCE_KIT_BEATER,
  TIERCE_KIT_SNARE,
  TIERCE_KIT_CYMBALS,
  TIERCE_KIT_COMPONENTS
};

/* A kit that has its shape but no values yet. */
TierceTensor *tierce_kit_model_new (const TierceRecording *recording);

/* @sound is the drum stem. */
gboolean tierce_kit_model_learn (TierceTensor *self, const TierceSound *sound,
                                 const TierceProgress *progress, GError **error);

/* A row for each drum, as from tierce_tensor_draw(). */
TierceMatrix *tierce_kit_model_draw (const TierceTensor *self, TierceSpan span, gsize n_columns);

/* Returns: an array of TierceHit, in order of time. */
GArray *tierce_kit_model_find_hits (const TierceTensor *self, const TierceRecording *recording);
