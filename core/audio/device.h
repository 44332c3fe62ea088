/* Sound devices, through PortAudio. These calls can take seconds: keep them off the main thread. */
#pragma once

#include <glib.h>

typedef enum
{
  TIERCE_DIRECTION_OUTPUT,
  TIERCE_DIRECTION_INPUT,
} TierceDirection;

/* The names of the devices that can play, or record. Devices are looked for anew unless one is
 * open. */
GStrv tierce_device_list (TierceDirection direction);

/* The audio callback: it fills, or takes, @n_frames frames of one or two channels. */
typedef void (*TierceDeviceFunc) (gpointer user_data, float *samples, gsize n_frames,
                                  guint n_channels);

typedef struct _TierceDevice TierceDevice;

/* Opens the device called @name, or the default if that is NULL or empty: at @rate if it can, else
 * at its own. An output that is gone gives way to the default; an input does not, since another
 * microphone would hear something else. */
TierceDevice *tierce_device_open (TierceDirection direction, const char *name, guint rate,
                                  TierceDeviceFunc func, gpointer user_data, GError **error);

/* Lets what the device holds play out, unless it has failed. */
void tierce_device_close (TierceDevice *self);

guint tierce_device_get_rate (const TierceDevice *self);
double tierce_device_get_latency_seconds (const TierceDevice *self);

/* How often the device itself has run dry, or over. */
guint tierce_device_get_n_dropouts (const TierceDevice *self);

/* PortAudio has no event for a lost device, so call this now and then. */
gboolean tierce_device_check (TierceDevice *self, GError **error);
