#include "core/organ/organ-file.h"

#include <glib/gi18n.h>

static const TierceFormat format = { "tierce-organ", 1, N_ ("This is not a Tierce organ.") };

void
tierce_organ_write_stops (const TierceOrgan *organ, JsonObject *object)
{
  JsonArray *stops = NULL;

  json_object_set_string_member (object, "name", tierce_organ_get_name (organ));
  stops = tierce_json_add_array (object, "stops");
  for (guint i = 0; i < tierce_organ_get_n_stops (organ); i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (organ, i);
      JsonObject *entry = tierce_json_append_object (stops);

      json_object_set_string_member (entry, "name", stop->name);
      json_object_set_string_member (entry, "division", stop->division);
      json_object_set_double_member (entry, "feet", stop->feet);
      json_object_set_string_member (entry, "family", tierce_families[stop->family].name);
      json_object_set_int_member (entry, "first_key", stop->first_key);
      json_object_set_int_member (entry, "last_key", stop->last_key);
    }
}

static char *
make_prefix (guint index)
{
  return g_strdup_printf ("stop-%u", index + 1);
}

static TierceOrgan *
read_organ (TierceContainer *container, JsonObject *object, gboolean with_pipes)
{
  TierceOrgan *organ = tierce_organ_new (tierce_container_read_string (container, object, "name"));
  g_autoptr (GPtrArray) entries =
      tierce_container_read_objects (container, object, "stops", TIERCE_MAX_STOPS);

  for (guint i = 0; i < entries->len; i++)
    {
      JsonObject *entry = entries->pdata[i];
      g_autofree char *prefix = make_prefix (i);
      g_autoptr (TiercePipes) pipes = NULL;
      TierceStop stop = {
        .name = tierce_container_read_string (container, entry, "name"),
        .division = tierce_container_read_string (container, entry, "division"),
        .feet = tierce_container_read_double (container, entry, "feet", 0.0, TIERCE_MAX_FEET),
        .family = tierce_container_read_choice (container, entry, "family", tierce_families),
        .first_key =
            (int) tierce_container_read_int (container, entry, "first_key", 0, TIERCE_N_KEYS - 1),
        .last_key =
            (int) tierce_container_read_int (container, entry, "last_key", 0, TIERCE_N_KEYS - 1),
      };

      if (with_pipes && json_object_has_member (entry, "pipes"))
        pipes = tierce_pipes_read (
            container, tierce_container_read_object (container, entry, "pipes"), prefix);
      stop.pipes = pipes;
      if (!tierce_organ_set_stop (organ, i, &stop, NULL))
        {
          tierce_container_reject (container, "stops");
          break;
        }
    }
  return organ;
}

TierceOrgan *
tierce_organ_read_stops (TierceContainer *container, JsonObject *object)
{
  return read_organ (container, object, FALSE);
}

GBytes *
tierce_organ_encode (const TierceOrgan *organ)
{
  g_autoptr (TierceContainer) container = tierce_container_new (&format);
  JsonObject *manifest = tierce_container_get_manifest (container);
  JsonArray *entries = NULL;

  tierce_organ_write_stops (organ, manifest);
  entries = json_object_get_array_member (manifest, "stops");
  for (guint i = 0; i < tierce_organ_get_n_stops (organ); i++)
    {
      const TiercePipes *pipes = tierce_organ_get_stop (organ, i)->pipes;
      g_autofree char *prefix = make_prefix (i);

      if (pipes != NULL)
        tierce_pipes_write (
            pipes, container,
            tierce_json_add_object (json_array_get_object_element (entries, i), "pipes"), prefix);
    }
  return tierce_container_encode (container);
}

TierceOrgan *
tierce_organ_load (const char *path, GError **error)
{
  g_autoptr (TierceContainer) container = tierce_container_load (path, &format, error);
  g_autoptr (TierceOrgan) organ = NULL;

  if (container == NULL)
    return NULL;
  organ = read_organ (container, tierce_container_get_manifest (container), TRUE);
  return tierce_container_check (container, error) ? g_steal_pointer (&organ) : NULL;
}
