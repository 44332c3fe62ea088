#include "core/separate/export.h"

#include "app/cli/cli.h"
#include "core/bells/notes-file.h"
#include "core/drums/hits-midi.h"
#include "core/explore/export.h"
#include "core/organ/stops-file.h"
#include "core/project/project-file.h"
#include "core/separate/marks-file.h"
#include "core/separate/paint.h"

/* Takes over @bytes. */
static gboolean
add_file (TierceOutput *output, const char *folder, const char *name, GBytes *bytes, GError **error)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  const gboolean added = tierce_output_add_bytes (output, path, bytes, error);

  g_bytes_unref (bytes);
  return added;
}

static gboolean
add_stems (const TierceDocument *document, TierceOutput *output, const char *folder,
           TierceAudioFormat format, GError **error)
{
  const TierceProgress writing = cli_progress (_ ("Writing"));
  const TierceStemSet stems = tierce_document_get_stems (document, document->separation);
  const guint rate = tierce_recording_get_rate (document->recording);

  return (stems.separation == NULL
          || add_file (output, folder, "marks.txt",
                       tierce_marks_encode_labels (document->marks, rate), error))
         && (tierce_marks_count_paint (document->marks) == 0
             || add_file (output, folder, "paint.txt",
                          tierce_marks_encode_paint (document->marks, rate), error))
         && (stems.drums == NULL
             || add_file (output, folder, "hits.mid",
                          tierce_drums_encode_midi (stems.drums, document->recording_path), error))
         && tierce_export_stems (&stems, document->marks, output, folder, format, cli_warnings (),
                                 &writing, error);
}

static gboolean
add_notes (const TierceDocument *document, TierceOutput *output, const char *folder, GError **error)
{
  g_autofree char *name = g_filename_display_basename (document->recording_path);
  g_autofree char *title = tierce_path_get_stem (name);

  for (TierceNotesFormat format = 0; tierce_notes_formats[format].name != NULL; format++)
    {
      g_autofree char *file_name = g_strconcat ("notes.", tierce_notes_formats[format].name, NULL);

      if (!add_file (output, folder, file_name,
                     tierce_notes_encode (document->score, format, title), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
add_stops (const TierceDocument *document, TierceOutput *output, const char *folder, GError **error)
{
  for (TierceStopsFormat format = 0; tierce_stops_formats[format].name != NULL; format++)
    {
      g_autofree char *file_name = g_strconcat ("stops.", tierce_stops_formats[format].name, NULL);

      if (!add_file (output, folder, file_name,
                     tierce_stops_encode (document->registration, format, document->recording_path),
                     error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
add_comparison (const TierceStudy *study, const TierceStudyView *view, TierceOutput *output,
                const char *folder, GError **error)
{
  static const char *const names[] = { "comparison.csv", "comparison.json", "comparison.svg" };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      GBytes *bytes = tierce_study_encode (study, view, names[i], error);

      if (bytes == NULL || !add_file (output, folder, names[i], bytes, error))
        return FALSE;
    }
  return TRUE;
}

/* In a folder of their own, since the groups have stems and marks too. */
static gboolean
add_exploration (const TierceExploration *exploration, TierceOutput *output, const char *folder,
                 TierceAudioFormat format, GError **error)
{
  const TierceProgress writing = cli_progress (_ ("Writing"));
  g_autofree char *inner = g_build_filename (folder, "explore", NULL);

  return tierce_export_factors (exploration->decomposition, exploration->grouping, output, inner,
                                TIERCE_FACTOR_FORMAT_NPY, NULL, error)
         && (exploration->grouping == NULL
             || tierce_export_groups (exploration->decomposition, exploration->grouping,
                                      (const char *const *) exploration->names, output, inner,
                                      format, cli_warnings (), &writing, error));
}

static gboolean
export_project (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const int *format = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  TierceView view;
  g_autoptr (TierceDocument) document =
      tierce_project_file_load (input, NULL, &view, cli_warnings (), &reading, error);

  if (document == NULL)
    return FALSE;

  const gboolean has_stems = document->separation != NULL || document->drums != NULL;

  if (!has_stems && document->score == NULL && document->registration == NULL
      && document->study->comparison == NULL && document->exploration.decomposition == NULL)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("The project has no results to export. Open it, make some, and save it."));
      tierce_error_name_file (error, input);
      return FALSE;
    }
  if (tierce_document_is_outdated (document) || tierce_document_has_outdated_drums (document))
    tierce_warn_at (cli_warnings (), input, 0,
                    _ ("The marks, settings or drums have changed since these stems were made."));
  if ((document->score != NULL && document->score->is_outdated)
      || (document->registration != NULL
          && tierce_registration_is_outdated (document->registration)))
    tierce_warn_at (cli_warnings (), input, 0,
                    _ ("The notes or stops were found in an earlier version of the recording."));
  if (tierce_study_is_outdated (document->study))
    tierce_warn_at (cli_warnings (), input, 0,
                    _ ("The sources or settings have changed since the comparison was made."));

  g_autoptr (TierceOutput) output = cli_output_new (input);

  tierce_output_protect (output, document->recording_path);
  return (document->score == NULL || add_notes (document, output, folder, error))
         && (document->registration == NULL || add_stops (document, output, folder, error))
         && (document->study->comparison == NULL
             || add_comparison (document->study, &view.study, output, folder, error))
         && (document->exploration.decomposition == NULL
             || add_exploration (&document->exploration, output, folder, *format, error))
         && (!has_stems || add_stems (document, output, folder, *format, error))
         && cli_commit (output, error);
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const char *const extensions[] = { "tierce", NULL };
  static const CliBatch batch = { extensions, NULL, export_project };
  g_autofree char *format_name = NULL;
  int format = TIERCE_AUDIO_FORMAT_WAV_FLOAT;
  const GOptionEntry entries[] = { CLI_FORMAT_ENTRY (&format_name), G_OPTION_ENTRY_NULL };

  return cli_parse (context, arguments, entries, N_ ("DIR"), error)
         && cli_read_choice ("--format", format_name, tierce_audio_formats, &format, error)
         && cli_run_batch (&batch, &format, error);
}

const CliCommand cli_export_command = {
  "export",
  N_ ("PROJECT… -o DIR"),
  N_ ("Write the stems, notes, stops and other results of a saved project"),
  NULL,
  run,
};
