/* Finding the notes of a scale that was played on one stop. */
#pragma once

#include "core/organ/organ.h"

/* The scale may be uneven, unfinished or of a few notes an octave, and may skip or repeat notes.
 * It is quick enough to be called again and again while a scale is being recorded.
 * Returns: the TierceScaleNotes in order of time, which may be none. */
GArray *tierce_scale_find_notes (const TierceRecording *scale, const TierceStop *stop,
                                 const TierceProgress *progress, GError **error);
