/* What a user can choose about a separation. */
#pragma once

#include "core/formats/container.h"

#define TIERCE_MAX_SOURCE_RANK 100
#define TIERCE_MAX_STARTS 20
#define TIERCE_MAX_SPARSITY 1000.0

typedef enum
{
  TIERCE_METHOD_TWO_STAGE, /* The default. */
  TIERCE_METHOD_PAPER,
} TierceMethod;

extern const TierceChoice tierce_methods[];

typedef struct
{
  TierceMethod method;
  guint rank;      /* Components for each source. */
  guint n_starts;  /* The two-stage method averages its random starts; the paper keeps the best. */
  double sparsity; /* The paper's lambda. */
  guint32 seed;
} TierceSeparationSettings;

TierceSeparationSettings tierce_separation_settings_default (TierceMethod method);
gboolean tierce_separation_settings_equal (const TierceSeparationSettings *a,
                                           const TierceSeparationSettings *b);

/* As the member "settings" of @parent, in the manner of container.h. */
void tierce_separation_settings_write (const TierceSeparationSettings *self, JsonObject *parent);
TierceSeparationSettings tierce_separation_settings_read (TierceContainer *container,
                                                          JsonObject *parent);
