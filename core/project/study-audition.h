/* One stem of a comparison, with its true source and the mix, to be seen and heard. A project does
 * not hold these sounds, so they are made when they are asked for. */
#pragma once

#include "core/project/project.h"

typedef enum
{
  TIERCE_AUDITION_STEM,
  TIERCE_AUDITION_TRUTH,
  TIERCE_AUDITION_MIX,
  TIERCE_N_AUDITION_SOUNDS,
} TierceAuditionSound;

/* Reference-counted, and never changed. */
typedef struct _TierceAudition TierceAudition;

/* @result is a row of the comparison of @study that did not fail. What @earlier, which may be NULL,
 * has in common with it is not made again. Fails if a source's file is gone or has changed. */
TierceJob *tierce_start_audition (TierceQueue queue, const TierceRecording *recording,
                                  const TierceStudy *study, const TierceResult *result,
                                  guint source, const TierceAudition *earlier);

/* What such a @job has made. Returns: (transfer full). */
TierceAudition *tierce_finish_audition (TierceJob *job);

void tierce_audition_unref (TierceAudition *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceAudition, tierce_audition_unref)

/* In mono, at the rate of the recording, and no longer than it. */
const TierceRecording *tierce_audition_get_sound (const TierceAudition *self,
                                                  TierceAuditionSound sound);

/* The recording, and then the sounds. */
TierceTracks *tierce_audition_make_tracks (const TierceAudition *self);
