/* How a long computation reports how far it is, and learns that it should stop. */
#pragma once

#include <gio/gio.h>

/* Called on the computing thread, with the fraction of the whole job that is done. */
typedef void (*TierceProgressFunc) (double fraction, gpointer user_data);

/* A plain value. Every function that takes one also takes NULL. */
typedef struct
{
  GCancellable *cancellable;
  TierceProgressFunc report;
  gpointer user_data;
  double from; /* The part of the whole job that this value stands for. */
  double to;
} TierceProgress;

TierceProgress tierce_progress_make (GCancellable *cancellable, TierceProgressFunc report,
                                     gpointer user_data);

/* The progress of a sub-task that takes @self from @from to @to. */
TierceProgress tierce_progress_slice (const TierceProgress *self, double from, double to);

/* Reports @fraction. Returns FALSE, with G_IO_ERROR_CANCELLED, when the work should stop. */
gboolean tierce_progress_step (const TierceProgress *self, double fraction, GError **error);
