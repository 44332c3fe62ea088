#include <locale.h>
#include <signal.h>
#include <stdio.h>

#include "app/cli/cli.h"
#include "config.h"
#include "core/base/init.h"

#define EXIT_BAD_INPUT 1
#define EXIT_BAD_USAGE 2

static const CliCommand *const commands[] = {
  &cli_separate_command, &cli_learn_command,       &cli_drums_command, &cli_decompose_command,
  &cli_bells_command,    &cli_melodies_command,    &cli_organ_command, &cli_compare_command,
  &cli_export_command,   &cli_spectrogram_command, &cli_info_command,  &cli_factorise_command,
  &cli_example_command,
};

static char *
make_overview (void)
{
  GString *text = g_string_new (_ ("Usage: tierce-cli COMMAND [OPTION…]\n\nTakes recordings apart "
                                   "by their spectrum.\n\nCommands:\n"));

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (text, "  %-13s%s\n", commands[i]->name, _ (commands[i]->summary));
  g_string_append_printf (text, "\n%s\n",
                          _ ("Run “tierce-cli COMMAND --help” for a command's options."));
  return g_string_free (text, FALSE);
}

/* The common options may come before the command. */
static int
find_command_word (int argc, char **argv)
{
  int i = 1;

  while (i < argc && argv[i][0] == '-')
    i += g_str_equal (argv[i], "--threads") || g_str_equal (argv[i], "--seed") ? 2 : 1;
  return i;
}

static int
run_without_command (const char *const *words)
{
  g_autofree char *overview = make_overview ();

  if (g_strv_contains (words, "--version"))
    g_print ("tierce-cli %s\n", TIERCE_VERSION);
  else if (g_strv_contains (words, "--help") || g_strv_contains (words, "-h"))
    g_print ("%s", overview);
  else
    {
      g_printerr ("%s", overview);
      return EXIT_BAD_USAGE;
    }
  return EXIT_SUCCESS;
}

static int
run_command (const CliCommand *command, char **argv, int command_word)
{
  g_autoptr (GError) error = NULL;

  g_set_prgname ("tierce-cli");
  if (cli_run_command (command, argv, command_word, &error))
    {
      cli_flush_warnings ();
      cli_end_progress ();
      return EXIT_SUCCESS;
    }
  cli_report_error (error);
  if (error->domain != G_OPTION_ERROR)
    return EXIT_BAD_INPUT;
  g_printerr (_ ("Run “%s --help” for its options.\n"), g_get_prgname ());
  return EXIT_BAD_USAGE;
}

static int
run (int argc, char **argv)
{
  int word = find_command_word (argc, argv);

  if (word < argc && g_str_equal (argv[word], "help"))
    {
      /* "help COMMAND" is "--help COMMAND". */
      argv[word] = "--help";
      word = find_command_word (argc, argv);
    }
  if (word >= argc)
    return run_without_command ((const char *const *) argv);
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (argv[word], commands[i]->name))
      return run_command (commands[i], argv, word);
  g_printerr (_ ("Error: There is no command “%s”. Run “tierce-cli --help” for the list.\n"),
              argv[word]);
  return EXIT_BAD_USAGE;
}

int
main (int argc, char **argv)
{
  tierce_init ();
  /* Scripts read what is printed, so numbers have a decimal point in every locale. */
  (void) setlocale (LC_NUMERIC, "C");
  cli_catch_signals ();

  const int status = run (argc, argv);

  /* Dying of the signal, now that all is tidy, lets a calling shell stop too. */
  if (cli_get_caught_signal () != 0)
    {
      (void) signal (cli_get_caught_signal (), SIG_DFL);
      (void) raise (cli_get_caught_signal ());
    }
  return fflush (stdout) == 0 && !ferror (stdout) ? status : EXIT_BAD_INPUT;
}
