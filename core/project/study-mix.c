#include "core/project/study-mix.h"

#include <glib/gi18n.h>

#include "core/audio/encode.h"
#include "core/base/error.h"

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

static JsonObject *
get_member (TierceContainer *container)
{
  return tierce_container_read_object (container, tierce_container_get_manifest (container),
                                       "compare");
}

gboolean
tierce_study_made_recording (TierceContainer *container)
{
  return json_object_has_member (tierce_container_get_manifest (container), "compare")
         && tierce_container_read_boolean (container, get_member (container), "made_recording");
}

char *
tierce_study_restore_mix (TierceContainer *container, const char *project_path,
                          const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  g_autoptr (TierceStudy) study =
      tierce_study_read (container, get_member (container), project_path, &standstill, error);
  g_autoptr (GError) problem = NULL;

  if (study == NULL || !tierce_container_check (container, error))
    return NULL;

  char *path = tierce_study_write_mix (study, &standstill, &problem);

  if (path == NULL && tierce_progress_step (&standstill, 0.0, error))
    tierce_fail (
        error, TIERCE_ERROR_NO_RECORDING,
        _ ("The project's recording was the mix of its source files, and cannot be made again. "
           "Put them back, or beside the project; or locate another recording. %s"),
        problem->message);
  return path;
}
