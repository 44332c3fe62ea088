/* The edits and jobs that concern the drums, in the manner of edits.h and project-jobs.h. */
#pragma once

#include "core/project/project.h"

void tierce_edit_set_drum_settings (TierceProject *project, const TierceDrumSettings *settings);

/* Moves with the same @gesture, which is not 0, undo as one. */
void tierce_edit_set_balance (TierceProject *project, double balance, guint gesture);
void tierce_edit_set_in_parts (TierceProject *project, gboolean in_parts);

/* This and the next stop any analysis that is under way, since it began from the old drums. */
void tierce_edit_remove_drums (TierceProject *project);
TierceJob *tierce_project_start_extracting_drums (TierceProject *project);

/* Whether that is what the project's analysis does. */
gboolean tierce_project_is_extracting_drums (TierceProject *project);

/* Needs drums. Writes MIDI. */
TierceJob *tierce_project_start_exporting_hits (TierceProject *project, const char *path);
