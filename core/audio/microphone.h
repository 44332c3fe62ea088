/* Sound from an input device, as one channel. No call here waits for the device: a thread of the
 * microphone's own opens it, watches it and closes it. */
#pragma once

#include <glib.h>

/* From this amplitude on, the sound counts as clipped. */
#define TIERCE_CLIPPING_AMPLITUDE 0.99f

typedef struct _TierceMicrophone TierceMicrophone;

/* @name is as for tierce_device_open(). */
TierceMicrophone *tierce_microphone_open (const char *name);
void tierce_microphone_close (TierceMicrophone *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceMicrophone, tierce_microphone_close)

/* Replaces the floats in @samples by what has come since the last call, which should be within
 * a few seconds. @peak, which may be NULL, gets the largest amplitude in any channel meanwhile.
 * Fails once the device has, or if it takes too long to open. */
gboolean tierce_microphone_read (TierceMicrophone *self, GArray *samples, float *peak,
                                 GError **error);

/* Known once any sound has been read. */
guint tierce_microphone_get_rate (const TierceMicrophone *self);

/* Before the program ends: gives the devices of closed microphones a second to close too. */
void tierce_microphones_wait (void);
