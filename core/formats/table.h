/* The one reader of tables in text files, however a program or a person has saved them.
 *
 * It finds the encoding (UTF-8, UTF-16, else Windows-1252), the line ends and the separator (tabs,
 * semicolons, commas, else spaces), undoes quoting, trims the cells and drops empty rows, rules
 * and comments that start with "#". */
#pragma once

#include <glib.h>

typedef struct
{
  guint line;    /* From 1. */
  guint n_cells; /* Up to the last that is not empty. */
  char **cells;
} TierceRow;

/* Rows are expected to have @n_columns cells or more, which helps to find the separator.
 * Returns: the TierceRows. */
GPtrArray *tierce_table_load (const char *path, guint n_columns, GPtrArray *warnings,
                              GError **error);

/* "" for a @column that the row lacks, or a negative one. */
const char *tierce_row_get (const TierceRow *row, int column);

/* The column whose cell starts with one of the words in @names, in any case; or -1. */
int tierce_row_find_heading (const TierceRow *row, const char *const *names);

/* @text as a CSV cell. What a spreadsheet would run as a formula is guarded by an apostrophe. */
char *tierce_table_quote (const char *text);

/* @cell without that guard. */
const char *tierce_table_unguard (const char *cell);

/* Appends @value, with a decimal point in every locale, and then @ending. */
void tierce_table_append_number (GString *file, const char *format, double value, char ending);

/* A finite number with a decimal point or comma, whatever the locale. */
gboolean tierce_parse_number (const char *text, double *value);

/* Seconds, from "83.5", "83,5 s", "1:23.5" or "0:01:23.5". */
gboolean tierce_parse_time (const char *text, double *seconds);
