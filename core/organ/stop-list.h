/* A list of stops and their scales, as a table such as stops.csv. */
#pragma once

#include "core/organ/organ.h"

typedef struct
{
  TierceOrgan *organ; /* Untaught, and named after the list or its folder. */
  GPtrArray *scales;  /* For each stop the path of its scale, which may not exist; or NULL. */
  guint lines[TIERCE_MAX_STOPS];
} TierceStopList;

TierceStopList *tierce_stop_list_load (const char *path, GPtrArray *warnings, GError **error);
void tierce_stop_list_free (TierceStopList *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceStopList, tierce_stop_list_free)
