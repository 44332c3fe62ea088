#include "core/project/explore-edits.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/separate/paint.h"

static const TierceExploration *
get_exploration (TierceProject *project)
{
  return &tierce_project_get_document (project)->exploration;
}

static TierceDocument *
begin (TierceProject *project)
{
  return tierce_document_copy (tierce_project_get_document (project));
}

void
tierce_edit_set_decomposition_settings (TierceProject *project,
                                        const TierceDecompositionSettings *settings)
{
  if (tierce_decomposition_settings_equal (&get_exploration (project)->settings, settings))
    return;

  TierceDocument *edited = begin (project);

  edited->exploration.settings = *settings;
  tierce_project_commit (project, edited, _ ("Change Decomposition Settings"), 1);
}

void
tierce_edit_set_decomposition (TierceProject *project, const TierceDecomposition *decomposition)
{
  TierceDocument *edited = begin (project);

  tierce_exploration_clear (&edited->exploration);
  edited->exploration.decomposition = tierce_decomposition_ref (decomposition);
  tierce_project_commit (project, edited, _ ("Decompose"), 0);
}

void
tierce_edit_set_grouping (TierceProject *project, const TierceGrouping *grouping)
{
  if (tierce_grouping_equal (get_exploration (project)->grouping, grouping))
    return;

  TierceDocument *edited = begin (project);

  tierce_exploration_set_grouping (&edited->exploration, tierce_grouping_copy (grouping));
  tierce_project_commit (project, edited, _ ("Group Components"), 0);
}

/* Those that are there already keep the parts that they lend to other groups. */
static void
move (TierceExploration *exploration, const TierceComponentSet *components, guint group)
{
  for (guint k = 0; k < tierce_decomposition_get_rank (exploration->decomposition); k++)
    if (tierce_component_set_has (components, k)
        && tierce_grouping_get_group (exploration->grouping, k) != group)
      tierce_grouping_move (exploration->grouping, k, group);
}

gboolean
tierce_edit_add_group (TierceProject *project, const TierceComponentSet *members, GError **error)
{
  g_return_val_if_fail (get_exploration (project)->decomposition != NULL, FALSE);

  if (tierce_exploration_get_n_groups (get_exploration (project)) == TIERCE_MAX_GROUPS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("There can be at most %d groups."),
                        TIERCE_MAX_GROUPS);

  TierceDocument *edited = begin (project);
  TierceExploration *exploration = &edited->exploration;

  if (exploration->grouping == NULL)
    tierce_exploration_set_grouping (
        exploration,
        tierce_grouping_new (tierce_decomposition_get_rank (exploration->decomposition), 1));
  tierce_grouping_add_group (exploration->grouping);
  tierce_exploration_name_new_group (exploration);
  move (exploration, members, tierce_exploration_get_n_groups (exploration) - 1);
  tierce_project_commit (project, edited, _ ("Add Group"), 0);
  return TRUE;
}

void
tierce_edit_remove_group (TierceProject *project, guint group)
{
  const guint n_groups = tierce_exploration_get_n_groups (get_exploration (project));

  if (group >= n_groups)
    return;

  TierceDocument *edited = begin (project);
  TierceExploration *exploration = &edited->exploration;

  if (n_groups == 1)
    tierce_exploration_set_grouping (exploration, NULL);
  else
    {
      tierce_grouping_merge (exploration->grouping, group, tierce_find_heir (group));
      g_clear_pointer (&exploration->names[group], g_free);
      for (guint i = group + 1; i < n_groups; i++)
        {
          exploration->names[i - 1] = g_steal_pointer (&exploration->names[i]);
          exploration->colours[i - 1] = exploration->colours[i];
        }
    }
  tierce_project_commit (project, edited, _ ("Remove Group"), 0);
}

gboolean
tierce_edit_rename_group (TierceProject *project, guint group, const char *name, GError **error)
{
  const TierceExploration *exploration = get_exploration (project);
  g_autofree char *clean = tierce_clean_name (name);
  const int namesake = tierce_exploration_find_group (exploration, clean);

  if (*clean == '\0')
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("A group needs a name."));
  if (namesake >= 0 && namesake != (int) group)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("There is already a group called “%s”."),
                        clean);
  if (group >= tierce_exploration_get_n_groups (exploration)
      || g_str_equal (clean, exploration->names[group]))
    return TRUE;

  TierceDocument *edited = begin (project);

  g_free (edited->exploration.names[group]);
  edited->exploration.names[group] = g_steal_pointer (&clean);
  tierce_project_commit (project, edited, _ ("Rename Group"), 0);
  return TRUE;
}

void
tierce_edit_move_components (TierceProject *project, const TierceComponentSet *components,
                             guint group)
{
  if (group >= tierce_exploration_get_n_groups (get_exploration (project)))
    return;

  g_autoptr (TierceDocument) edited = begin (project);

  move (&edited->exploration, components, group);
  if (!tierce_grouping_equal (edited->exploration.grouping, get_exploration (project)->grouping))
    tierce_project_commit (project, g_steal_pointer (&edited), _ ("Move Components"), 0);
}

static gboolean
has_source (const TierceMarks *marks, const char *name)
{
  g_autofree char *folded = g_utf8_casefold (name, -1);

  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      g_autofree char *other = g_utf8_casefold (tierce_marks_get (marks, i)->name, -1);

      if (g_str_equal (folded, other))
        return TRUE;
    }
  return FALSE;
}

/* A suggestion never takes the place of paint that is there. */
static gboolean
add_paint (TierceMarks *marks, int index, const TierceRegion *suggested, GError **error)
{
  g_autoptr (TierceRegion) paint = tierce_region_ref (suggested);

  for (guint i = 0; i < (guint) index; i++)
    {
      const TierceRegion *taken = tierce_marks_get (marks, i)->paint;

      if (!tierce_region_subtract (&paint, tierce_region_get_patches (taken),
                                   tierce_region_get_count (taken), error))
        return FALSE;
    }
  return tierce_marks_paint (marks, index, tierce_region_get_patches (paint),
                             tierce_region_get_count (paint), error);
}

static gboolean
add_source (TierceDocument *document, const TierceSource *given, TierceColour colour,
            GError **error)
{
  g_autofree char *name = g_strdup (given->name);

  for (guint number = 2; has_source (document->marks, name); number++)
    {
      g_free (name);
      name = g_strdup_printf ("%s (%u)", given->name, number);
    }

  const int index = tierce_document_add_source (document, name, error);
  gboolean is_colour_free = TRUE;

  if (index < 0)
    return FALSE;
  tierce_source_take_marks (tierce_marks_edit (document->marks, (guint) index), given);
  for (int i = 0; i < index; i++)
    is_colour_free &= document->strips[i].colour != colour;
  if (is_colour_free)
    document->strips[index].colour = colour;
  return add_paint (document->marks, index, given->paint, error);
}

TierceDocument *
tierce_document_copy_with_sources (const TierceDocument *self, const TierceMarks *marks,
                                   const TierceColour *colours, gboolean replace, GError **error)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (self);

  while (replace && tierce_marks_get_n_sources (edited->marks) > 0)
    tierce_document_remove_source (edited, 0);
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      const TierceSource *given = tierce_marks_get (marks, i);

      if (!add_source (edited, given, colours[given->id - 1], error))
        return NULL;
    }
  /* A loaded model knows nothing of these sources, and the old stems are nobody's. */
  edited->keeps_model = FALSE;
  if (replace)
    {
      g_clear_pointer (&edited->separation, tierce_separation_unref);
      edited->separated = TIERCE_SEPARATED_MIX;
    }
  return g_steal_pointer (&edited);
}
