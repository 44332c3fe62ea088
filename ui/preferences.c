#include "ui/preferences.h"

#include "config.h"
#include "core/base/init.h"
#include "ui/widgets.h"

static GSettingsSchemaSource *
find_schemas (void)
{
  g_autofree char *built = tierce_get_built_folder ("resources");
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

int
tierce_preferences_get_choice (const char *key, const TierceChoice *choices)
{
  g_autofree char *name = g_settings_get_string (tierce_preferences_get (), key);
  const int index = tierce_choice_find (choices, name);

  return MAX (index, 0);
}

static gboolean
read_choice (GValue *selected, GVariant *name, gpointer choices)
{
  const int index = tierce_choice_find (choices, g_variant_get_string (name, NULL));

  g_value_set_uint (selected, (guint) MAX (index, 0));
  return TRUE;
}

static GVariant *
write_choice (const GValue *selected, const GVariantType *type, gpointer choices)
{
  const guint index = g_value_get_uint (selected);

  return index != GTK_INVALID_LIST_POSITION
             ? g_variant_new_string (((const TierceChoice *) choices)[index].name)
             : NULL;
}

void
tierce_preferences_bind_choice (const char *key, const TierceChoice *choices,
                                GtkDropDown *drop_down)
{
  tierce_drop_down_set_choices (drop_down, choices);
  g_settings_bind_with_mapping (tierce_preferences_get (), key, drop_down, "selected",
                                G_SETTINGS_BIND_DEFAULT, read_choice, write_choice,
                                (gpointer) choices, NULL);
}
