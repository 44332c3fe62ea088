/* The slow things that are done with an organ, in the manner of project-jobs.h. */
#pragma once

#include "core/organ/stops-file.h"
#include "core/project/project.h"

/* The data of each of these jobs. It uses the fields that it needs. */
typedef struct
{
  TierceDocument *document;
  TierceOrgan *organ;
  guint stop;
  TierceRecording *recording;
  char *path;
  TierceStopsFormat format;

  TierceRegistration *registration;
  GArray *found;
  char *kept_path;
} TierceOrganWork;

TierceJob *tierce_project_start_identifying (TierceProject *self, const TierceOrgan *organ);

/* This needs a registration. */
TierceJob *tierce_project_start_exporting_stops (TierceProject *self, const char *path,
                                                 TierceStopsFormat format);

/* Both leave an "organ": from a .tierce-organ, and from whatever tierce_learn_organ() takes. */
TierceJob *tierce_start_loading_organ (const char *path);
TierceJob *tierce_start_learning_organ (const char *path);

/* Without an @organ, the file is removed. */
TierceJob *tierce_start_saving_organ (const TierceOrgan *organ, const char *path);

/* Leaves an "organ" in which @stop has learnt @scale, or else the recording in @path. */
TierceJob *tierce_start_learning_stop (const TierceOrgan *organ, guint stop,
                                       const TierceRecording *scale, const char *path);

/* These leave what they "found": TierceScaleNotes, and TierceLikenesses. */
TierceJob *tierce_start_following_scale (const TierceOrgan *organ, guint stop,
                                         const TierceRecording *scale);
TierceJob *tierce_start_finding_alike (const TierceOrgan *organ);

/* See take.h. Without a @path, the take goes among the user's music. Even if the job fails, it
 * leaves as "kept_path" the project, or else the sound if that was written. */
TierceJob *tierce_start_keeping_take (const TierceRecording *take, const TierceOrgan *organ,
                                      const char *path);
