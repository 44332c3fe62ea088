#include "core/project/study-mix.h"

#include "core/audio/encode.h"

#define MAX_NAME_CHARACTERS 40
#define FOLDER_NAME_DIGITS 16

/* A folder of its own for each sound, so that no other project's recording is replaced. */
static char *
choose_path (const TierceMaterial *material, const char *const *paths)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_auto (GStrv) names = tierce_name_sources (paths);
  g_autofree char *joined = g_strjoinv (" + ", names);
  g_autofree char *shortened = tierce_shorten (joined, MAX_NAME_CHARACTERS);
  g_autofree char *name = tierce_make_file_name (shortened, "wav", taken);
  g_autofree char *folder =
      g_compute_checksum_for_data (G_CHECKSUM_SHA256, (const guchar *) material->mix->values,
                                   material->n_samples * sizeof (float));

  folder[FOLDER_NAME_DIGITS] = '\0';
  return g_build_filename (g_get_user_data_dir (), "tierce", "mixes", folder, name, NULL);
}

char *
tierce_study_write_mix (const TierceStudy *self, const TierceProgress *progress, GError **error)
{
  const TierceCompareSettings plain = tierce_compare_settings_default ();
  g_auto (GStrv) paths = tierce_study_dup_paths (self);
  g_autoptr (TierceMaterial) material =
      tierce_material_load ((const char *const *) paths, &plain, NULL, NULL, progress, error);

  if (material == NULL)
    return NULL;

  g_autofree char *path = choose_path (material, (const char *const *) paths);
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
  g_autoptr (TierceRecording) mix = tierce_material_record (material, material->mix->values, error);

  return mix != NULL && tierce_encode (mix, output, path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, error)
                 && tierce_output_commit (output, error)
             ? g_steal_pointer (&path)
             : NULL;
}

char *
tierce_study_restore_mix (TierceContainer *container, const char *project_path,
                          const TierceProgress *progress)
{
  JsonObject *manifest = tierce_container_get_manifest (container);
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);

  if (!json_object_has_member (manifest, "compare"))
    return NULL;

  JsonObject *object = tierce_container_read_object (container, manifest, "compare");
  g_autoptr (TierceStudy) study =
      tierce_container_read_boolean (container, object, "made_recording")
          ? tierce_study_read (container, object, project_path, &standstill, NULL)
          : NULL;

  return study != NULL && tierce_container_check (container, NULL)
             ? tierce_study_write_mix (study, &standstill, NULL)
             : NULL;
}
