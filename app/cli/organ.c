#include "app/cli/cli.h"

static const CliCommand *const verbs[] = {
  &cli_organ_learn_command,
  &cli_organ_identify_command,
  &cli_organ_listen_command,
  &cli_organ_show_command,
};

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autoptr (GString) overview = g_string_new (NULL);

  for (int word = 1; (*arguments)[word] != NULL; word++)
    for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++)
      if (g_str_equal ((*arguments)[word], verbs[i]->name))
        return cli_run_command (verbs[i], *arguments, word, error);

  for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++)
    {
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", verbs[i]->name);
      g_string_append_printf (overview, "  %-11s%s\n", verbs[i]->name, _ (verbs[i]->summary));
    }
  g_string_append_printf (overview, "\n%s",
                          _ ("Run “tierce-cli organ COMMAND --help” for a command's options."));
  g_option_context_set_description (context, overview->str);
  g_option_context_set_ignore_unknown_options (context, TRUE);
  return cli_parse (context, arguments, NULL, NULL, error)
         && cli_usage_error (error, _ ("Say what to do: %s."), names->str);
}

const CliCommand cli_organ_command = {
  "organ", N_ ("COMMAND …"), N_ ("Learn a pipe organ, and tell which of its stops sound"), NULL,
  run,
};
