/* A copy of a take that grows on disk while it is recorded, so that a crash leaves a file that
 * plays. It is a Sun AU file, which needs no length in its header.
 *
 * It belongs to the main thread, and writes in the background. It is only a precaution, so it
 * reports no failure: keeping the take does that. */
#pragma once

#include <glib.h>

typedef struct _TierceSpool TierceSpool;

/* For one channel, in the folder of takes. */
TierceSpool *tierce_spool_new (guint rate);

/* The file stays. */
void tierce_spool_unref (TierceSpool *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSpool, tierce_spool_unref)

void tierce_spool_feed (TierceSpool *self, const float *samples, gsize n_samples);

/* For when the take has been kept, or is not wanted. */
void tierce_spool_remove (TierceSpool *self);
