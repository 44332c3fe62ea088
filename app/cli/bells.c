#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/bells/notes-file.h"
#include "core/bells/score-file.h"
#include "core/bells/transcribe.h"

/* For notes that come without a recording: finer than any format writes them. */
#define NOTES_RATE 48000

enum
{
  METHOD,
  PROFILE,
  FORMAT,
  TEMPO,
  BEATS,
  BELLS,
  SAVE_BELLS,
  N_TEXTS
};

typedef struct
{
  char *texts[N_TEXTS];
  TierceBellSettings settings;
  TierceMetre metre;
  int format;
  TierceScore *bells;
} Job;

static void
job_clear (Job *job)
{
  for (int i = 0; i < N_TEXTS; i++)
    g_free (job->texts[i]);
  g_clear_pointer (&job->bells, tierce_score_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static TierceScore *
transcribe (const Job *job, const char *input, GError **error)
{
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress transcribing = cli_progress (_ ("Transcribing"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();

  if (recording == NULL)
    return NULL;

  TierceScore *score =
      tierce_transcribe (recording, &job->settings, job->bells, warnings, &transcribing, error);

  if (score == NULL)
    {
      tierce_error_name_file (error, input);
      return NULL;
    }
  for (guint i = 0; i < warnings->len; i++)
    tierce_warn_at (cli_warnings (), input, 0, "%s", (const char *) warnings->pdata[i]);
  return score;
}

static TierceScore *
read_score (const Job *job, const char *input, GError **error)
{
  const int format = tierce_notes_format_find (input);

  if (format < 0)
    return transcribe (job, input, error);
  if (format != TIERCE_NOTES_CSV && format != TIERCE_NOTES_MIDI)
    tierce_fail (error, TIERCE_ERROR_INVALID,
                 _ ("Notes can be read only from CSV and MIDI files."));
  else if (job->texts[SAVE_BELLS] != NULL)
    tierce_fail (error, TIERCE_ERROR_INVALID, _ ("--save-bells needs a recording, not notes."));
  else
    return tierce_notes_load (input, NOTES_RATE, cli_warnings (), error);
  tierce_error_name_file (error, input);
  return NULL;
}

static gboolean
write_notes (const char *input, const char *path, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  g_autoptr (TierceOutput) output = cli_output_new (input);
  TierceOutputFile *file = tierce_output_add (output, path, error);
  g_autoptr (TierceScore) score = file != NULL ? read_score (job, input, error) : NULL;

  if (score == NULL)
    return FALSE;
  if (job->metre.beats_per_minute > 0.0)
    score->metre.beats_per_minute = job->metre.beats_per_minute;
  if (job->metre.beats_per_bar > 0)
    score->metre.beats_per_bar = job->metre.beats_per_bar;

  g_autofree char *name = g_filename_display_basename (input);
  g_autofree char *title = tierce_path_get_stem (name);
  g_autoptr (GBytes) notes = tierce_notes_encode (score, job->format, title);
  g_autoptr (GBytes) bells = job->texts[SAVE_BELLS] != NULL ? tierce_bells_encode (score) : NULL;

  return tierce_output_file_write (file, notes, error)
         && (bells == NULL
             || tierce_output_add_bytes (output, job->texts[SAVE_BELLS], bells, error))
         && cli_commit (output, error);
}

static gboolean
read_options (Job *job, GError **error)
{
  int method = 0;
  int profile = 0;

  job->format =
      cli_is_batch () ? TIERCE_NOTES_CSV : tierce_notes_format_find (cli_get_options ()->output);
  if (!cli_read_choice ("--method", job->texts[METHOD], tierce_bell_methods, &method, error)
      || !cli_read_choice ("--profile", job->texts[PROFILE], tierce_bell_profiles, &profile, error)
      || !cli_read_choice ("--format", job->texts[FORMAT], tierce_notes_formats, &job->format,
                           error)
      || !cli_read_number ("--tempo", job->texts[TEMPO], TIERCE_MIN_TEMPO, TIERCE_MAX_TEMPO,
                           &job->metre.beats_per_minute, error)
      || !cli_read_count ("--beats", job->texts[BEATS], 1, TIERCE_MAX_BEATS_PER_BAR,
                          &job->metre.beats_per_bar, error))
    return FALSE;
  if (job->format < 0)
    return cli_usage_error (error,
                            _ ("The output's name must end in .csv, .txt, .mid or .musicxml."));
  if (job->texts[SAVE_BELLS] != NULL && cli_is_batch ())
    return cli_usage_error (error, _ ("--save-bells takes one recording."));
  job->settings = (TierceBellSettings){ method, profile };
  return job->texts[BELLS] == NULL
         || (job->bells = tierce_bells_load (job->texts[BELLS], error)) != NULL;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_auto (Job) job = { 0 };
  const GOptionEntry entries[] = {
    { "method", 0, 0, G_OPTION_ARG_STRING, &job.texts[METHOD],
      N_ ("strikes (the default) or paper"), N_ ("NAME") },
    { "profile", 0, 0, G_OPTION_ARG_STRING, &job.texts[PROFILE],
      N_ ("auto (the default), clock, church, hand or bar"), N_ ("NAME") },
    { "bells", 0, 0, G_OPTION_ARG_FILENAME, &job.texts[BELLS],
      N_ ("Start from the saved bells of the same instrument"), N_ ("FILE") },
    { "save-bells", 0, 0, G_OPTION_ARG_FILENAME, &job.texts[SAVE_BELLS],
      N_ ("Keep the bells, for other recordings"), N_ ("FILE") },
    { "format", 0, 0, G_OPTION_ARG_STRING, &job.texts[FORMAT],
      N_ ("csv, txt, mid or musicxml (default: as the output's name says)"), N_ ("NAME") },
    { "tempo", 0, 0, G_OPTION_ARG_STRING, &job.texts[TEMPO],
      N_ ("Crotchets a minute, for MIDI and MusicXML (default: estimated)"), "N" },
    { "beats", 0, 0, G_OPTION_ARG_STRING, &job.texts[BEATS],
      N_ ("Beats in a bar, likewise; 6, 9 and 12 are quavers"), "N" },
    G_OPTION_ENTRY_NULL,
  };

  if (!cli_parse (context, arguments, entries, N_ ("FILE"), error) || !read_options (&job, error))
    return FALSE;

  const CliBatch batch = { tierce_audio_extensions, tierce_notes_formats[job.format].name,
                           write_notes };

  return cli_run_batch (&batch, &job, error);
}

const CliCommand cli_bells_command = {
  "bells",
  N_ ("AUDIO… -o OUT.{csv,txt,mid,musicxml}"),
  N_ ("Transcribe a recording of bells"),
  N_ ("With several recordings, or a folder, -o names a folder for the notes. A .csv or .mid file "
      "in place of a recording is converted."),
  run,
};
