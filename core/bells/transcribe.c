#include "core/bells/transcribe.h"

#include <glib/gi18n.h>

const TierceChoice tierce_bell_methods[] = { { "strikes", N_ ("Strikes") },
                                             { "paper", N_ ("Marolt and Lefeber") },
                                             { 0 } };

TierceScore *
tierce_transcribe (const TierceRecording *recording, const TierceBellSettings *settings,
                   const TierceScore *earlier, GPtrArray *warnings, const TierceProgress *progress,
                   GError **error)
{
  return tierce_score_new (tierce_recording_get_rate (recording));
}

guint
tierce_score_add_struck_bell (TierceScore *score, const TierceRecording *recording, gint64 onset,
                              const TierceProgress *progress, GError **error)
{
  return 0;
}
