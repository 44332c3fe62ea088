#include "core/project/exploration.h"

#include <glib/gi18n.h>

#include "core/explore/sound.h"

TierceExploration
tierce_exploration_default (void)
{
  return (TierceExploration){ tierce_decomposition_settings_default () };
}

TierceExploration
tierce_exploration_copy (const TierceExploration *self)
{
  TierceExploration copy = *self;

  if (self->decomposition != NULL)
    copy.decomposition = tierce_decomposition_ref (self->decomposition);
  if (self->grouping != NULL)
    copy.grouping = tierce_grouping_copy (self->grouping);
  for (gsize i = 0; i < TIERCE_MAX_GROUPS; i++)
    copy.names[i] = g_strdup (self->names[i]);
  return copy;
}

void
tierce_exploration_clear (TierceExploration *self)
{
  tierce_exploration_set_grouping (self, NULL);
  g_clear_pointer (&self->decomposition, tierce_decomposition_unref);
}

guint
tierce_exploration_get_n_groups (const TierceExploration *self)
{
  return self->grouping != NULL ? tierce_grouping_get_n_groups (self->grouping) : 0;
}

int
tierce_exploration_find_group (const TierceExploration *self, const char *name)
{
  g_autofree char *folded = g_utf8_casefold (name, -1);

  for (int i = 0; i < TIERCE_MAX_GROUPS && self->names[i] != NULL; i++)
    {
      g_autofree char *other = g_utf8_casefold (self->names[i], -1);

      if (g_str_equal (folded, other))
        return i;
    }
  return -1;
}

static gboolean
is_colour_taken (const TierceExploration *self, guint group, TierceColour colour)
{
  for (guint i = 0; i < group; i++)
    if (self->colours[i] == colour)
      return TRUE;
  return FALSE;
}

/* The groups before it have their names. */
static void
name_group (TierceExploration *self, guint group)
{
  guint colour = 0;

  for (guint number = group + 1; self->names[group] == NULL; number++)
    {
      g_autofree char *name = g_strdup_printf (_ ("Group %u"), number);

      if (tierce_exploration_find_group (self, name) < 0)
        self->names[group] = g_steal_pointer (&name);
    }
  while (colour < group && is_colour_taken (self, group, tierce_source_colour_get (colour)))
    colour++;
  self->colours[group] = tierce_source_colour_get (colour);
}

void
tierce_exploration_name_new_group (TierceExploration *self)
{
  name_group (self, tierce_exploration_get_n_groups (self) - 1);
}

void
tierce_exploration_set_grouping (TierceExploration *self, TierceGrouping *grouping)
{
  g_clear_pointer (&self->grouping, tierce_grouping_free);
  for (gsize i = 0; i < TIERCE_MAX_GROUPS; i++)
    g_clear_pointer (&self->names[i], g_free);
  self->grouping = grouping;
  for (guint i = 0; i < tierce_exploration_get_n_groups (self); i++)
    name_group (self, i);
}

gboolean
tierce_exploration_is_outdated (const TierceExploration *self)
{
  return self->decomposition != NULL
         && !tierce_decomposition_settings_equal (
             &self->settings, tierce_decomposition_get_settings (self->decomposition));
}

TierceFactorScene
tierce_exploration_get_scene (const TierceExploration *self, const TierceExploreView *view)
{
  TierceFactorScene scene = { self->decomposition, view->layer, view->order,
                              !view->ignores_groups };

  if (self->decomposition == NULL)
    return (TierceFactorScene){ 0 };
  /* The view may still be that of a decomposition with more components. */
  for (guint k = 0; k < tierce_factor_scene_get_rank (&scene); k++)
    tierce_component_set_put (&scene.lit, k, tierce_component_set_has (&view->lit, k));
  if (self->grouping != NULL)
    tierce_factor_scene_set_groups (&scene, self->grouping, self->colours);
  return scene;
}

TierceTracks *
tierce_exploration_make_tracks (const TierceExploration *self, const TierceExploreView *view,
                                guint *track)
{
  const TierceFactorScene scene = tierce_exploration_get_scene (self, view);
  const int first = tierce_component_set_get_first (&scene.lit);

  *track = 0;
  if (first < 0 || view->hears_all)
    return NULL;

  const TierceComponentSet members = tierce_factor_scene_get_members (&scene, scene.groups[first]);
  g_autofree gboolean *chosen = tierce_component_set_dup_flags (&scene.lit);

  if (self->grouping != NULL && tierce_component_set_equal (&members, &scene.lit))
    {
      *track = 1u + scene.groups[first];
      return tierce_decomposition_make_stem_tracks (self->decomposition, self->grouping);
    }
  *track = 1;
  return tierce_decomposition_make_tracks (self->decomposition, chosen);
}

gboolean
tierce_explore_view_equal (const TierceExploreView *a, const TierceExploreView *b)
{
  return a->layer == b->layer && a->order == b->order && a->ignores_groups == b->ignores_groups
         && a->tall_rows == b->tall_rows && tierce_component_set_equal (&a->lit, &b->lit)
         && a->hears_all == b->hears_all;
}

static void
write_groups (const TierceExploration *self, TierceContainer *container, JsonObject *object)
{
  JsonArray *groups = tierce_json_add_array (object, "groups");

  tierce_grouping_write (self->grouping, container, tierce_json_add_object (object, "grouping"));
  for (guint i = 0; i < tierce_exploration_get_n_groups (self); i++)
    {
      JsonObject *group = tierce_json_append_object (groups);

      json_object_set_string_member (group, "name", self->names[i]);
      json_object_set_int_member (group, "colour", self->colours[i]);
    }
}

void
tierce_exploration_write (const TierceExploration *self, const TierceExploreView *view,
                          TierceContainer *container, JsonObject *manifest)
{
  const TierceDecompositionSettings usual = tierce_decomposition_settings_default ();

  if (self->decomposition == NULL && tierce_decomposition_settings_equal (&self->settings, &usual))
    return;

  JsonObject *object = tierce_json_add_object (manifest, "explore");

  tierce_decomposition_settings_write (&self->settings, object);
  if (self->decomposition == NULL)
    return;
  tierce_decomposition_write (self->decomposition, container,
                              tierce_json_add_object (object, "decomposition"));
  json_object_set_string_member (object, "layer", tierce_factor_layers[view->layer].name);
  json_object_set_string_member (object, "order", tierce_component_orders[view->order].name);
  json_object_set_boolean_member (object, "ignores_groups", view->ignores_groups);
  json_object_set_boolean_member (object, "tall_rows", view->tall_rows);
  if (self->grouping != NULL)
    write_groups (self, container, object);
}

static void
read_groups (TierceExploration *self, TierceContainer *container, JsonObject *object)
{
  g_autoptr (GPtrArray) groups =
      tierce_container_read_objects (container, object, "groups", TIERCE_MAX_GROUPS);

  self->grouping =
      tierce_grouping_read (container, tierce_container_read_object (container, object, "grouping"),
                            tierce_decomposition_get_rank (self->decomposition));
  if (groups->len != tierce_exploration_get_n_groups (self))
    tierce_container_reject (container, "groups");
  for (guint i = 0; i < groups->len; i++)
    {
      char *name =
          tierce_clean_name (tierce_container_read_string (container, groups->pdata[i], "name"));

      if (*name == '\0' || tierce_exploration_find_group (self, name) >= 0)
        tierce_container_reject (container, "name");
      self->names[i] = name;
      self->colours[i] = (TierceColour) tierce_container_read_int (container, groups->pdata[i],
                                                                   "colour", 0, 0xffffff);
    }
}

void
tierce_exploration_read (TierceExploration *self, TierceExploreView *view,
                         TierceContainer *container, JsonObject *manifest,
                         const TierceRecording *recording)
{
  if (!json_object_has_member (manifest, "explore"))
    return;

  JsonObject *object = tierce_container_read_object (container, manifest, "explore");

  self->settings = tierce_decomposition_settings_read (container, object);
  if (recording == NULL || !json_object_has_member (object, "decomposition"))
    return;
  self->decomposition = tierce_decomposition_read (
      container, tierce_container_read_object (container, object, "decomposition"), recording);
  view->layer = tierce_container_read_choice (container, object, "layer", tierce_factor_layers);
  view->order = tierce_container_read_choice (container, object, "order", tierce_component_orders);
  view->ignores_groups = tierce_container_read_boolean (container, object, "ignores_groups");
  view->tall_rows = tierce_container_read_boolean (container, object, "tall_rows");
  if (self->decomposition != NULL && json_object_has_member (object, "groups"))
    read_groups (self, container, object);
}
