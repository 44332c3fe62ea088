/* Running a project's jobs to their end. */
#pragma once

#include "core/project/project-jobs.h"

void succeed (TierceJob *job);
TierceProject *open_file (const char *path, TierceView *view);

/* The path of a file in tests/kept, and the project that is in one. */
char *kept_path (const char *name);
TierceProject *open_kept (const char *name, TierceView *view);

/* Saves as @name in the test's folder. Returns: the file. */
GBytes *save (TierceProject *project, const TierceView *view, const char *name);
