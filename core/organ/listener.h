/* Tells which stops sound, from sound that arrives piece by piece. It never looks ahead, so it
 * serves a microphone and a file alike. One thread at a time may use it. */
#pragma once

#include "core/organ/verdict.h"

typedef enum
{
  TIERCE_PACE_LIVE,     /* A change of stops is told within a second. */
  TIERCE_PACE_RECORDED, /* Verdicts are held back for longer, and so are more often right. */
} TiercePace;

typedef struct _TierceListener TierceListener;

/* For one channel at @rate. Stops that were not taught never sound; at least one must have been. */
TierceListener *tierce_listener_new (const TierceOrgan *organ, guint rate, TiercePace pace,
                                     TierceVerdictFunc tell, gpointer user_data, GError **error);
void tierce_listener_free (TierceListener *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceListener, tierce_listener_free)

/* Tells each verdict that @samples complete. How the sound is cut into pieces does not matter. */
void tierce_listener_feed (TierceListener *self, const float *samples, gsize n_samples);

/* Tells the verdicts that were held back, up to the end of the sound. */
void tierce_listener_finish (TierceListener *self);
