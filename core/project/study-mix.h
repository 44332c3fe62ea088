/* A recording for a project that begins with nothing but sources: their mix. */
#pragma once

#include "core/project/study.h"

/* Writes the mix that would be compared, without noise, to the user's data folder. The same sources
 * always give the same file. Returns: its path. */
char *tierce_study_write_mix (const TierceStudy *self, const TierceProgress *progress,
                              GError **error);

/* Whether the recording of the project in @container is such a mix. */
gboolean tierce_study_made_recording (TierceContainer *container);

/* Makes that again, and returns its path. Without the sources it is TIERCE_ERROR_NO_RECORDING. */
char *tierce_study_restore_mix (TierceContainer *container, const char *project_path,
                                const TierceProgress *progress, GError **error);
