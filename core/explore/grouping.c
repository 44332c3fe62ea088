#include <math.h>

#include "core/explore/grouping-private.h"

#define SUM_TOLERANCE 1e-3f

struct _TierceGrouping
{
  /* Each column sums to 1, and its largest entry names its group. An empty group has no parts. */
  TierceMatrix *parts;
};

TierceGrouping *
tierce_grouping_new (guint n_components, guint n_groups)
{
  g_return_val_if_fail (n_groups >= 1 && n_groups <= TIERCE_MAX_GROUPS, NULL);

  TierceGrouping *self = g_new (TierceGrouping, 1);

  self->parts = tierce_matrix_new (n_groups, n_components);
  for (guint k = 0; k < n_components; k++)
    self->parts->values[k] = 1.0f;
  return self;
}

TierceGrouping *
tierce_grouping_copy (const TierceGrouping *self)
{
  return g_memdup2 (&(TierceGrouping){ tierce_matrix_copy (self->parts) }, sizeof *self);
}

void
tierce_grouping_free (TierceGrouping *self)
{
  tierce_matrix_unref (self->parts);
  g_free (self);
}

gboolean
tierce_grouping_equal (const TierceGrouping *a, const TierceGrouping *b)
{
  if (a == NULL || b == NULL)
    return a == b;
  return a->parts->n_rows == b->parts->n_rows && a->parts->n_columns == b->parts->n_columns
         && memcmp (a->parts->values, b->parts->values,
                    tierce_matrix_get_size (a->parts) * sizeof (float))
                == 0;
}

guint
tierce_grouping_get_n_groups (const TierceGrouping *self)
{
  return (guint) self->parts->n_rows;
}

guint
tierce_grouping_get_group (const TierceGrouping *self, guint component)
{
  g_return_val_if_fail (component < self->parts->n_columns, 0);

  guint best = 0;

  for (guint group = 1; group < self->parts->n_rows; group++)
    if (tierce_matrix_row (self->parts, group)[component]
        > tierce_matrix_row (self->parts, best)[component])
      best = group;
  return best;
}

guint
tierce_grouping_count_members (const TierceGrouping *self, guint group)
{
  guint count = 0;

  for (guint k = 0; k < self->parts->n_columns; k++)
    count += tierce_grouping_get_group (self, k) == group;
  return count;
}

const TierceMatrix *
tierce_grouping_get_parts (const TierceGrouping *self)
{
  return self->parts;
}

static void
give_whole (TierceGrouping *self, guint component, guint group)
{
  for (guint row = 0; row < self->parts->n_rows; row++)
    tierce_matrix_row (self->parts, row)[component] = row == group ? 1.0f : 0.0f;
}

/* If @group has no members, what it has of other groups' goes back to those. */
static void
release_if_empty (TierceGrouping *self, guint group)
{
  float *parts = tierce_matrix_row (self->parts, group);

  if (tierce_grouping_count_members (self, group) > 0)
    return;
  for (guint k = 0; k < self->parts->n_columns; k++)
    {
      tierce_matrix_row (self->parts, tierce_grouping_get_group (self, k))[k] += parts[k];
      parts[k] = 0.0f;
    }
}

void
tierce_grouping_move (TierceGrouping *self, guint component, guint group)
{
  g_return_if_fail (component < self->parts->n_columns && group < self->parts->n_rows);

  const guint former = tierce_grouping_get_group (self, component);

  give_whole (self, component, group);
  release_if_empty (self, former);
}

TierceGrouping *
tierce_grouping_new_from_votes (const TierceMatrix *votes)
{
  g_return_val_if_fail (votes->n_rows <= MIN (votes->n_columns, TIERCE_MAX_GROUPS), NULL);

  TierceGrouping *self = g_new (TierceGrouping, 1);

  self->parts = tierce_matrix_copy (votes);
  for (guint group = 0; group < votes->n_rows; group++)
    {
      const float *row = tierce_matrix_row (votes, group);
      guint nearest = 0;
      float most = -1.0f;

      if (tierce_grouping_count_members (self, group) > 0)
        continue;
      for (guint k = 0; k < votes->n_columns; k++)
        if (row[k] > most
            && tierce_grouping_count_members (self, tierce_grouping_get_group (self, k)) > 1)
          {
            most = row[k];
            nearest = k;
          }
      give_whole (self, nearest, group);
    }
  return self;
}

void
tierce_grouping_add_group (TierceGrouping *self)
{
  g_return_if_fail (self->parts->n_rows < TIERCE_MAX_GROUPS);

  g_autoptr (TierceMatrix) old = self->parts;

  self->parts = tierce_matrix_new (old->n_rows + 1, old->n_columns);
  tierce_matrix_paste (self->parts, 0, 0, old);
}

void
tierce_grouping_merge (TierceGrouping *self, guint group, guint heir)
{
  g_return_if_fail (group != heir && MAX (group, heir) < self->parts->n_rows);

  g_autoptr (TierceGrouping) old = g_memdup2 (self, sizeof *self);

  self->parts = tierce_matrix_new (old->parts->n_rows - 1, old->parts->n_columns);
  for (guint k = 0; k < self->parts->n_columns; k++)
    {
      const guint home = tierce_grouping_get_group (old, k);
      /* Two lesser parts together might outweigh the component's own group, so that takes it. */
      const guint taker = home == group ? heir : home;

      for (guint row = 0; row < old->parts->n_rows; row++)
        {
          const guint to = row == group ? taker : row;

          tierce_matrix_row (self->parts, to - (to > group))[k] +=
              tierce_matrix_row (old->parts, row)[k];
        }
    }
}

void
tierce_grouping_write (const TierceGrouping *self, TierceContainer *container, JsonObject *object)
{
  g_autoptr (TierceMatrix) parts = tierce_matrix_copy (self->parts);

  json_object_set_int_member (object, "groups", (gint64) parts->n_rows);
  tierce_container_add_matrix (container, "component-groups", parts);
}

TierceGrouping *
tierce_grouping_read (TierceContainer *container, JsonObject *object, guint n_components)
{
  const gsize n_groups =
      (gsize) tierce_container_read_int (container, object, "groups", 1, TIERCE_MAX_GROUPS);
  g_autoptr (TierceMatrix) parts =
      tierce_container_read_matrix (container, "component-groups", n_groups, n_components);

  for (guint k = 0; parts != NULL && k < n_components; k++)
    {
      float sum = 0.0f;

      for (gsize group = 0; group < n_groups; group++)
        sum += tierce_matrix_row (parts, group)[k];
      if (fabsf (sum - 1.0f) > SUM_TOLERANCE)
        tierce_container_reject (container, "component-groups");
    }
  if (!tierce_container_check (container, NULL))
    return NULL;

  TierceGrouping *self = g_new (TierceGrouping, 1);

  self->parts = g_steal_pointer (&parts);
  for (guint group = 0; group < n_groups; group++)
    release_if_empty (self, group);
  return self;
}
