#include "app/cli/cli.h"
#include "core/examples/examples.h"

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  const CliOptions *options = cli_get_options ();
  int example = 0;

  if (!cli_parse (context, arguments, NULL, N_ ("DIR"), error))
    return FALSE;
  if (options->n_inputs != 1)
    return cli_usage_error (error, _ ("Name one example, such as trio or clock."));

  g_autoptr (TierceOutput) output = cli_output_new (NULL);

  return cli_read_choice (_ ("The example"), options->inputs[0], tierce_examples, &example, error)
         && tierce_example_write (example, output, options->output, error)
         && cli_commit (output, error);
}

const CliCommand cli_example_command = {
  "example",
  N_ ("NAME -o DIR"),
  N_ ("Write the files of a built-in example"),
  N_ ("trio: mix.wav, marks.txt, and the true flute, cello and harp in sources/.\n"
      "band: mix.wav, marks.txt, the true drums, bass, chords and melody in sources/, and "
      "hits.txt.\n"
      "clock: mix.wav, a musical clock, and its true notes in notes.csv.\n"
      "organ: mix.wav, a hymn, and its true stops in stops.txt; the organ, and its stops.csv and "
      "scales/."),
  run,
};
