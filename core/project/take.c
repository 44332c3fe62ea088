#include "core/project/take.h"

#include <glib/gi18n.h>

#include "core/audio/encode.h"
#include "core/project/project-file.h"

#define READING_PART 0.2

char *
tierce_take_get_project_path (const char *sound_path)
{
  const gsize length =
      strlen (sound_path)
      - (g_str_has_suffix (sound_path, TIERCE_TAKE_EXTENSION) ? strlen (TIERCE_TAKE_EXTENSION) : 0);
  g_autofree char *stem = g_strndup (sound_path, length);

  return g_strconcat (stem, TIERCE_PROJECT_EXTENSION, NULL);
}

char *
tierce_take_choose_path (const char *extension)
{
  const char *music = g_get_user_special_dir (G_USER_DIRECTORY_MUSIC);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  /* xgettext:no-c-format */
  /* Translators: the name of a recording, with the date and time as for g_date_time_format(). */
  g_autofree char *stem = g_date_time_format (now, _ ("Organ %Y-%m-%d %H.%M.%S"));
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (;;)
    {
      g_autofree char *name = tierce_make_file_name (stem, extension, taken);
      g_autofree char *path =
          g_build_filename (music != NULL ? music : g_get_home_dir (), "Tierce", name, NULL);
      g_autofree char *project_path = tierce_take_get_project_path (path);

      if (!g_file_test (path, G_FILE_TEST_EXISTS)
          && !g_file_test (project_path, G_FILE_TEST_EXISTS))
        return g_steal_pointer (&path);
    }
}

gboolean
tierce_take_write_sound (const TierceRecording *take, const char *sound_path, GError **error)
{
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);

  return tierce_encode (take, output, sound_path, TIERCE_AUDIO_FORMAT_FLAC_24, error)
         && tierce_output_commit (output, error);
}

gboolean
tierce_take_write_project (const char *sound_path, const TierceOrgan *organ,
                           const char *project_path, const TierceProgress *progress, GError **error)
{
  const TierceProgress reading = tierce_progress_slice (progress, 0.0, READING_PART);
  const TierceProgress identifying = tierce_progress_slice (progress, READING_PART, 1.0);
  g_autoptr (TierceDocument) document = tierce_document_new (sound_path, NULL, &reading, error);

  if (document == NULL)
    return FALSE;

  TierceView view = tierce_view_default (document->recording);

  view.page = TIERCE_PAGE_ORGAN;
  document->registration = tierce_identify_stops (organ, document->recording,
                                                  &document->stop_settings, &identifying, error);
  return document->registration != NULL
         && tierce_project_file_save (document, &view, project_path, error);
}
