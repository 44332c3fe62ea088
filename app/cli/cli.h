/* What the commands of tierce-cli share: options, messages, progress and batches. */
#pragma once

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/output.h"
#include "core/base/progress.h"
#include "core/organ/organ.h"
#include "core/separate/settings.h"

typedef struct
{
  const char *name;
  const char *arguments; /* Untranslated, as are the next two. */
  const char *summary;
  const char *details;

  /* An error in the domain G_OPTION_ERROR is bad usage; any other is bad input. */
  gboolean (*run) (GOptionContext *context, char ***arguments, GError **error);
} CliCommand;

extern const CliCommand cli_bells_command;
extern const CliCommand cli_compare_command;
extern const CliCommand cli_decompose_command;
extern const CliCommand cli_drums_command;
extern const CliCommand cli_example_command;
extern const CliCommand cli_export_command;
extern const CliCommand cli_factorise_command;
extern const CliCommand cli_info_command;
extern const CliCommand cli_learn_command;
extern const CliCommand cli_melodies_command;
extern const CliCommand cli_organ_command;
extern const CliCommand cli_organ_identify_command;
extern const CliCommand cli_organ_learn_command;
extern const CliCommand cli_organ_listen_command;
extern const CliCommand cli_organ_show_command;
extern const CliCommand cli_separate_command;
extern const CliCommand cli_spectrogram_command;

/* options.c */

typedef struct
{
  guint32 seed;
  gboolean quiet;
  gboolean force;
  char *output;
  char **inputs; /* Never NULL. */
  guint n_inputs;
} CliOptions;

/* The options that every command has, once cli_parse() has run. */
const CliOptions *cli_get_options (void);

/* Parses @entries and the common options. With an @output_kind, such as "DIR", -o is required. */
gboolean cli_parse (GOptionContext *context, char ***arguments, const GOptionEntry *entries,
                    const char *output_kind, GError **error);

/* Runs @command, whose name is at @command_word of @argv and is added to the program's. */
gboolean cli_run_command (const CliCommand *command, char **argv, int command_word, GError **error);

gboolean cli_usage_error (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* These leave @value alone if @text is NULL, and read numbers alike in every locale. */
gboolean cli_read_count (const char *option, const char *text, guint low, guint high, guint *value,
                         GError **error);
gboolean cli_read_number (const char *option, const char *text, double low, double high,
                          double *value, GError **error);
gboolean cli_read_choice (const char *option, const char *text, const TierceChoice *choices,
                          int *value, GError **error);

#define CLI_FORMAT_ENTRY(text)                                                                     \
  {                                                                                                \
    "format", 0, 0, G_OPTION_ARG_STRING, text,                                                     \
        N_ ("wav (float, the default), wav24, wav16, flac or flac16"), N_ ("NAME")                 \
  }

/* The options of the commands that learn. */
void cli_add_settings_options (GOptionContext *context);
gboolean cli_settings_were_given (void);
gboolean cli_read_settings (TierceSeparationSettings *settings, GError **error);

/* report.c */

/* From now on Ctrl-C cancels the work, so that it can clean up after itself. */
void cli_catch_signals (void);
int cli_get_caught_signal (void);

/* For long work that cannot be cancelled, while no output is open: a signal ends the program. */
void cli_set_dying_at_once (gboolean at_once);

/* Shows a bar on a terminal, under @label, and cancels when a signal has come. */
TierceProgress cli_progress (const char *label);
void cli_end_progress (void);

/* The list to add warnings to. They are printed as the work goes on, --quiet or not. */
GPtrArray *cli_warnings (void);
void cli_flush_warnings (void);
void cli_report_error (const GError *error);

/* A remark on stderr, unless --quiet. */
void cli_note (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* A line on stdout. */
void cli_print_json (JsonObject *object);

/* organ-show.c */

void cli_print_organ (const TierceOrgan *organ, gboolean as_json);

/* batch.c */

/* Handles one input. @output is -o itself for a single input, else a name made for it in -o. */
typedef gboolean (*CliBatchFunc) (const char *input, const char *output, gpointer user_data,
                                  GError **error);

typedef struct
{
  const char *const *extensions; /* Of the files that are taken from a folder. */
  const char *output_extension;  /* Of the names made for outputs; NULL for folders. */
  CliBatchFunc func;
} CliBatch;

gboolean cli_is_batch (void);

/* Runs over the inputs, and goes on past a bad one. */
gboolean cli_run_batch (const CliBatch *batch, gpointer user_data, GError **error);

/* Honours --force, and protects @input. */
TierceOutput *cli_output_new (const char *input);

/* Commits @output, and says what was written. */
gboolean cli_commit (TierceOutput *output, GError **error);
