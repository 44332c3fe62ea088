/* A musical clock to transcribe. */
#pragma once

#include "core/bells/transcribe.h"

typedef struct
{
  TierceScore *truth;
  TierceRecording *recording;
} Chimes;

/* Every tune is played on the same bells, if its pitches first appear in the same order. */
Chimes *chimes_new (const char *tune, double beat_seconds);

/* Rings the truth again, after it has been changed. */
void chimes_ring (Chimes *self);
void chimes_free (Chimes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Chimes, chimes_free)

/* With the default settings. @earlier may be NULL. */
TierceScore *transcribe_plainly (const TierceRecording *recording, const TierceScore *earlier);

/* Every bell and note is found, and no other. */
void assert_transcribed (const TierceScore *truth, const TierceScore *found);
