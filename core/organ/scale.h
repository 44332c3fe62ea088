/* Finding the notes of a scale that was played on one stop. */
#pragma once

#include "core/organ/organ.h"

#define TIERCE_MAX_SCALE_MINUTES 15

/* How a scale agrees with what was said of its stop. */
typedef struct
{
  double pitch_semitones;     /* Above that of its feet at A440. */
  guint n_outside;            /* Keys beyond the compass, which were left out. */
  gboolean is_octave_guessed; /* The stop is of several ranks, and another octave would fit. */
  double clarity; /* From 0 to 1: how much of what is heard is single notes of a scale. */
} TierceScaleFit;

/* The scale may be uneven, unfinished or of a few notes an octave, and may skip or repeat notes.
 * It is quick enough to be called again and again while a scale is being recorded.
 * Returns: the TierceScaleNotes in order of time, which may be none. */
GArray *tierce_scale_find_notes (const TierceRecording *scale, const TierceStop *stop,
                                 const TierceProgress *progress, GError **error);

/* The same, which also sets @fit. */
GArray *tierce_scale_follow (const TierceRecording *scale, const TierceStop *stop,
                             TierceScaleFit *fit, const TierceProgress *progress, GError **error);
