#include "core/separate/export.h"

#include "app/cli/cli.h"
#include "core/project/project-file.h"
#include "core/separate/marks-file.h"

static gboolean
export_project (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const int *format = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress writing = cli_progress (_ ("Writing"));
  TierceView view;
  g_autoptr (TierceDocument) document =
      tierce_project_file_load (input, NULL, &view, cli_warnings (), &reading, error);

  if (document == NULL)
    return FALSE;
  if (document->separation == NULL)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("The project has no stems. Open it, press Separate and save it."));
      tierce_error_name_file (error, input);
      return FALSE;
    }
  if (tierce_document_is_outdated (document))
    tierce_warn_at (cli_warnings (), input, 0,
                    _ ("The marks or settings have changed since these stems were made."));

  g_autoptr (TierceOutput) output = cli_output_new (input);
  g_autoptr (GBytes) labels =
      tierce_marks_encode_labels (document->marks, tierce_recording_get_rate (document->recording));
  g_autofree char *labels_path = g_build_filename (folder, "marks.txt", NULL);

  tierce_output_protect (output, document->recording_path);
  return tierce_output_add_bytes (output, labels_path, labels, error)
         && tierce_export_stems (document->separation, document->marks, output, folder, *format,
                                 cli_warnings (), &writing, error)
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
  "export", N_ ("PROJECT… -o DIR"), N_ ("Write the stems and marks of a saved project"), NULL, run,
};
