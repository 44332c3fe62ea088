/* What organists tend to do: the cost of a registration before any sound is heard, the cost of
 * changing it, and the registrations that lie close to it. */
#pragma once

#include "core/organ/stop-set.h"
#include "core/organ/voicing.h"

gboolean tierce_habits_is_playing (const TierceVoicing *voicing, const TierceStopSet *set,
                                   guint division);

/* @set without the couplers and boxes of silent divisions, which change nothing. */
TierceStopSet tierce_habits_tidy (const TierceVoicing *voicing, TierceStopSet set);

/* @drawn, with the divisions that play in @set as they are there. A division that rests is likely
 * to come back with the same stops. */
TierceStopSet tierce_habits_remember (const TierceVoicing *voicing, TierceStopSet drawn,
                                      const TierceStopSet *set);

float tierce_habits_weigh (const TierceVoicing *voicing, const TierceStopSet *set);
float tierce_habits_weigh_change (const TierceVoicing *voicing, const TierceStopSet *from,
                                  const TierceStopSet *drawn, const TierceStopSet *to);

typedef void (*TierceStopSetFunc) (gpointer user_data, TierceStopSet set);

/* Where there are too many to offer at once, each @turn offers some of them. */

/* One stop, coupler or swell pedal away. */
void tierce_habits_offer_steps (const TierceVoicing *voicing, TierceStopSet set, guint turn,
                                TierceStopSetFunc offer, gpointer user_data);

/* One stop for another, one stop alone, or a whole division in or out. */
void tierce_habits_offer_leaps (const TierceVoicing *voicing, TierceStopSet set,
                                const TierceStopSet *drawn, guint turn, TierceStopSetFunc offer,
                                gpointer user_data);
