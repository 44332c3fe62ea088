/* Keeps takes, and says where they are. One that cannot be written is held until the user has found
 * a place for it, or given it up. It hides when it has nothing to say. */
#pragma once

#include <gtk/gtk.h>

#include "core/organ/organ.h"
#include "core/project/spool.h"

#define TIERCE_TYPE_TAKE_BAR (tierce_take_bar_get_type ())
G_DECLARE_FINAL_TYPE (TierceTakeBar, tierce_take_bar, TIERCE, TAKE_BAR, GtkBox)

/* Takes over @spool, whose file goes once the take is kept. */
void tierce_take_bar_keep (TierceTakeBar *self, const TierceRecording *take, TierceSpool *spool,
                           const TierceOrgan *organ);

/* Stops telling of the take that was kept last. */
void tierce_take_bar_dismiss (TierceTakeBar *self);

/* What it says, in a few words; or "". */
const char *tierce_take_bar_get_news (TierceTakeBar *self);

/* Whether every take is safe. If not, it closes its window once they are. */
gboolean tierce_take_bar_may_close (TierceTakeBar *self);
