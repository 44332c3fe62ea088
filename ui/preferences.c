#include "ui/preferences.h"

#include "config.h"

/* In a build folder, the schema lies in resources/, beside the folder of the program. */
static GSettingsSchemaSource *
find_schemas (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");
  g_autofree char *built = g_build_filename (folder, "..", "resources", NULL);
  GSettingsSchemaSource *installed = g_settings_schema_source_get_default ();
  GSettingsSchemaSource *source =
      g_settings_schema_source_new_from_directory (built, installed, FALSE, NULL);

  if (source == NULL)
    source =
        g_settings_schema_source_new_from_directory (TIERCE_SCHEMA_DIR, installed, FALSE, NULL);
  return source != NULL || installed == NULL ? source : g_settings_schema_source_ref (installed);
}

GSettings *
tierce_preferences_get (void)
{
  static GSettings *settings;

  if (settings == NULL)
    {
      g_autoptr (GSettingsSchemaSource) source = find_schemas ();
      g_autoptr (GSettingsSchema) schema =
          source != NULL ? g_settings_schema_source_lookup (source, TIERCE_APP_ID, TRUE) : NULL;

      if (schema == NULL)
        g_error ("The settings schema %s is not installed", TIERCE_APP_ID);
      settings = g_settings_new_full (schema, NULL, NULL);
    }
  return settings;
}

TierceAudioFormat
tierce_preferences_get_stem_format (void)
{
  g_autofree char *name = g_settings_get_string (tierce_preferences_get (), "stem-format");
  const int format = tierce_choice_find (tierce_audio_formats, name);

  return MAX (format, 0);
}
