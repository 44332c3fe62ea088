#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/separate/advice.h"
#include "core/separate/export.h"
#include "core/separate/marks-file.h"

#define ANALYSING_PART 0.9

typedef struct
{
  char *marks_path;
  char *paint_path;
  char *model_path;
  char *save_path;
  char *format_name;
  GStrv pitched;
  GStrv percussive;
  GStrv ranges;
  int format;
  gboolean has_drums;
  TierceSeparationSettings settings;
  TierceModel *model;
} Job;

static void
job_clear (Job *job)
{
  g_free (job->marks_path);
  g_free (job->paint_path);
  g_free (job->model_path);
  g_free (job->save_path);
  g_free (job->format_name);
  g_strfreev (job->pitched);
  g_strfreev (job->percussive);
  g_strfreev (job->ranges);
  g_clear_pointer (&job->model, tierce_model_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

/* In a folder of labels, those for song.flac are in song.txt. */
static char *
find_labels (const char *path, const char *input)
{
  if (!g_file_test (path, G_FILE_TEST_IS_DIR))
    return g_strdup (path);

  g_autofree char *stem = tierce_path_get_stem (input);
  g_autofree char *name = g_strconcat (stem, ".txt", NULL);

  return g_build_filename (path, name, NULL);
}

static TierceMarks *
read_marks (const Job *job, const char *path, const TierceRecording *recording, GError **error)
{
  const TierceSpan whole = tierce_recording_get_span (recording);

  if (path == NULL)
    return tierce_model_make_marks (job->model, NULL, whole, error);

  g_autoptr (TierceMarks) marks =
      tierce_marks_load_labels (path, recording, cli_warnings (), error);

  if (marks == NULL || job->model == NULL)
    return g_steal_pointer (&marks);

  TierceMarks *known = tierce_model_make_marks (job->model, marks, whole, error);

  if (known == NULL)
    tierce_error_name_file (error, path);
  return known;
}

static void
advise (const TierceMarks *marks, const char *path, const TierceRecording *recording)
{
  g_autoptr (GPtrArray) advice = tierce_marks_advise (
      marks, tierce_recording_get_n_frames (recording), tierce_recording_get_rate (recording));

  for (guint i = 0; i < advice->len; i++)
    tierce_warn_at (cli_warnings (), path, 0, "%s", (const char *) advice->pdata[i]);
}

static TierceHints *
find_hints (TierceMarks *marks, const char *name, GError **error)
{
  const int index = tierce_marks_find_name (marks, name);
  g_autofree char *names = tierce_marks_list_names (marks);

  if (index >= 0)
    return &tierce_marks_edit (marks, (guint) index)->hints;
  cli_usage_error (error, _ ("There is no source called “%s”. The sources are: %s."), name, names);
  return NULL;
}

static gboolean
set_kinds (TierceMarks *marks, GStrv names, TierceSourceKind kind, GError **error)
{
  for (; names != NULL && *names != NULL; names++)
    {
      TierceHints *hints = find_hints (marks, *names, error);

      if (hints == NULL)
        return FALSE;
      if (hints->kind != TIERCE_SOURCE_ANY && hints->kind != kind)
        return cli_usage_error (error, _ ("“%s” cannot be both pitched and percussive."), *names);
      hints->kind = kind;
    }
  return TRUE;
}

static gboolean
set_ranges (TierceMarks *marks, GStrv ranges, GError **error)
{
  for (; ranges != NULL && *ranges != NULL; ranges++)
    {
      /* The last one, since a name may have some too. */
      const char *equals = strrchr (*ranges, '=');

      if (equals == NULL)
        return cli_usage_error (error, _ ("--range takes a name and notes, as in Flute=C4..C7."));

      g_autofree char *name = g_strndup (*ranges, (gsize) (equals - *ranges));
      TierceHints *hints = find_hints (marks, name, error);

      if (hints == NULL || !tierce_hints_parse_range (hints, equals + 1, error))
        return FALSE;
    }
  return TRUE;
}

/* All that the options say about the sources of @input. */
static TierceMarks *
read_sources (const Job *job, const char *input, const TierceRecording *recording, GError **error)
{
  g_autofree char *marks_path =
      job->marks_path != NULL ? find_labels (job->marks_path, input) : NULL;
  g_autofree char *paint_path =
      job->paint_path != NULL ? find_labels (job->paint_path, input) : NULL;
  g_autoptr (TierceMarks) marks = NULL;

  if ((marks_path != NULL || job->model != NULL)
      && (marks = read_marks (job, marks_path, recording, error)) == NULL)
    return NULL;
  if (paint_path != NULL)
    {
      g_autoptr (TierceMarks) bare = marks;

      marks = tierce_marks_load_paint (paint_path, bare, recording, cli_warnings (), error);
    }
  if (marks == NULL || !set_kinds (marks, job->pitched, TIERCE_SOURCE_PITCHED, error)
      || !set_kinds (marks, job->percussive, TIERCE_SOURCE_PERCUSSIVE, error)
      || !set_ranges (marks, job->ranges, error))
    return NULL;
  if (job->model == NULL)
    advise (marks, marks_path != NULL ? marks_path : paint_path, recording);
  return g_steal_pointer (&marks);
}

static gboolean
save_model (const TierceSeparation *separation, TierceOutputFile *file, GError **error)
{
  g_autoptr (GBytes) bytes = tierce_model_encode (tierce_separation_get_model (separation), NULL);

  return tierce_output_file_write (file, bytes, error);
}

/* Sets @drums if they are to come out first. */
static TierceSeparation *
separate (const Job *job, const TierceRecording *recording, const TierceMarks *marks,
          TierceDrums **drums, GError **error)
{
  const TierceProgress separating = cli_progress (_ ("Separating"));
  TierceSeparationRequest request = { recording, marks, job->settings, job->model };

  if (!job->has_drums)
    return tierce_separate (&request, &separating, error);

  const TierceProgress extracting = cli_progress (_ ("Extracting Drums"));
  const TierceProgress analysing = tierce_progress_slice (&extracting, 0.0, ANALYSING_PART);
  const TierceProgress rendering = tierce_progress_slice (&extracting, ANALYSING_PART, 1.0);
  TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);

  settings.seed = cli_get_options ()->seed;
  *drums = tierce_drums_analyse (recording, &settings, &analysing, error);

  g_autoptr (TierceRecording) pitched =
      *drums != NULL ? tierce_record_pitched_stem (*drums, &rendering, error) : NULL;

  request.recording = pitched;
  return pitched != NULL ? tierce_separate (&request, &separating, error) : NULL;
}

static gboolean
separate_file (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress writing = cli_progress (_ ("Writing"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);
  g_autoptr (TierceMarks) marks =
      recording != NULL ? read_sources (job, input, recording, error) : NULL;

  if (marks == NULL)
    return FALSE;

  g_autoptr (TierceOutput) output = cli_output_new (input);

  tierce_output_protect (output, job->marks_path);
  tierce_output_protect (output, job->paint_path);
  tierce_output_protect (output, job->model_path);

  const TierceSpan drum_stems =
      job->has_drums ? tierce_drum_stems_choose (FALSE, TRUE) : (TierceSpan){ 0 };
  g_autoptr (TierceStemFiles) files = tierce_stem_files_new (
      output, folder, recording, drum_stems, marks, job->format, cli_warnings (), error);
  TierceOutputFile *model_file = NULL;

  if (files == NULL
      || (job->save_path != NULL
          && (model_file = tierce_output_add (output, job->save_path, error)) == NULL))
    return FALSE;

  g_autoptr (TierceDrums) drums = NULL;
  g_autoptr (TierceSeparation) separation = separate (job, recording, marks, &drums, error);
  const TierceStemSet stems = { recording, separation, drums };

  if (separation == NULL)
    {
      tierce_error_name_file (error, input);
      return FALSE;
    }
  tierce_separation_advise (separation, NULL, cli_warnings ());
  return tierce_stem_files_write (files, &stems, cli_warnings (), &writing, error)
         && (model_file == NULL || save_model (separation, model_file, error))
         && cli_commit (output, error);
}

static gboolean
check_usage (const Job *job, GError **error)
{
  if (job->marks_path == NULL && job->paint_path == NULL && job->model_path == NULL)
    return cli_usage_error (error,
                            _ ("Give the marks with --marks, or a learnt model with --model."));
  if (job->model_path != NULL && (job->save_path != NULL || cli_settings_were_given ()))
    return cli_usage_error (error, _ ("With --model nothing is learnt, so --save-model, --rank, "
                                      "--starts and --sparsity do not apply."));
  if (job->save_path != NULL && cli_is_batch ())
    return cli_usage_error (
        error,
        _ ("--save-model takes one recording. To learn from several, use “tierce-cli learn”."));
  return TRUE;
}

static gboolean
load_model (Job *job, GError **error)
{
  job->model = tierce_model_load (job->model_path, error);
  if (job->model == NULL)
    return FALSE;

  const TierceMethod method = tierce_model_get_settings (job->model)->method;

  job->settings.method = method;
  if (cli_read_settings (&job->settings, NULL) && job->settings.method != method)
    return cli_usage_error (error,
                            _ ("The model was learnt with --method %s, and works with no other."),
                            tierce_methods[method].name);
  return TRUE;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const CliBatch batch = { tierce_audio_extensions, NULL, separate_file };
  g_auto (Job) job = { 0 };
  const GOptionEntry entries[] = {
    { "marks", 0, 0, G_OPTION_ARG_FILENAME, &job.marks_path,
      N_ ("Audacity labels that say where each source may be playing"), N_ ("FILE") },
    { "paint", 0, 0, G_OPTION_ARG_FILENAME, &job.paint_path,
      N_ ("Labels with frequency lines: boxes that belong mostly to one source"), N_ ("FILE") },
    { "pitched", 0, 0, G_OPTION_ARG_STRING_ARRAY, &job.pitched, N_ ("A source that plays notes"),
      N_ ("NAME") },
    { "percussive", 0, 0, G_OPTION_ARG_STRING_ARRAY, &job.percussive,
      N_ ("A source that plays no notes"), N_ ("NAME") },
    { "range", 0, 0, G_OPTION_ARG_STRING_ARRAY, &job.ranges,
      N_ ("The lowest and highest note of a source"), N_ ("NAME=LOW..HIGH") },
    { "model", 0, 0, G_OPTION_ARG_FILENAME, &job.model_path,
      N_ ("Separate with a model that was learnt before"), N_ ("FILE") },
    { "save-model", 0, 0, G_OPTION_ARG_FILENAME, &job.save_path,
      N_ ("Keep what was learnt, for other recordings"), N_ ("FILE") },
    { "drums", 0, 0, G_OPTION_ARG_NONE, &job.has_drums,
      N_ ("Take the drums out first, as a stem that needs no marks") },
    CLI_FORMAT_ENTRY (&job.format_name),
    G_OPTION_ENTRY_NULL,
  };

  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  cli_add_settings_options (context);
  return cli_parse (context, arguments, NULL, N_ ("DIR"), error)
         && cli_read_settings (&job.settings, error)
         && cli_read_choice ("--format", job.format_name, tierce_audio_formats, &job.format, error)
         && check_usage (&job, error) && (job.model_path == NULL || load_model (&job, error))
         && cli_run_batch (&batch, &job, error);
}

const CliCommand cli_separate_command = {
  "separate",
  N_ ("MIX… --marks FILE -o DIR"),
  N_ ("Split a recording into a stem for each source"),
  N_ ("Each line of the marks is: start TAB end TAB name, in seconds. Several recordings, or "
      "a\nfolder, each get a folder in DIR; --marks may then be a folder of NAME.txt files."),
  run,
};
