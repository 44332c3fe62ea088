/* The method of Marolt and Lefeber, "It's time for a song: transcribing recordings of bell-playing
 * clocks", with their parameters. It knows clock bells only, and one note at a time. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/progress.h"
#include "core/bells/score.h"

/* It holds the whole spectrogram, so it refuses longer recordings. */
#define TIERCE_BELL_PAPER_MAX_MINUTES 60

/* Returns: a sorted score at the rate of @recording; an empty one for silence. */
TierceScore *tierce_bell_paper_transcribe (const TierceRecording *recording,
                                           const TierceProgress *progress, GError **error);

/* What follows repeats the paper's experiments. */

/* The rows of its Table 3, A to E, and the rival bell finder of its Table 2. */
typedef enum
{
  TIERCE_BELL_PAPER_PROPOSED,
  TIERCE_BELL_PAPER_NO_PROXIMITY,
  TIERCE_BELL_PAPER_NO_SUBTRACTION,
  TIERCE_BELL_PAPER_TRUE_ONSETS,
  TIERCE_BELL_PAPER_TRUE_BELLS,
  TIERCE_BELL_PAPER_SPARSE_NMF, /* It is told how many bells there are. */
} TierceBellPaperVariant;

/* The last three variants need @truth, the sorted true score at the rate of @recording. The result
 * lists every bell that was found, even if it was given no note. */
TierceScore *tierce_bell_paper_run (const TierceRecording *recording,
                                    TierceBellPaperVariant variant, const TierceScore *truth,
                                    const TierceProgress *progress, GError **error);
