/* Components gathered into groups, each of which is to be a stem. A small value: copy it to edit.
 *
 * Every component is in one group. Where the automatic grouping was in doubt, a part of the
 * component's sound goes to the other groups that it might belong to, until it is moved. */
#pragma once

#include "core/explore/decomposition.h"

#define TIERCE_MAX_GROUPS 16

typedef struct _TierceGrouping TierceGrouping;

/* Groups by the sound alone, from the lowest group up. No group is empty. Fails if there are fewer
 * components than @n_groups. */
TierceGrouping *tierce_grouping_find (const TierceDecomposition *decomposition, guint n_groups,
                                      const TierceProgress *progress, GError **error);

/* All the components are in the first group. */
TierceGrouping *tierce_grouping_new (guint n_components, guint n_groups);
TierceGrouping *tierce_grouping_copy (const TierceGrouping *self);
void tierce_grouping_free (TierceGrouping *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceGrouping, tierce_grouping_free)

/* Either may be NULL. */
gboolean tierce_grouping_equal (const TierceGrouping *a, const TierceGrouping *b);

guint tierce_grouping_get_n_groups (const TierceGrouping *self);
guint tierce_grouping_get_group (const TierceGrouping *self, guint component);
guint tierce_grouping_count_members (const TierceGrouping *self, guint group);

/* Groups x components: the part of each component's sound that each group has. */
const TierceMatrix *tierce_grouping_get_parts (const TierceGrouping *self);

/* Gives the whole of @component to @group. */
void tierce_grouping_move (TierceGrouping *self, guint component, guint group);

/* Adds an empty group at the end. There must be fewer than TIERCE_MAX_GROUPS. */
void tierce_grouping_add_group (TierceGrouping *self);

/* Gives all that @group has to @heir, and removes it. Later groups move up. */
void tierce_grouping_merge (TierceGrouping *self, guint group, guint heir);

/* In the manner of container.h; the reader returns NULL for a damaged grouping. */
void tierce_grouping_write (const TierceGrouping *self, TierceContainer *container,
                            JsonObject *object);
TierceGrouping *tierce_grouping_read (TierceContainer *container, JsonObject *object,
                                      guint n_components);
