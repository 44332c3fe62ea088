#include "core/factor/factorise.h"

#include "app/cli/cli.h"
#include "core/factor/nmf.h"
#include "core/formats/npy.h"

#define DEFAULT_RANK 32
#define DEFAULT_ITERATIONS 200
#define DEFAULT_TOLERANCE 1e-4

typedef struct
{
  char *rank;
  char *beta;
  char *iterations;
  char *tolerance;
  char *solver;
  char *w_path;
  char *h_path;
  TierceMatrix *w;
  TierceMatrix *h;
  TierceFactoriseOptions options;
} Job;

static void
job_clear (Job *job)
{
  g_free (job->rank);
  g_free (job->beta);
  g_free (job->iterations);
  g_free (job->tolerance);
  g_free (job->solver);
  g_free (job->w_path);
  g_free (job->h_path);
  g_clear_pointer (&job->w, tierce_matrix_unref);
  g_clear_pointer (&job->h, tierce_matrix_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

/* Does nothing if @path is NULL. */
static gboolean
load (const char *path, TierceMatrix **matrix, GError **error)
{
  if (path == NULL)
    return TRUE;
  if ((*matrix = tierce_npy_load (path, error)) == NULL)
    return FALSE;
  if (tierce_matrix_check_non_negative (*matrix, error))
    return TRUE;
  tierce_error_name_file (error, path);
  return FALSE;
}

static TierceOutputFile *
add_file (TierceOutput *output, const char *folder, const char *name, GError **error)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return tierce_output_add (output, path, error);
}

static gboolean
save (const TierceMatrix *matrix, TierceOutputFile *file, GError **error)
{
  g_autoptr (GBytes) bytes = tierce_npy_encode (matrix);

  return tierce_output_file_write (file, bytes, error);
}

static gboolean
factorise_file (const char *input, const char *folder, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress progress = cli_progress (_ ("Factorising"));
  g_autoptr (TierceOutput) output = cli_output_new (input);
  g_autoptr (TierceMatrix) v = NULL;
  TierceOutputFile *w_file;
  TierceOutputFile *h_file;

  if (!load (input, &v, error) || (w_file = add_file (output, folder, "w.npy", error)) == NULL
      || (h_file = add_file (output, folder, "h.npy", error)) == NULL)
    return FALSE;

  g_autoptr (TierceFactors) factors = tierce_factorise (v, &job->options, &progress, error);

  if (factors == NULL)
    {
      tierce_error_name_file (error, input);
      return FALSE;
    }
  cli_note (ngettext ("The cost is %.7g after %u iteration.",
                      "The cost is %.7g after %u iterations.", factors->n_iterations),
            factors->cost, factors->n_iterations);
  return save (factors->w, w_file, error) && save (factors->h, h_file, error)
         && cli_commit (output, error);
}

static gboolean
read_options (Job *job, GError **error)
{
  static const TierceChoice solvers[] = { { "plain" }, { "accelerated" }, { 0 } };
  TierceFactoriseOptions *options = &job->options;
  double beta = TIERCE_BETA_KULLBACK_LEIBLER;

  *options = (TierceFactoriseOptions){ .rank = DEFAULT_RANK,
                                       .max_iterations = DEFAULT_ITERATIONS,
                                       .tolerance = DEFAULT_TOLERANCE,
                                       .seed = cli_get_options ()->seed };
  if (!cli_read_count ("--rank", job->rank, 1, TIERCE_MAX_RANK, &options->rank, error)
      || !cli_read_number ("--beta", job->beta, 0.0, TIERCE_MAX_BETA, &beta, error)
      || !cli_read_count ("--iterations", job->iterations, 0, G_MAXINT, &options->max_iterations,
                          error)
      || !cli_read_number ("--tolerance", job->tolerance, 0.0, 1.0, &options->tolerance, error)
      || !cli_read_choice ("--solver", job->solver, solvers, &options->accelerate, error)
      || !load (job->w_path, &job->w, error) || !load (job->h_path, &job->h, error))
    return FALSE;

  const gsize rank = job->w != NULL   ? job->w->n_columns
                     : job->h != NULL ? job->h->n_rows
                                      : options->rank;

  if (job->rank != NULL && rank != options->rank)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("--rank is %u, but the starting factors have rank %zu."), options->rank,
                        rank);
  options->beta = (float) beta;
  options->first_w = job->w;
  options->first_h = job->h;
  return TRUE;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const char *const extensions[] = { "npy", NULL };
  static const CliBatch batch = { extensions, NULL, factorise_file };
  g_auto (Job) job = { 0 };
  const GOptionEntry entries[] = {
    { "rank", 0, 0, G_OPTION_ARG_STRING, &job.rank,
      N_ ("Components (default: 32, or as many as the start has)"), "N" },
    { "beta", 0, 0, G_OPTION_ARG_STRING, &job.beta,
      N_ ("0 Itakura-Saito, 1 Kullback-Leibler (default), 2 Euclidean; up to 3"), "B" },
    { "iterations", 0, 0, G_OPTION_ARG_STRING, &job.iterations,
      N_ ("At most this many (default: 200)"), "N" },
    { "tolerance", 0, 0, G_OPTION_ARG_STRING, &job.tolerance,
      N_ ("Stop when 10 iterations gain less than T of the cost (default: 1e-4)"), "T" },
    { "solver", 0, 0, G_OPTION_ARG_STRING, &job.solver,
      N_ ("plain multiplicative updates (the default), or accelerated"), N_ ("NAME") },
    { "init-w", 0, 0, G_OPTION_ARG_FILENAME, &job.w_path, N_ ("Start from this W, bins by rank"),
      N_ ("FILE") },
    { "init-h", 0, 0, G_OPTION_ARG_FILENAME, &job.h_path, N_ ("Start from this H, rank by frames"),
      N_ ("FILE") },
    G_OPTION_ENTRY_NULL,
  };

  return cli_parse (context, arguments, entries, N_ ("DIR"), error) && read_options (&job, error)
         && cli_run_batch (&batch, &job, error);
}

const CliCommand cli_factorise_command = {
  "factorise",
  N_ ("V.npy… -o DIR"),
  N_ ("Factorise a non-negative matrix as W times H"),
  N_ ("Writes DIR/w.npy and DIR/h.npy. Zeros in a starting factor stay zeros. With --tolerance "
      "0,\nevery iteration is run."),
  run,
};
