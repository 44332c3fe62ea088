/* The slow work of the Compare page, in the manner of project-jobs.h. */
#pragma once

#include "core/project/project.h"
#include "core/project/view.h"

/* Opens a new project whose recording is the mix of @paths, which are its study's sources. Ends
 * with tierce_finish_opening(). */
TierceJob *tierce_start_opening_sources (const char *const *paths);

/* A folder stands for the recordings in it. A file that cannot serve is left out, with a warning.
 * Missing sources that lie beside these files are found too. */
TierceJob *tierce_project_start_adding_sources (TierceProject *self, const char *const *paths);

/* Each preview is a TierceStudy with the rows so far. Those stay if the job is cancelled; if there
 * are none, the earlier results do. */
TierceJob *tierce_project_start_comparing (TierceProject *self);

/* Writes the results as CSV or JSON, or their chart as @view has it, by the ending of @path. */
TierceJob *tierce_project_start_exporting_comparison (TierceProject *self,
                                                      const TierceStudyView *view,
                                                      const char *path);
