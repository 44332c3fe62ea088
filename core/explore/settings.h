/* What a user can choose about a decomposition. */
#pragma once

#include "core/factor/components.h"
#include "core/formats/container.h"

/* Every component can be written to a file of its own, and all of those are open at once. */
#define TIERCE_MAX_DECOMPOSITION_RANK 500
#define TIERCE_MAX_DECOMPOSITION_ITERATIONS 10000
#define TIERCE_MIN_DECOMPOSITION_WINDOW_MS 20
#define TIERCE_MAX_DECOMPOSITION_WINDOW_MS 750

typedef struct
{
  TierceFactorisation method;
  guint rank;   /* 0 chooses one. */
  guint length; /* T, up to TIERCE_MAX_PATTERN_LENGTH; only the convolutive methods heed it. */
  guint max_iterations;
  guint window_ms;
  guint32 seed;
} TierceDecompositionSettings;

TierceDecompositionSettings tierce_decomposition_settings_default (void);
gboolean tierce_decomposition_settings_equal (const TierceDecompositionSettings *a,
                                              const TierceDecompositionSettings *b);

/* As the member "settings" of @parent, in the manner of container.h. */
void tierce_decomposition_settings_write (const TierceDecompositionSettings *self,
                                          JsonObject *parent);
TierceDecompositionSettings tierce_decomposition_settings_read (TierceContainer *container,
                                                                JsonObject *parent);
