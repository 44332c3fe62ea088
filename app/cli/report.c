#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "app/cli/cli.h"

#define BAR_WIDTH 30
#define ERASE_LINE "\r\033[K"

static volatile sig_atomic_t caught_signal;
static volatile sig_atomic_t dies_at_once;
static GCancellable *cancellable;
static GPtrArray *warnings;
static int shown_percent = -1; /* Negative while there is no bar. */

static void
remember_signal (int number)
{
  caught_signal = number;
  if (dies_at_once)
    {
      (void) signal (number, SIG_DFL);
      (void) raise (number);
    }
}

void
cli_set_dying_at_once (gboolean at_once)
{
  cli_flush_warnings ();
  cli_end_progress ();
  dies_at_once = at_once;
  if (caught_signal != 0)
    remember_signal (caught_signal);
}

void
cli_catch_signals (void)
{
  const struct sigaction action = { .sa_handler = remember_signal, .sa_flags = SA_RESTART };
  const int numbers[] = { SIGINT, SIGTERM, SIGHUP };
  struct sigaction before;

  cancellable = g_cancellable_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    if (sigaction (numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction (numbers[i], &action, NULL);
  /* A file-size limit then fails a write, as a full disk does. */
  (void) signal (SIGXFSZ, SIG_IGN);
}

int
cli_get_caught_signal (void)
{
  return caught_signal;
}

void
cli_end_progress (void)
{
  if (shown_percent >= 0)
    g_printerr (ERASE_LINE);
  shown_percent = -1;
}

static void
show_progress (double fraction, gpointer label)
{
  const int percent = (int) (100.0 * fraction);
  char bar[BAR_WIDTH + 1] = { 0 };

  if (caught_signal != 0)
    g_cancellable_cancel (cancellable);
  cli_flush_warnings ();
  if (percent == shown_percent || cli_get_options ()->quiet || !isatty (STDERR_FILENO))
    return;
  memset (bar, '-', BAR_WIDTH);
  memset (bar, '#', (gsize) (BAR_WIDTH * fraction));
  g_printerr (ERASE_LINE "%-12s [%s] %3d %%", (const char *) label, bar, percent);
  shown_percent = percent;
}

TierceProgress
cli_progress (const char *label)
{
  return tierce_progress_make (cancellable, show_progress, (gpointer) label);
}

GPtrArray *
cli_warnings (void)
{
  if (warnings == NULL)
    warnings = tierce_warnings_new ();
  return warnings;
}

void
cli_flush_warnings (void)
{
  for (guint i = 0; i < cli_warnings ()->len; i++)
    {
      cli_end_progress ();
      g_printerr (_ ("Warning: %s\n"), (const char *) warnings->pdata[i]);
    }
  g_ptr_array_set_size (warnings, 0);
}

void
cli_report_error (const GError *error)
{
  cli_flush_warnings ();
  cli_end_progress ();
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_EXISTS))
    g_printerr (_ ("Error: %s Use --force to replace it.\n"), error->message);
  else
    g_printerr (_ ("Error: %s\n"), error->message);
}

void
cli_note (const char *format, ...)
{
  g_autofree char *note = NULL;
  va_list arguments;

  va_start (arguments, format);
  note = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  cli_flush_warnings ();
  cli_end_progress ();
  if (!cli_get_options ()->quiet)
    g_printerr ("%s\n", note);
}

/* JSON is UTF-8 whatever the locale, which g_print() would convert to. */
void
cli_print_json (JsonObject *object)
{
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);
  g_autofree char *line = json_to_string (node, FALSE);

  puts (line);
}
