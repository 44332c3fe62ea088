#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/explore/export.h"

enum
{
  METHOD,
  RANK,
  STEMS,
  LENGTH,
  ITERATIONS,
  WINDOW,
  FACTORS,
  FORMAT,
  N_TEXTS,
};

typedef struct
{
  char *texts[N_TEXTS];
  TierceDecompositionSettings settings;
  guint n_stems; /* 0 for components. */
  gboolean omits_audio;
  int format;
  int factor_format;
} Job;

static void
job_clear (Job *job)
{
  for (guint i = 0; i < N_TEXTS; i++)
    g_free (job->texts[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static gboolean
write_files (const Job *job, const TierceDecomposition *decomposition,
             const TierceGrouping *grouping, const char *input, const char *folder, GError **error)
{
  const TierceProgress writing = cli_progress (_ ("Writing"));
  const gboolean has_factors = grouping == NULL || job->omits_audio || job->texts[FACTORS] != NULL;
  g_autoptr (TierceOutput) output = cli_output_new (input);

  if (has_factors
      && !tierce_export_factors (decomposition, grouping, output, folder, job->factor_format,
                                 &writing, error))
    return FALSE;
  if (!job->omits_audio
      && !(grouping != NULL
               ? tierce_export_groups (decomposition, grouping, NULL, output, folder, job->format,
                                       cli_warnings (), &writing, error)
               : tierce_export_components (decomposition, NULL, output, folder, job->format,
                                           cli_warnings (), &writing, error)))
    return FALSE;
  return cli_commit (output, error);
}

static gboolean
decompose_file (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress decomposing = cli_progress (_ ("Decomposing"));
  const TierceProgress grouping_progress = cli_progress (_ ("Grouping"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);

  if (recording == NULL)
    return FALSE;

  g_autoptr (TierceDecomposition) decomposition =
      tierce_decompose (recording, &job->settings, &decomposing, error);
  g_autoptr (TierceGrouping) grouping =
      decomposition != NULL && job->n_stems > 0
          ? tierce_grouping_find (decomposition, job->n_stems, &grouping_progress, error)
          : NULL;

  if (decomposition == NULL || (job->n_stems > 0 && grouping == NULL))
    {
      tierce_error_name_file (error, input);
      return FALSE;
    }
  if (job->settings.rank == 0)
    cli_note (_ ("Chose a rank of %u."), tierce_decomposition_get_rank (decomposition));
  return write_files (job, decomposition, grouping, input, folder, error);
}

static gboolean
read_options (Job *job, GError **error)
{
  TierceDecompositionSettings *settings = &job->settings;
  const char *rank = g_strcmp0 (job->texts[RANK], "auto") != 0 ? job->texts[RANK] : NULL;
  int method = (int) settings->method;

  if (!cli_read_choice ("--method", job->texts[METHOD], tierce_factorisations, &method, error)
      || !cli_read_count ("--rank", rank, 1, TIERCE_MAX_DECOMPOSITION_RANK, &settings->rank, error)
      || !cli_read_count ("--stems", job->texts[STEMS], 2, TIERCE_MAX_GROUPS, &job->n_stems, error)
      || !cli_read_count ("--length", job->texts[LENGTH], 1, TIERCE_MAX_PATTERN_LENGTH,
                          &settings->length, error)
      || !cli_read_count ("--iterations", job->texts[ITERATIONS], 1,
                          TIERCE_MAX_DECOMPOSITION_ITERATIONS, &settings->max_iterations, error)
      || !cli_read_count ("--window-ms", job->texts[WINDOW], TIERCE_MIN_DECOMPOSITION_WINDOW_MS,
                          TIERCE_MAX_DECOMPOSITION_WINDOW_MS, &settings->window_ms, error)
      || !cli_read_choice ("--factors", job->texts[FACTORS], tierce_factor_formats,
                           &job->factor_format, error)
      || !cli_read_choice ("--format", job->texts[FORMAT], tierce_audio_formats, &job->format,
                           error))
    return FALSE;
  settings->method = method;
  settings->seed = cli_get_options ()->seed;
  if (job->texts[LENGTH] != NULL && !tierce_factorisation_is_convolutive (settings->method))
    return cli_usage_error (error, _ ("--length goes with cnmf-ed, cnmf-kl or cnmf-is."));
  if (settings->rank != 0 && settings->rank < job->n_stems)
    return cli_usage_error (error, _ ("--rank must be at least --stems."));
  return TRUE;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const CliBatch batch = { tierce_audio_extensions, NULL, decompose_file };
  g_auto (Job) job = { .settings = tierce_decomposition_settings_default () };
  const GOptionEntry entries[] = {
    { "stems", 0, 0, G_OPTION_ARG_STRING, &job.texts[STEMS],
      N_ ("Group the components into this many stems"), "N" },
    { "method", 0, 0, G_OPTION_ARG_STRING, &job.texts[METHOD],
      N_ ("nmf-ed, nmf-kl (the default), nmf-is, cnmf-ed, cnmf-kl, cnmf-is, id, ica or svd"),
      N_ ("NAME") },
    { "rank", 0, 0, G_OPTION_ARG_STRING, &job.texts[RANK],
      N_ ("The number of components (default: auto)"), "N|auto" },
    { "length", 0, 0, G_OPTION_ARG_STRING, &job.texts[LENGTH],
      N_ ("Frames in a pattern of the convolutive methods (default: 2)"), "T" },
    { "iterations", 0, 0, G_OPTION_ARG_STRING, &job.texts[ITERATIONS],
      N_ ("The most iterations (default: 200)"), "N" },
    { "window-ms", 0, 0, G_OPTION_ARG_STRING, &job.texts[WINDOW],
      N_ ("Milliseconds in a window of the spectrogram (default: 186)"), "N" },
    { "factors", 0, 0, G_OPTION_ARG_STRING, &job.texts[FACTORS],
      N_ ("Write the factors as npy (the default, except with --stems) or csv"), N_ ("NAME") },
    { "no-audio", 0, 0, G_OPTION_ARG_NONE, &job.omits_audio, N_ ("Write the factors alone") },
    CLI_FORMAT_ENTRY (&job.texts[FORMAT]),
    G_OPTION_ENTRY_NULL,
  };

  return cli_parse (context, arguments, entries, N_ ("DIR"), error) && read_options (&job, error)
         && cli_run_batch (&batch, &job, error);
}

const CliCommand cli_decompose_command = {
  "decompose",
  N_ ("MIX… [--stems N] -o DIR"),
  N_ ("Take a recording apart with no marks, into components or stems"),
  N_ ("Writes component-001.wav and so on, which sum to the mix, and their factors. With --stems "
      "it\nwrites stem-1.wav and so on, and marks.txt for “tierce-cli separate”. Several "
      "recordings, or\na folder, each get a folder in DIR."),
  run,
};
