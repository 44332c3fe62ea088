/* A registration in the files that other programs, and people, read. */
#pragma once

#include "core/organ/registration.h"

typedef enum
{
  TIERCE_STOPS_LABELS,
  TIERCE_STOPS_CSV,
  TIERCE_STOPS_SHEET,
} TierceStopsFormat;

/* Their names are their extensions. */
extern const TierceChoice tierce_stops_formats[];

/* By the extension of @path; or -1. */
int tierce_stops_format_find (const char *path);

/* The sheet takes its title from @recording_path. */
GBytes *tierce_stops_encode (const TierceRegistration *registration, TierceStopsFormat format,
                             const char *recording_path);
