/* The edits of the Compare page. Each is one step of undo, or none if it changes nothing. */
#pragma once

#include "core/project/project.h"

/* Takes over @study, a changed copy of the document's. */
void tierce_edit_set_study (TierceProject *project, TierceStudy *study, const char *label);

void tierce_edit_set_compare_settings (TierceProject *project,
                                       const TierceCompareSettings *settings);

/* The results stay, and are out of date. */
void tierce_edit_remove_compared_source (TierceProject *project, guint index);
void tierce_edit_clear_comparison (TierceProject *project);
