#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/organ/identify.h"
#include "core/organ/organ-file.h"
#include "core/organ/stops-file.h"

enum
{
  ORGAN,
  METHOD,
  ACTIVATIONS,
  LAMBDA,
  THRESHOLD,
  FORMAT,
  N_TEXTS
};

typedef struct
{
  char *texts[N_TEXTS];
  TierceStopSettings settings;
  int format;
  TierceOrgan *organ;
} Job;

static void
job_clear (Job *job)
{
  for (int i = 0; i < N_TEXTS; i++)
    g_free (job->texts[i]);
  g_clear_pointer (&job->organ, tierce_organ_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static gboolean
write_stops (const char *input, const char *path, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress identifying = cli_progress (_ ("Identifying"));
  g_autoptr (TierceOutput) output = cli_output_new (input);

  tierce_output_protect (output, job->texts[ORGAN]);

  TierceOutputFile *file = tierce_output_add (output, path, error);
  g_autoptr (TierceRecording) recording =
      file != NULL ? tierce_decode (input, cli_warnings (), &reading, error) : NULL;
  g_autoptr (TierceRegistration) registration =
      recording != NULL
          ? tierce_identify_stops (job->organ, recording, &job->settings, &identifying, error)
          : NULL;
  guint n_spans = 0;

  if (registration == NULL)
    return FALSE;
  for (guint stop = 0; stop < tierce_organ_get_n_stops (job->organ); stop++)
    n_spans += tierce_spans_get_count (
        tierce_registration_get_spans (registration, stop, TIERCE_SPANS_SOUNDING));
  if (n_spans == 0)
    tierce_warn_at (cli_warnings (), input, 0, _ ("No stop of this organ was heard."));

  g_autoptr (GBytes) bytes = tierce_stops_encode (registration, job->format, input);

  return tierce_output_file_write (file, bytes, error) && cli_commit (output, error);
}

static gboolean
read_options (Job *job, GError **error)
{
  TierceOrganPaperSettings *paper = &job->settings.paper;
  int method = (int) job->settings.method;
  int activations = (int) paper->activations;

  job->format =
      cli_is_batch () ? TIERCE_STOPS_LABELS : tierce_stops_format_find (cli_get_options ()->output);
  if (!cli_read_choice ("--method", job->texts[METHOD], tierce_stop_methods, &method, error)
      || !cli_read_choice ("--activations", job->texts[ACTIVATIONS], tierce_activations,
                           &activations, error)
      || !cli_read_number ("--lambda", job->texts[LAMBDA], 0.0, TIERCE_MAX_LAMBDA, &paper->lambda,
                           error)
      || !cli_read_number ("--threshold", job->texts[THRESHOLD], 0.0, TIERCE_MAX_THRESHOLD,
                           &paper->threshold, error)
      || !cli_read_choice ("--format", job->texts[FORMAT], tierce_stops_formats, &job->format,
                           error))
    return FALSE;
  if (job->format < 0)
    return cli_usage_error (error, _ ("The output's name must end in .txt, .csv or .pdf."));
  if (method != TIERCE_STOP_METHOD_PAPER
      && (job->texts[ACTIVATIONS] != NULL || job->texts[LAMBDA] != NULL
          || job->texts[THRESHOLD] != NULL))
    return cli_usage_error (error,
                            _ ("--activations, --lambda and --threshold go with --method paper."));
  if (job->texts[ORGAN] == NULL)
    return cli_usage_error (error, _ ("Name the organ, with --organ FILE."));
  job->settings.method = method;
  paper->activations = activations;
  job->organ = tierce_organ_load (job->texts[ORGAN], error);
  return job->organ != NULL;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_auto (Job) job = { .settings = tierce_stop_settings_default () };
  const GOptionEntry entries[] = {
    { "organ", 0, 0, G_OPTION_ARG_FILENAME, &job.texts[ORGAN], N_ ("The organ, from “organ learn”"),
      N_ ("FILE") },
    { "method", 0, 0, G_OPTION_ARG_STRING, &job.texts[METHOD], N_ ("search (the default) or paper"),
      N_ ("NAME") },
    { "activations", 0, 0, G_OPTION_ARG_STRING, &job.texts[ACTIVATIONS],
      N_ ("paper: lasso (the default) or nmf"), N_ ("NAME") },
    { "lambda", 0, 0, G_OPTION_ARG_STRING, &job.texts[LAMBDA], N_ ("paper: the LASSO's penalty"),
      "X" },
    { "threshold", 0, 0, G_OPTION_ARG_STRING, &job.texts[THRESHOLD],
      N_ ("paper: what a stop's largest activation must pass"), "X" },
    { "format", 0, 0, G_OPTION_ARG_STRING, &job.texts[FORMAT],
      N_ ("txt, csv or pdf (default: as the output's name says)"), N_ ("NAME") },
    G_OPTION_ENTRY_NULL,
  };

  if (!cli_parse (context, arguments, entries, N_ ("FILE"), error) || !read_options (&job, error))
    return FALSE;

  const CliBatch batch = { tierce_audio_extensions, tierce_stops_formats[job.format].name,
                           write_stops };

  return cli_run_batch (&batch, &job, error);
}

const CliCommand cli_organ_identify_command = {
  "identify",
  N_ ("AUDIO… --organ ORGAN -o STOPS.{txt,csv,pdf}"),
  N_ ("Find the stops that sound in a recording"),
  N_ ("With several recordings, or a folder, -o names a folder."),
  run,
};
