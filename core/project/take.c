#include "core/project/take.h"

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
