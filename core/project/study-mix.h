/* A recording for a project that begins with nothing but sources: their mix. */
#pragma once

#include "core/project/study.h"

/* Writes the mix that would be compared, without noise, to the user's data folder. The same sources
 * always give the same file. Returns: its path. */
char *tierce_study_write_mix (const TierceStudy *self, const TierceProgress *progress,
                              GError **error);

/* For a project whose recording is not to be found. If that was such a mix and the sources are at
 * hand, makes it again. Returns: its path, or NULL. */
char *tierce_study_restore_mix (TierceContainer *container, const char *project_path,
                                const TierceProgress *progress);
