/* The edits of the Explore page, in the manner of edits.h. Groups are given by index. */
#pragma once

#include "core/project/project.h"

void tierce_edit_set_decomposition_settings (TierceProject *project,
                                             const TierceDecompositionSettings *settings);

/* The groups go, since they were groups of the old components. */
void tierce_edit_set_decomposition (TierceProject *project,
                                    const TierceDecomposition *decomposition);
void tierce_edit_set_grouping (TierceProject *project, const TierceGrouping *grouping);

/* Adds a group at the end, and moves @members into it. If there were no groups, the other
 * components make the first. Needs a decomposition. */
gboolean tierce_edit_add_group (TierceProject *project, const TierceComponentSet *members,
                                GError **error);

/* Its members go to the group that is named by the next function. Later groups move up. */
void tierce_edit_remove_group (TierceProject *project, guint group);

static inline guint
tierce_find_heir (guint group)
{
  return group > 0 ? group - 1 : 1;
}

/* Fails if the name is empty or taken. */
gboolean tierce_edit_rename_group (TierceProject *project, guint group, const char *name,
                                   GError **error);
void tierce_edit_move_components (TierceProject *project, const TierceComponentSet *components,
                                  guint group);

/* Returns: a copy that has the sources of @marks after its own or, with @replace, in place of them.
 * A name that is taken gets a number. Each source has the entry of @colours at its id less 1, if
 * that is free. */
TierceDocument *tierce_document_copy_with_sources (const TierceDocument *self,
                                                   const TierceMarks *marks,
                                                   const TierceColour *colours, gboolean replace,
                                                   GError **error);
