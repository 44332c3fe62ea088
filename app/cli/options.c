#include "app/cli/cli.h"
#include "config.h"
#include "core/base/parallel.h"
#include "core/formats/table.h"

static CliOptions options;

static struct
{
  char *method;
  char *rank;
  char *starts;
  char *sparsity;
} settings_texts;

const CliOptions *
cli_get_options (void)
{
  return &options;
}

gboolean
cli_usage_error (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (
      error, g_error_new_valist (G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
cli_read_count (const char *option, const char *text, guint low, guint high, guint *value,
                GError **error)
{
  guint64 number = *value;

  if (text != NULL && !g_ascii_string_to_unsigned (text, 10, low, high, &number, NULL))
    return cli_usage_error (error, _ ("%s takes a whole number from %u to %u, not “%s”."), option,
                            low, high, text);
  *value = (guint) number;
  return TRUE;
}

gboolean
cli_read_number (const char *option, const char *text, double low, double high, double *value,
                 GError **error)
{
  if (text != NULL && (!tierce_parse_number (text, value) || *value < low || *value > high))
    return cli_usage_error (error, _ ("%s takes a number from %g to %g, not “%s”."), option, low,
                            high, text);
  return TRUE;
}

gboolean
cli_read_choice (const char *option, const char *text, const TierceChoice *choices, int *value,
                 GError **error)
{
  g_autofree char *names = tierce_choice_list (choices);

  if (text != NULL && (*value = tierce_choice_find (choices, text)) < 0)
    return cli_usage_error (error, _ ("%s cannot be “%s”. Choose from: %s."), option, text, names);
  return TRUE;
}

static gboolean
print_version (const char *name, const char *value, gpointer data, GError **error)
{
  g_print ("tierce-cli %s\n", TIERCE_VERSION);
  exit (EXIT_SUCCESS);
}

gboolean
cli_parse (GOptionContext *context, char ***arguments, const GOptionEntry *entries,
           const char *output_kind, GError **error)
{
  g_autofree char *threads = NULL;
  g_autofree char *seed = NULL;
  guint n_threads = 0;
  const GOptionEntry output_entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, N_ ("Where to write"),
      output_kind },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &options.force, N_ ("Replace files that exist") },
    G_OPTION_ENTRY_NULL,
  };
  const GOptionEntry common_entries[] = {
    { "threads", 0, 0, G_OPTION_ARG_STRING, &threads,
      N_ ("Use N threads (default: one for each core)"), "N" },
    { "seed", 0, 0, G_OPTION_ARG_STRING, &seed, N_ ("Seed for random starts (default: 0)"), "N" },
    { "quiet", 'q', 0, G_OPTION_ARG_NONE, &options.quiet,
      N_ ("Say nothing but warnings and errors") },
    { "version", 0, G_OPTION_FLAG_NO_ARG, G_OPTION_ARG_CALLBACK, print_version,
      N_ ("Print the version") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.inputs },
    G_OPTION_ENTRY_NULL,
  };

  if (entries != NULL)
    g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  if (output_kind != NULL)
    g_option_context_add_main_entries (context, output_entries, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, common_entries, GETTEXT_PACKAGE);
  if (!g_option_context_parse_strv (context, arguments, error)
      || !cli_read_count ("--threads", threads, 0, TIERCE_MAX_THREADS, &n_threads, error)
      || !cli_read_count ("--seed", seed, 0, G_MAXUINT32, &options.seed, error))
    return FALSE;
  if (output_kind != NULL && (options.output == NULL || *options.output == '\0'))
    return cli_usage_error (error, _ ("Say where to write, with -o %s."), _ (output_kind));

  if (options.inputs == NULL)
    options.inputs = g_new0 (char *, 1);
  options.n_inputs = g_strv_length (options.inputs);
  tierce_parallel_set_n_threads (n_threads);
  return TRUE;
}

gboolean
cli_run_command (const CliCommand *command, char **argv, int command_word, GError **error)
{
  g_autofree char *name = g_strjoin (" ", g_get_prgname (), command->name, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (command->arguments);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (int i = 0; argv[i] != NULL; i++)
    if (i != command_word)
      g_strv_builder_add (builder, argv[i]);

  g_auto (GStrv) arguments = g_strv_builder_end (builder);

  g_set_prgname (name);
  g_option_context_set_translation_domain (context, GETTEXT_PACKAGE);
  g_option_context_set_summary (context, command->summary);
  g_option_context_set_description (context, command->details);
  return command->run (context, &arguments, error);
}

void
cli_add_settings_options (GOptionContext *context)
{
  const GOptionEntry entries[] = {
    { "method", 0, 0, G_OPTION_ARG_STRING, &settings_texts.method,
      N_ ("two-stage (the default) or paper"), N_ ("NAME") },
    { "rank", 0, 0, G_OPTION_ARG_STRING, &settings_texts.rank,
      N_ ("Components for each source (default: 24; paper: 20)"), "N" },
    { "starts", 0, 0, G_OPTION_ARG_STRING, &settings_texts.starts,
      N_ ("Random starts (default: 3; paper: 1)"), "N" },
    { "sparsity", 0, 0, G_OPTION_ARG_STRING, &settings_texts.sparsity,
      N_ ("The paper method's lambda (default: 0.1)"), "X" },
    G_OPTION_ENTRY_NULL,
  };

  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
}

gboolean
cli_settings_were_given (void)
{
  return settings_texts.rank != NULL || settings_texts.starts != NULL
         || settings_texts.sparsity != NULL;
}

gboolean
cli_read_settings (TierceSeparationSettings *settings, GError **error)
{
  int method = (int) settings->method;

  if (!cli_read_choice ("--method", settings_texts.method, tierce_methods, &method, error))
    return FALSE;
  if (settings_texts.sparsity != NULL && method != TIERCE_METHOD_PAPER)
    return cli_usage_error (error, _ ("--sparsity goes with --method paper."));
  *settings = tierce_separation_settings_default (method);
  settings->seed = options.seed;
  return cli_read_count ("--rank", settings_texts.rank, 1, TIERCE_MAX_SOURCE_RANK, &settings->rank,
                         error)
         && cli_read_count ("--starts", settings_texts.starts, 1, TIERCE_MAX_STARTS,
                            &settings->n_starts, error)
         && cli_read_number ("--sparsity", settings_texts.sparsity, 0.0, TIERCE_MAX_SPARSITY,
                             &settings->sparsity, error);
}
