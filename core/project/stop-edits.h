/* Changes to a project's registration. Each is one step of undo, or none if it changes nothing. */
#pragma once

#include "core/project/project.h"

void tierce_edit_set_stop_settings (TierceProject *project, const TierceStopSettings *settings);

/* Takes over @registration, and repeats in it the corrections that the user has made. */
void tierce_edit_set_registration (TierceProject *project, TierceRegistration *registration);

/* The rest need a registration. */

void tierce_edit_clear_registration (TierceProject *project);

/* Says that @stop sounds in @to, and not in the rest of @from. Either may be empty. */
void tierce_edit_correct_stop (TierceProject *project, guint stop, TierceSpan from, TierceSpan to);

void tierce_edit_split_stop (TierceProject *project, guint stop, gint64 position);

/* Lets @stop sound wherever its division plays within @span, or all through if it hardly does. */
void tierce_edit_draw_stop (TierceProject *project, guint stop, TierceSpan span);
