#include "core/base/progress.h"

TierceProgress
tierce_progress_make (GCancellable *cancellable, TierceProgressFunc report, gpointer user_data)
{
  return (TierceProgress){ cancellable, report, user_data, 0.0, 1.0 };
}

static double
overall (const TierceProgress *self, double fraction)
{
  return self->from + (self->to - self->from) * CLAMP (fraction, 0.0, 1.0);
}

TierceProgress
tierce_progress_slice (const TierceProgress *self, double from, double to)
{
  if (self == NULL)
    return tierce_progress_make (NULL, NULL, NULL);
  return (TierceProgress){ self->cancellable, self->report, self->user_data, overall (self, from),
                           overall (self, to) };
}

gboolean
tierce_progress_step (const TierceProgress *self, double fraction, GError **error)
{
  if (self == NULL)
    return TRUE;
  if (self->report != NULL)
    self->report (overall (self, fraction), self->user_data);
  return !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}
