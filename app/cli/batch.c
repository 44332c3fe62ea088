#include "app/cli/cli.h"
#include "core/base/input.h"

gboolean
cli_is_batch (void)
{
  const CliOptions *options = cli_get_options ();

  return options->n_inputs > 1
         || (options->n_inputs == 1 && g_file_test (options->inputs[0], G_FILE_TEST_IS_DIR));
}

TierceOutput *
cli_output_new (const char *input)
{
  TierceOutput *output = tierce_output_new (cli_get_options ()->force);

  tierce_output_protect (output, input);
  return output;
}

gboolean
cli_commit (TierceOutput *output, GError **error)
{
  if (!tierce_output_commit (output, error))
    return FALSE;
  for (guint i = 0; i < tierce_output_get_n_files (output); i++)
    {
      g_autofree char *name = g_filename_display_name (
          tierce_output_file_get_path (tierce_output_get_file (output, i)));

      cli_note (_ ("Wrote %s"), name);
    }
  return TRUE;
}

/* Inputs with the same name, from different folders, get different outputs. */
static char *
name_output (const char *input, const char *suffix, GHashTable *taken)
{
  g_autofree char *stem = tierce_path_get_stem (input);
  g_autofree char *name = tierce_make_file_name (stem, suffix, taken);

  return g_build_filename (cli_get_options ()->output != NULL ? cli_get_options ()->output : "",
                           name, NULL);
}

gboolean
cli_run_batch (const CliBatch *batch, gpointer user_data, GError **error)
{
  const CliOptions *options = cli_get_options ();
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  guint n_failed = 0;
  guint n_done = 0;

  if (options->n_inputs == 0)
    return cli_usage_error (error, _ ("Name at least one file to read."));
  if (!cli_is_batch ())
    return batch->func (options->inputs[0], options->output, user_data, error);

  for (char **input = options->inputs; *input != NULL; input++)
    {
      g_autoptr (GError) failure = NULL;

      if (!g_file_test (*input, G_FILE_TEST_IS_DIR))
        g_ptr_array_add (paths, g_strdup (*input));
      else if (!tierce_list_folder (paths, *input, batch->extensions, &failure))
        {
          cli_report_error (failure);
          n_failed++;
        }
    }
  for (guint i = 0; i < paths->len && cli_get_caught_signal () == 0; i++)
    {
      g_autofree char *output = name_output (paths->pdata[i], batch->output_extension, taken);
      g_autoptr (GError) failure = NULL;

      if (batch->func (paths->pdata[i], output, user_data, &failure))
        n_done++;
      else
        {
          cli_report_error (failure);
          n_failed++;
        }
    }
  if (n_failed > 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        ngettext ("%u of %u inputs failed.", "%u of %u inputs failed.", n_failed),
                        n_failed, n_failed + n_done);
  return TRUE;
}
