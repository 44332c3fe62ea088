#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/explore/export.h"
#include "core/explore/suggest.h"
#include "core/picture/factor-figure.h"

enum
{
  METHOD,
  RANK,
  STEMS,
  LENGTH,
  ITERATIONS,
  WINDOW,
  FACTORS,
  FIGURE,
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
has_factors (const Job *job)
{
  return job->n_stems == 0 || job->omits_audio || job->texts[FACTORS] != NULL;
}

/* The files' names depend on the result, but one is known, which spares the work if it is there. */
static gboolean
check_folder (const Job *job, const char *input, const char *folder, GError **error)
{
  g_autoptr (TierceOutput) trial = cli_output_new (input);
  g_autofree char *path = g_build_filename (
      folder, has_factors (job) ? TIERCE_COMPONENTS_FILE : TIERCE_SUGGESTED_MARKS_FILE, NULL);

  return tierce_output_add (trial, path, error) != NULL;
}

static gboolean
add_figure (const char *extension, const TierceDecomposition *decomposition,
            const TierceGrouping *grouping, TierceOutput *output, const char *folder,
            GError **error)
{
  g_autofree char *name = g_strconcat ("components.", extension, NULL);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  TierceFactorPage page = tierce_factor_page_default (decomposition);

  if (grouping != NULL)
    {
      TierceColour colours[TIERCE_MAX_GROUPS];

      for (guint group = 0; group < tierce_grouping_get_n_groups (grouping); group++)
        {
          colours[group] = tierce_source_colour_get (group);
          g_ptr_array_add (names, tierce_name_stem (group));
        }
      tierce_factor_scene_set_groups (&page.scene.factors, grouping, colours);
      page.scene.factors.by_group = TRUE;
      page.group_names = (const char *const *) names->pdata;
    }

  g_autoptr (GBytes) figure = tierce_factor_page_encode (&page, path, error);

  return figure != NULL && tierce_output_add_bytes (output, path, figure, error);
}

static gboolean
add_audio (const Job *job, const TierceDecomposition *decomposition, const TierceGrouping *grouping,
           TierceOutput *output, const char *folder, GError **error)
{
  const TierceProgress writing = cli_progress (_ ("Writing"));

  if (grouping != NULL)
    return tierce_export_groups (decomposition, grouping, NULL, output, folder, job->format,
                                 cli_warnings (), &writing, error);
  return tierce_export_components (decomposition, NULL, output, folder, job->format,
                                   cli_warnings (), &writing, error);
}

static gboolean
write_files (const Job *job, const TierceDecomposition *decomposition,
             const TierceGrouping *grouping, const char *input, const char *folder, GError **error)
{
  const TierceProgress writing = cli_progress (_ ("Writing Factors"));
  g_autoptr (TierceOutput) output = cli_output_new (input);

  return (!has_factors (job)
          || tierce_export_factors (decomposition, grouping, output, folder, job->factor_format,
                                    &writing, error))
         && (job->texts[FIGURE] == NULL
             || add_figure (job->texts[FIGURE], decomposition, grouping, output, folder, error))
         && (job->omits_audio || add_audio (job, decomposition, grouping, output, folder, error))
         && cli_commit (output, error);
}

static gboolean
decompose_file (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress decomposing = cli_progress (_ ("Decomposing"));
  const TierceProgress grouping_progress = cli_progress (_ ("Grouping"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);

  if (recording == NULL || !check_folder (job, input, folder, error))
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
  if (job->texts[FIGURE] != NULL && !g_strv_contains (tierce_canvas_extensions, job->texts[FIGURE]))
    return cli_usage_error (error, _ ("--figure takes png, svg or pdf."));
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
    { "figure", 0, 0, G_OPTION_ARG_STRING, &job.texts[FIGURE],
      N_ ("Also draw the factors, as png, svg or pdf"), N_ ("NAME") },
    { "no-audio", 0, 0, G_OPTION_ARG_NONE, &job.omits_audio,
      N_ ("Write the factors, and no sound") },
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
      "it\nwrites stem-1.wav and so on, with marks.txt and paint.txt for “tierce-cli separate”. "
      "Several\nrecordings, or a folder, each get a folder in DIR."),
  run,
};
