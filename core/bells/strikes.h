/* The default method: bells are told apart by the spectra of their strikes. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/progress.h"
#include "core/bells/score.h"

/* Adds bells, notes and strikes to @score, which holds the user's corrections and is guided by
 * them. If its profile is automatic, it is set to the one that fits. The notes of deleted bells are
 * added too, and nothing is sorted. */
gboolean tierce_strikes_transcribe (const TierceRecording *recording, TierceScore *score,
                                    const TierceProgress *progress, GError **error);
