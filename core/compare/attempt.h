/* One entrant's attempt to get the sources back from their mix. */
#pragma once

#include "core/compare/material.h"

typedef struct
{
  TierceEntrant entrant;
  guint rank;   /* 0 unless it is a factorisation... */
  guint length; /* ...and a convolutive one. */
} TierceAttempt;

/* Returns: a row of sound for each source. A factorisation takes the components that are in
 * @components; if that holds NULL, it finds them from @seed and leaves a reference there. */
TierceMatrix *tierce_attempt_make_stems (const TierceAttempt *self, const TierceMaterial *material,
                                         const TierceCompareSettings *settings, guint32 seed,
                                         TierceComponents **components,
                                         const TierceProgress *progress, GError **error);

/* Whether another seed gives other stems. */
gboolean tierce_attempt_is_random (const TierceAttempt *self);
