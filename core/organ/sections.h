/* A registration as an organist would note it down: the stops drawn, from one change to the next.
 */
#pragma once

#include "core/organ/registration.h"

typedef struct
{
  TierceSpan span;
  gboolean drawn[TIERCE_MAX_STOPS];
  gboolean unsure[TIERCE_MAX_STOPS]; /* For most of the time that it sounds here. */
} TierceSection;

/* A stop stays drawn through a short rest of its division, and one that sounds for a moment is left
 * out. Returns: the TierceSections in which anything is drawn, in order. */
GArray *tierce_registration_list_sections (const TierceRegistration *registration);
