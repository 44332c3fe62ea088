/* Finding the stops that sound in a recording. */
#pragma once

#include "core/organ/paper.h"
#include "core/organ/registration.h"

#define TIERCE_MAX_LAMBDA 100.0
#define TIERCE_MAX_THRESHOLD 100.0

typedef enum
{
  TIERCE_STOP_METHOD_SEARCH,
  TIERCE_STOP_METHOD_PAPER,
} TierceStopMethod;

extern const TierceChoice tierce_stop_methods[];

typedef struct
{
  TierceStopMethod method;
  TierceOrganPaperSettings paper;
} TierceStopSettings;

TierceStopSettings tierce_stop_settings_default (void);
gboolean tierce_stop_settings_equal (const TierceStopSettings *a, const TierceStopSettings *b);

/* In the manner of container.h. */
void tierce_stop_settings_write (const TierceStopSettings *self, JsonObject *object);
TierceStopSettings tierce_stop_settings_read (TierceContainer *container, JsonObject *object);

TierceRegistration *tierce_identify_stops (const TierceOrgan *organ,
                                           const TierceRecording *recording,
                                           const TierceStopSettings *settings,
                                           const TierceProgress *progress, GError **error);
