/* The slow things that are done with paint, in the manner of project-jobs.h. */
#pragma once

#include "core/project/project.h"
#include "core/separate/brushes.h"

/* Gives the source the partials of the note that @dabs trace. */
TierceJob *tierce_project_start_painting_note (TierceProject *self, guint id, const TierceDab *dabs,
                                               gsize count);

TierceJob *tierce_project_start_importing_paint (TierceProject *self, const char *path);
TierceJob *tierce_project_start_exporting_paint (TierceProject *self, const char *path);
