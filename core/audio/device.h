/* Sound devices, through PortAudio. These calls can take seconds: keep them off the main thread. */
#pragma once

#include "core/audio/mixer.h"

/* The names of the devices that can play. Devices are looked for anew unless one is open. */
GStrv tierce_device_list_outputs (void);

typedef struct _TierceOutputDevice TierceOutputDevice;

/* Opens the device called @name, or the default if @name is NULL or gone, and lets it pull from
 * @mixer: at @rate if it can, else at its own. */
TierceOutputDevice *tierce_output_device_open (const char *name, guint rate, TierceMixer *mixer,
                                               GError **error);

/* Lets what the device holds play out, unless it has failed. */
void tierce_output_device_close (TierceOutputDevice *self);

guint tierce_output_device_get_rate (const TierceOutputDevice *self);
double tierce_output_device_get_latency_seconds (const TierceOutputDevice *self);

/* How often the device itself has run dry. */
guint tierce_output_device_get_n_dropouts (const TierceOutputDevice *self);

/* PortAudio has no event for a lost device, so call this now and then. */
gboolean tierce_output_device_check (TierceOutputDevice *self, GError **error);
