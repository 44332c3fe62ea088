#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/audio/encode.h"
#include "core/compare/chart.h"
#include "core/compare/report.h"

#define MAX_NAME_CHARACTERS 16
#define COLUMN_GAP 2

typedef struct
{
  char *methods;
  char *ranks;
  char *lengths;
  char *iterations;
  char *seeds;
  char *noise;
  char *noise_level;
  char *metric_name;
  char *csv_path;
  char *chart_path;
  char *stems_folder;
  gboolean as_json;
  gboolean force;

  TierceCompareSettings settings;
  int metric;
  TierceOutput *output;
  TierceOutputFile *csv_file;
  TierceOutputFile *chart_file;
} Job;

static void
job_clear (Job *job)
{
  char *const texts[] = { job->methods,  job->ranks,      job->lengths,     job->iterations,
                          job->seeds,    job->noise,      job->noise_level, job->metric_name,
                          job->csv_path, job->chart_path, job->stems_folder };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
  g_clear_pointer (&job->output, tierce_output_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static gboolean
read_methods (const char *text, guint *entrants, GError **error)
{
  g_auto (GStrv) names = g_strsplit (*text != '\0' ? text : ",", ",", -1);

  *entrants = 0;
  for (char **name = names; *name != NULL; name++)
    {
      int entrant = 0;

      if (g_str_equal (g_strstrip (*name), "all"))
        *entrants |= TIERCE_ALL_ENTRANTS;
      else if (cli_read_choice ("--method", *name, tierce_entrants, &entrant, error))
        *entrants |= 1u << entrant;
      else
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_sweep (const char *option, const char *text, guint high, TierceSweep *sweep, GError **error)
{
  const gboolean may_be_automatic = sweep->values[0] == 0;
  g_autoptr (GError) problem = NULL;

  return text == NULL || tierce_sweep_parse (sweep, text, high, may_be_automatic, &problem)
         || cli_usage_error (error, _ ("%s cannot be “%s”. %s"), option, text, problem->message);
}

static gboolean
read_settings (Job *job, GError **error)
{
  TierceCompareSettings *settings = &job->settings;
  g_autoptr (GError) problem = NULL;
  int noise = TIERCE_NOISE_NONE;

  if (!cli_read_choice ("--noise", job->noise, tierce_noises, &noise, error))
    return FALSE;
  if (job->noise_level != NULL && noise == TIERCE_NOISE_NONE)
    return cli_usage_error (error, _ ("--noise-level goes with --noise tone or --noise white."));
  if (job->chart_path != NULL && !tierce_canvas_check_path (job->chart_path, &problem))
    return cli_usage_error (error, "%s", problem->message);
  if (cli_get_options ()->n_inputs == 0)
    return cli_usage_error (error, _ ("Name the files of two or more sources, or their folder."));
  settings->noise = noise;
  settings->seed = cli_get_options ()->seed;
  return (job->methods == NULL || read_methods (job->methods, &settings->entrants, error))
         && read_sweep ("--rank", job->ranks, TIERCE_MAX_COMPONENTS, &settings->ranks, error)
         && read_sweep ("--length", job->lengths, TIERCE_MAX_PATTERN_LENGTH, &settings->lengths,
                        error)
         && cli_read_count ("--iterations", job->iterations, 1, TIERCE_MAX_COMPARE_ITERATIONS,
                            &settings->n_iterations, error)
         && cli_read_count ("--seeds", job->seeds, 1, TIERCE_MAX_SEEDS, &settings->n_seeds, error)
         && cli_read_number ("--noise-level", job->noise_level, TIERCE_MIN_NOISE_DB,
                             TIERCE_MAX_NOISE_DB, &settings->noise_db, error)
         && cli_read_choice ("--metric", job->metric_name, tierce_metrics, &job->metric, error);
}

static char **
list_sources (GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (char **input = cli_get_options ()->inputs; *input != NULL; input++)
    if (!g_file_test (*input, G_FILE_TEST_IS_DIR))
      g_ptr_array_add (paths, g_strdup (*input));
    else if (!tierce_list_folder (paths, *input, tierce_audio_extensions, error))
      return NULL;
  g_ptr_array_add (paths, NULL);
  return (char **) g_ptr_array_free (g_steal_pointer (&paths), FALSE);
}

/* Before the work, so that a file in the way costs no time. */
static gboolean
open_files (Job *job, char **paths, GError **error)
{
  job->output = tierce_output_new (job->force);
  for (char **path = paths; *path != NULL; path++)
    tierce_output_protect (job->output, *path);
  return (job->csv_path == NULL
          || (job->csv_file = tierce_output_add (job->output, job->csv_path, error)) != NULL)
         && (job->chart_path == NULL
             || (job->chart_file = tierce_output_add (job->output, job->chart_path, error))
                    != NULL);
}

static char *
name_folder (const TierceComparison *comparison, const TierceAttempt *attempt)
{
  GString *name = g_string_new (tierce_entrants[attempt->entrant].name);

  if (attempt->rank > 0 && comparison->settings.ranks.count > 1)
    g_string_append_printf (name, "-rank%u", attempt->rank);
  if (attempt->length > 0 && comparison->settings.lengths.count > 1)
    g_string_append_printf (name, "-t%u", attempt->length);
  return g_string_free (name, FALSE);
}

static gboolean
write_stems (const TierceComparison *comparison, const TierceMaterial *material,
             const TierceMatrix *stems, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceResult *result = comparison->results->pdata[comparison->results->len - 1];
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *folder = name_folder (comparison, &result->attempt);

  for (guint source = 0; stems != NULL && source < comparison->n_sources; source++)
    {
      g_autofree char *name = tierce_make_file_name (comparison->names[source], "wav", taken);
      g_autofree char *path = g_build_filename (job->stems_folder, folder, name, NULL);
      g_autoptr (TierceRecording) stem =
          tierce_material_record (material, tierce_matrix_row (stems, source), error);

      if (stem == NULL
          || !tierce_encode (stem, job->output, path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
write_files (const Job *job, const TierceComparison *comparison, GError **error)
{
  const TierceChart chart = { comparison, comparison->results, job->metric };
  g_autoptr (GBytes) table = tierce_comparison_encode_csv (comparison);
  g_autoptr (GBytes) picture =
      job->chart_file != NULL ? tierce_chart_encode (&chart, job->chart_path, error) : NULL;

  return (job->chart_file == NULL
          || (picture != NULL && tierce_output_file_write (job->chart_file, picture, error)))
         && (job->csv_file == NULL || tierce_output_file_write (job->csv_file, table, error))
         && cli_commit (job->output, error);
}

/* A terminal without UTF-8 would show a question mark for each of these. Takes @text. */
static char *
simplify_signs (char *text)
{
  static const char *const signs[][2] = {
    { "−", "-" }, { "–", "-" }, { "±", "+/-" }, { " ·", "," }
  };
  GString *simple = g_string_new (text);

  g_free (text);
  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    g_string_replace (simple, signs[i][0], signs[i][1], 0);
  return g_string_free (simple, FALSE);
}

/* The heading of the table if @result is NULL, else its row. */
static void
add_cells (GPtrArray *cells, const TierceComparison *comparison, const TierceResult *result,
           TierceMetric metric)
{
  if (result == NULL)
    {
      g_ptr_array_add (cells, g_strdup_printf (_ ("%s, dB"), _ (tierce_metrics[metric].label)));
      for (char **name = comparison->names; *name != NULL; name++)
        g_ptr_array_add (cells, tierce_shorten (*name, MAX_NAME_CHARACTERS));
      g_ptr_array_add (cells, g_strdup (_ ("Mean")));
      g_ptr_array_add (cells, g_strdup (_ ("Seconds")));
      g_ptr_array_add (cells, g_strdup (_ ("True sources used for")));
      return;
    }
  g_ptr_array_add (cells, tierce_result_dup_label (result, comparison));
  for (guint source = 0; source < comparison->n_sources; source++)
    g_ptr_array_add (cells, simplify_signs (tierce_result_format_score (result, metric, source)));
  g_ptr_array_add (cells,
                   simplify_signs (tierce_result_format_score (result, metric, TIERCE_MEAN)));
  g_ptr_array_add (cells, result->failure == NULL ? g_strdup_printf ("%.2f", result->seconds)
                                                  : g_strdup (_ ("failed")));
  g_ptr_array_add (
      cells, g_strdup (_ (tierce_helps[tierce_entrant_get_help (result->attempt.entrant)].label)));
}

static void
print_table (const TierceComparison *comparison, TierceMetric metric)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *summary = simplify_signs (tierce_comparison_summarise (comparison));

  add_cells (cells, comparison, NULL, metric);

  const guint n_columns = cells->len;
  g_autofree int *widths = g_new0 (int, n_columns);

  for (guint i = 0; i < comparison->results->len; i++)
    add_cells (cells, comparison, comparison->results->pdata[i], metric);
  for (guint i = 0; i < cells->len; i++)
    widths[i % n_columns] = MAX (widths[i % n_columns], (int) g_utf8_strlen (cells->pdata[i], -1));
  for (guint i = 0; i < cells->len; i++)
    {
      const char *cell = cells->pdata[i];
      const int room = widths[i % n_columns] - (int) g_utf8_strlen (cell, -1);

      if (i % n_columns == 0)
        g_print ("%s%*s", cell, room, "");
      else if (i % n_columns < n_columns - 1)
        g_print ("%*s%s", COLUMN_GAP + room, "", cell);
      else
        g_print ("%*s%s\n", COLUMN_GAP, "", cell);
    }
  g_print ("\n%s\n", summary);
}

/* Returns: whether any method got through. */
static gboolean
print_results (const Job *job, const TierceComparison *comparison)
{
  g_autoptr (JsonObject) object = json_object_new ();
  gboolean has_scores = FALSE;

  for (guint i = 0; i < comparison->notes->len; i++)
    tierce_warn (cli_warnings (), "%s", (const char *) comparison->notes->pdata[i]);
  for (guint i = 0; i < comparison->results->len; i++)
    {
      const TierceResult *result = comparison->results->pdata[i];
      g_autofree char *label = tierce_result_dup_label (result, comparison);

      has_scores |= result->failure == NULL;
      if (result->failure != NULL)
        tierce_warn (cli_warnings (), _ ("%s failed. %s"), label, result->failure);
    }
  cli_flush_warnings ();
  cli_end_progress ();
  tierce_comparison_write (comparison, object);
  if (job->as_json)
    cli_print_json (object);
  else
    print_table (comparison, job->metric);
  return has_scores;
}

static gboolean
compare (Job *job, GError **error)
{
  const TierceProgress progress = cli_progress (_ ("Comparing"));
  g_auto (GStrv) paths = list_sources (error);

  if (paths == NULL || !open_files (job, paths, error))
    return FALSE;

  g_autoptr (TierceComparison) comparison =
      tierce_comparison_new ((const char *const *) paths, &job->settings);

  return tierce_comparison_run (comparison, job->stems_folder != NULL ? write_stems : NULL, job,
                                cli_warnings (), &progress, error)
         && (print_results (job, comparison)
             || tierce_fail (error, TIERCE_ERROR_INVALID, _ ("Every method failed.")))
         && write_files (job, comparison, error);
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_auto (Job) job = { .settings = tierce_compare_settings_default () };
  const GOptionEntry entries[] = {
    { "method", 0, 0, G_OPTION_ARG_STRING, &job.methods,
      N_ ("The methods, with commas between them, or all (default: the nine)"), N_ ("NAMES") },
    { "rank", 0, 0, G_OPTION_ARG_STRING, &job.ranks,
      N_ ("Ranks to try, such as auto,8,16 (default: auto)"), N_ ("LIST") },
    { "length", 0, 0, G_OPTION_ARG_STRING, &job.lengths,
      N_ ("Lengths T of convolutive patterns to try, such as 1-4,8 (default: 2)"), N_ ("LIST") },
    { "iterations", 0, 0, G_OPTION_ARG_STRING, &job.iterations,
      N_ ("The most iterations (default: 200)"), "N" },
    { "seeds", 0, 0, G_OPTION_ARG_STRING, &job.seeds,
      N_ ("Run each method from N seeds, and give the spread (default: 1)"), "N" },
    { "soft-masks", 0, 0, G_OPTION_ARG_NONE, &job.settings.soft_masks,
      N_ ("Share the mix out among the stems, in place of giving them its phase") },
    { "noise", 0, 0, G_OPTION_ARG_STRING, &job.noise,
      N_ ("Add a 1 kHz tone or white noise to the mix"), "tone|white" },
    { "noise-level", 0, 0, G_OPTION_ARG_STRING, &job.noise_level,
      N_ ("Its level relative to the mix (default: -10)"), "DB" },
    { "metric", 0, 0, G_OPTION_ARG_STRING, &job.metric_name,
      N_ ("For the table and the chart: snr (the default), si_sdr, sdr, sir or sar"), N_ ("NAME") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &job.as_json, N_ ("Print every score, as JSON") },
    { "csv", 0, 0, G_OPTION_ARG_FILENAME, &job.csv_path, N_ ("Write every score, as CSV"),
      N_ ("FILE") },
    { "chart", 0, 0, G_OPTION_ARG_FILENAME, &job.chart_path,
      N_ ("Write a bar chart, as PNG, SVG or PDF"), N_ ("FILE") },
    { "stems", 0, 0, G_OPTION_ARG_FILENAME, &job.stems_folder,
      N_ ("Write each method's stems to a folder in DIR"), N_ ("DIR") },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &job.force, N_ ("Replace files that exist") },
    G_OPTION_ENTRY_NULL,
  };

  return cli_parse (context, arguments, entries, NULL, error) && read_settings (&job, error)
         && compare (&job, error);
}

const CliCommand cli_compare_command = {
  "compare",
  N_ ("SOURCE SOURCE…"),
  N_ ("Mix some sources, and score how well nine factorisations take them apart"),
  N_ ("The nine are nmf-ed, nmf-kl, nmf-is, cnmf-ed, cnmf-kl, cnmf-is, id, ica and svd. Their\n"
      "components are grouped with the help of the true sources, which a real recording lacks.\n"
      "For reference there are also blind and marks (Tierce's own separations), ideal (the ideal\n"
      "ratio mask) and mix (the untouched mix). A folder stands for the recordings in it."),
  run,
};
