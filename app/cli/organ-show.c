#include "app/cli/cli.h"
#include "core/organ/learn.h"
#include "core/organ/likeness.h"
#include "core/organ/organ-file.h"
#include "core/organ/stop-names.h"

static void
print_stop (const TierceStop *stop)
{
  g_autofree char *feet = tierce_format_feet (stop->feet);
  g_autofree char *first = tierce_format_key (stop->first_key);
  g_autofree char *last = tierce_format_key (stop->last_key);
  g_autofree char *missing = stop->pipes != NULL ? tierce_learn_list_missing (stop) : NULL;

  g_print ("%s\t%s\t%s\t%s\t%s–%s\t", stop->division, stop->name, feet,
           tierce_families[stop->family].name, first, last);
  if (stop->pipes == NULL)
    g_print ("%s", _ ("not taught"));
  else
    g_print (_ ("%u of %d pipes heard"), tierce_pipes_count_heard (stop->pipes),
             stop->last_key - stop->first_key + 1);
  if (missing != NULL && *missing != '\0')
    g_print (_ ("; missing: %s"), missing);
  g_print ("\n");
}

static void
print_json (const TierceOrgan *organ, const GArray *alike)
{
  g_autoptr (JsonObject) object = json_object_new ();

  tierce_organ_write_stops (organ, object);
  for (guint i = 0; i < tierce_organ_get_n_stops (organ); i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (organ, i);
      JsonObject *entry =
          json_array_get_object_element (json_object_get_array_member (object, "stops"), i);
      JsonArray *missing = tierce_json_add_array (entry, "missing");

      json_object_set_boolean_member (entry, "taught", stop->pipes != NULL);
      for (int key = stop->first_key; key <= stop->last_key; key++)
        if (stop->pipes == NULL || !tierce_pipes_was_heard (stop->pipes, key))
          json_array_add_int_element (missing, key);
    }

  JsonArray *pairs = tierce_json_add_array (object, "alike");

  for (guint i = 0; i < alike->len; i++)
    {
      const TierceLikeness *likeness = &g_array_index (alike, TierceLikeness, i);
      g_autofree char *first = tierce_organ_dup_label (organ, likeness->first);
      g_autofree char *second = tierce_organ_dup_label (organ, likeness->second);
      JsonObject *pair = tierce_json_append_object (pairs);

      json_object_set_string_member (pair, "first", first);
      json_object_set_string_member (pair, "second", second);
      json_object_set_int_member (pair, "octaves", likeness->octaves);
      json_object_set_double_member (pair, "difference_db", likeness->difference_db);
    }
  cli_print_json (object);
}

void
cli_print_organ (const TierceOrgan *organ, gboolean as_json)
{
  g_autoptr (GArray) alike = tierce_organ_find_alike (organ);

  cli_flush_warnings ();
  cli_end_progress ();
  if (as_json)
    {
      print_json (organ, alike);
      return;
    }
  g_print ("%s\n", tierce_organ_get_name (organ));
  for (guint i = 0; i < tierce_organ_get_n_stops (organ); i++)
    print_stop (tierce_organ_get_stop (organ, i));
  for (guint i = 0; i < alike->len; i++)
    {
      g_autofree char *sentence =
          tierce_likeness_describe (&g_array_index (alike, TierceLikeness, i), organ);

      g_print ("%s%s\n", i == 0 ? "\n" : "", sentence);
    }
}

static gboolean
show (const char *input, const char *output, gpointer as_json, GError **error)
{
  g_autoptr (TierceOrgan) organ = tierce_organ_load (input, error);

  if (organ != NULL)
    cli_print_organ (organ, *(gboolean *) as_json);
  return organ != NULL;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const char *const extensions[] = { TIERCE_ORGAN_EXTENSION, NULL };
  const CliBatch batch = { extensions, NULL, show };
  gboolean as_json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_ ("Print JSON, an object on each line") },
    G_OPTION_ENTRY_NULL,
  };

  return cli_parse (context, arguments, entries, NULL, error)
         && cli_run_batch (&batch, &as_json, error);
}

const CliCommand cli_organ_show_command = {
  "show",
  N_ ("ORGAN…"),
  N_ ("List an organ’s stops, their missing pipes, and those that are alike"),
  NULL,
  run,
};
