#include "core/bells/transcribe.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/bells/corrections.h"
#include "core/bells/strikes.h"

const TierceChoice tierce_bell_methods[] = { { "strikes", N_ ("Strikes") },
                                             { "paper", N_ ("Marolt and Lefeber") },
                                             { 0 } };

TierceScore *
tierce_transcribe (const TierceRecording *recording, const TierceBellSettings *settings,
                   const TierceScore *earlier, GPtrArray *warnings, const TierceProgress *progress,
                   GError **error)
{
  g_autoptr (TierceScore) score =
      tierce_corrections_keep (earlier, tierce_recording_get_rate (recording));

  score->profile = settings->profile;
  if (!tierce_strikes_transcribe (recording, score, progress, error))
    return NULL;
  tierce_corrections_enforce (score);
  if (score->notes->len == 0)
    tierce_warn (warnings, _ ("No bells were heard, so there are no notes."));
  return g_steal_pointer (&score);
}

guint
tierce_score_add_struck_bell (TierceScore *score, const TierceRecording *recording, gint64 onset,
                              const TierceProgress *progress, GError **error)
{
  return tierce_strikes_add_bell (score, recording, onset, progress, error);
}
