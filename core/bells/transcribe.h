/* Finding the bells of a recording, and their notes. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/progress.h"
#include "core/bells/score.h"

typedef enum
{
  TIERCE_BELL_METHOD_STRIKES, /* The default. */
  TIERCE_BELL_METHOD_PAPER,
} TierceBellMethod;

extern const TierceChoice tierce_bell_methods[];

typedef struct
{
  TierceBellMethod method;
  TierceBellProfile profile;
} TierceBellSettings;

/* Returns: a sorted score at the rate of @recording. With no bells it is empty, and @warnings says
 * so.
 *
 * @earlier may be NULL. Else it is a score of this recording that the user has corrected, or the
 * saved bells of the same instrument, all kept and with no notes. Its kept bells, the bells of its
 * confirmed notes, those notes, its deleted bells, its rejected notes and its metre all come
 * through with their ids, and guide the rest. */
TierceScore *tierce_transcribe (const TierceRecording *recording,
                                const TierceBellSettings *settings, const TierceScore *earlier,
                                GPtrArray *warnings, const TierceProgress *progress,
                                GError **error);

/* Adds to @score a kept bell with the sound of the strike at @onset. Returns: its id, or 0, with
 * @error set, if no bell can be heard there. */
guint tierce_score_add_struck_bell (TierceScore *score, const TierceRecording *recording,
                                    gint64 onset, const TierceProgress *progress, GError **error);
