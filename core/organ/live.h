/* A listener on a thread of its own, for a window that must not wait. */
#pragma once

#include "core/organ/registration.h"

typedef struct _TierceLive TierceLive;

TierceLive *tierce_live_new (const TierceOrgan *organ, guint rate);
void tierce_live_free (TierceLive *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceLive, tierce_live_free)

/* On a machine that cannot keep up, sound is dropped so that the lamps do not fall behind. */
void tierce_live_feed (TierceLive *self, const float *samples, gsize n_samples);

/* The latest verdict. Fails if the organ cannot be listened to. */
gboolean tierce_live_get_lamps (TierceLive *self, TierceLamps *lamps, GError **error);
