#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/drums/hits-midi.h"
#include "core/separate/export.h"

typedef struct
{
  char *method_name;
  char *balance_text;
  char *midi_path;
  char *format_name;
  GPtrArray *option_texts; /* For each of tierce_drum_options; NULL if it was not given. */
  gboolean in_parts;
  double balance;
  int format;
  TierceDrumSettings settings;
} Job;

static void
job_clear (Job *job)
{
  g_free (job->method_name);
  g_free (job->balance_text);
  g_free (job->midi_path);
  g_free (job->format_name);
  g_ptr_array_unref (job->option_texts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static gboolean
write_hits (const TierceDrums *drums, const char *input, TierceOutputFile *file, GError **error)
{
  g_autoptr (GBytes) bytes = tierce_drums_encode_midi (drums, input);

  return tierce_output_file_write (file, bytes, error);
}

static gboolean
extract_file (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress extracting = cli_progress (_ ("Extracting Drums"));
  const TierceProgress writing = cli_progress (_ ("Writing"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);

  if (recording == NULL)
    return FALSE;

  g_autoptr (TierceOutput) output = cli_output_new (input);
  g_autoptr (TierceStemFiles) files = tierce_stem_files_new (
      output, folder, recording, tierce_drum_stems_choose (job->in_parts, FALSE), NULL, job->format,
      cli_warnings (), error);
  g_autofree char *midi_path = job->midi_path != NULL && cli_is_batch ()
                                   ? g_build_filename (folder, job->midi_path, NULL)
                                   : g_strdup (job->midi_path);
  TierceOutputFile *midi_file = NULL;

  if (files == NULL
      || (midi_path != NULL && (midi_file = tierce_output_add (output, midi_path, error)) == NULL))
    return FALSE;

  g_autoptr (TierceDrums) drums =
      tierce_drums_analyse (recording, &job->settings, &extracting, error);
  const TierceStemSet stems = { recording, NULL, drums, job->balance, job->in_parts };

  if (drums == NULL)
    {
      tierce_error_name_file (error, input);
      return FALSE;
    }

  guint n_hits = 0;

  tierce_drums_get_hits (drums, &n_hits);
  if (n_hits == 0)
    tierce_warn_at (cli_warnings (), input, 0, _ ("No drums were found."));
  return tierce_stem_files_write (files, &stems, cli_warnings (), &writing, error)
         && (midi_file == NULL || write_hits (drums, input, midi_file, error))
         && cli_commit (output, error);
}

static void
add_model_options (GOptionContext *context, GPtrArray *texts)
{
  GOptionGroup *group =
      g_option_group_new ("model", N_ ("Settings of the tensor model:"),
                          N_ ("Show the settings of the tensor model"), NULL, NULL);

  while (tierce_drum_options[texts->len].name != NULL)
    g_ptr_array_add (texts, NULL);
  for (guint i = 0; i < texts->len; i++)
    {
      const TierceDrumOption *option = &tierce_drum_options[i];
      const GOptionEntry entries[] = {
        { option->name, 0, 0, G_OPTION_ARG_STRING, &texts->pdata[i], option->help,
          tierce_drum_option_is_switch (option) ? "on|off" : "N" },
        G_OPTION_ENTRY_NULL,
      };

      g_option_group_add_entries (group, entries);
    }
  g_option_group_set_translation_domain (group, GETTEXT_PACKAGE);
  g_option_context_add_group (context, group);
}

static gboolean
read_option (TierceDrumSettings *settings, const TierceDrumOption *option, const char *text,
             GError **error)
{
  static const TierceChoice states[] = { { "off" }, { "on" }, { 0 } };
  g_autofree char *flag = g_strconcat ("--", option->name, NULL);
  int state = 0;
  guint count = 0;

  if (option->is_paper_only && settings->method != TIERCE_DRUM_METHOD_PAPER)
    return cli_usage_error (error, _ ("%s goes with --method paper."), flag);
  if (tierce_drum_option_is_switch (option)
          ? !cli_read_choice (flag, text, states, &state, error)
          : !cli_read_count (flag, text, (guint) option->low, (guint) option->high, &count, error))
    return FALSE;
  tierce_drum_settings_set (settings, option,
                            tierce_drum_option_is_switch (option) ? state : (int) count);
  return TRUE;
}

static gboolean
read_settings (Job *job, GError **error)
{
  int method = TIERCE_DRUM_METHOD_BEST;

  if (!cli_read_choice ("--method", job->method_name, tierce_drum_methods, &method, error))
    return FALSE;
  job->settings = tierce_drum_settings_default (method);
  job->settings.seed = cli_get_options ()->seed;
  for (guint i = 0; i < job->option_texts->len; i++)
    if (job->option_texts->pdata[i] != NULL
        && !read_option (&job->settings, &tierce_drum_options[i], job->option_texts->pdata[i],
                         error))
      return FALSE;
  return TRUE;
}

static gboolean
check_usage (const Job *job, GError **error)
{
  if (job->midi_path != NULL && cli_is_batch () && strchr (job->midi_path, G_DIR_SEPARATOR) != NULL)
    return cli_usage_error (error, _ ("With several recordings, --midi takes a bare name such as "
                                      "hits.mid, which is written beside the stems of each."));
  return TRUE;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const CliBatch batch = { tierce_audio_extensions, NULL, extract_file };
  g_auto (Job) job = { .option_texts = g_ptr_array_new_with_free_func (g_free) };
  const GOptionEntry entries[] = {
    { "parts", 0, 0, G_OPTION_ARG_NONE, &job.in_parts,
      N_ ("Write five stems: kick, snare, cymbals, bass and other") },
    { "balance", 0, 0, G_OPTION_ARG_STRING, &job.balance_text,
      N_ ("From -1, the cleanest drums, to 1, the cleanest backing (default: 0)"), "X" },
    { "midi", 0, 0, G_OPTION_ARG_FILENAME, &job.midi_path,
      N_ ("Also write the hits, as a General MIDI drum track"), N_ ("FILE") },
    { "method", 0, 0, G_OPTION_ARG_STRING, &job.method_name, N_ ("best (the default) or paper"),
      N_ ("NAME") },
    CLI_FORMAT_ENTRY (&job.format_name),
    G_OPTION_ENTRY_NULL,
  };

  add_model_options (context, job.option_texts);
  return cli_parse (context, arguments, entries, N_ ("DIR"), error) && read_settings (&job, error)
         && cli_read_number ("--balance", job.balance_text, -1.0, 1.0, &job.balance, error)
         && cli_read_choice ("--format", job.format_name, tierce_audio_formats, &job.format, error)
         && check_usage (&job, error) && cli_run_batch (&batch, &job, error);
}

const CliCommand cli_drums_command = {
  "drums",
  N_ ("MIX… -o DIR"),
  N_ ("Take the drums out of a song"),
  N_ ("Writes drums.wav and pitched.wav, which sum to the mix. Several recordings, or a folder, "
      "each\nget a folder in DIR."),
  run,
};
