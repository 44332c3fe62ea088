/* What a GrandOrgue organ definition says will sound when a key of a stop is played. */
#pragma once

#include "core/formats/ini.h"
#include "core/organ/organ.h"

typedef struct
{
  int key;
  const char *file; /* Borrowed from the definition. */
  double gain;
  double cents; /* By which the sample is retuned. */

  /* In frames. What the definition leaves to the sample's own marks is 0, or empty. */
  gint64 start;
  gint64 release;
  TierceSpan loop;
} TierceSampledPipe;

typedef struct
{
  TierceOrgan *organ; /* Untaught. */
  GPtrArray *pipes; /* For each stop, a GArray of TierceSampledPipes in the order of their keys. */
} TierceSamplePlan;

/* Leaves out noises, effects and percussion. @progress can cancel, and is not advanced. */
TierceSamplePlan *tierce_sample_plan_new (const TierceIni *definition, GPtrArray *warnings,
                                          const TierceProgress *progress, GError **error);
void tierce_sample_plan_free (TierceSamplePlan *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSamplePlan, tierce_sample_plan_free)
