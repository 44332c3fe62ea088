#include "core/formats/table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/input.h"
#include "core/base/text.h"

#define MAX_FILE_BYTES ((gsize) 32 << 20)
#define MAX_CELL_BREAKS 4
#define MAX_CELLS 4000000
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* NULL unless it has more than a byte for each character of ASCII. */
static const char *
find_wide_encoding (const char *data, gsize size)
{
  if (size >= 4 && (memcmp (data, "\xff\xfe\0\0", 4) == 0 || memcmp (data, "\0\0\xfe\xff", 4) == 0))
    return "UTF-32";
  /* Without a mark, UTF-16 shows in the zero half of its first character. */
  if (size >= 2 && (memcmp (data, "\xff\xfe", 2) == 0 || data[1] == '\0'))
    return "UTF-16LE";
  if (size >= 2 && (memcmp (data, "\xfe\xff", 2) == 0 || data[0] == '\0'))
    return "UTF-16BE";
  return NULL;
}

/* With "\n" between the lines, and in UTF-8 if it was wider. NULL if @bytes is not text. */
static char *
decode (GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (bytes, &size);
  const char *encoding = find_wide_encoding (data, size);
  gsize length = size;
  g_autofree char *text =
      encoding != NULL ? g_convert (data, (gssize) size, "UTF-8", encoding, NULL, &length, NULL)
                       : g_strndup (data, size);

  if (text == NULL || strlen (text) != length)
    return NULL;

  char *to = text;

  for (const char *at = text; *at != '\0'; at++)
    if (strncmp (at, BYTE_ORDER_MARK, strlen (BYTE_ORDER_MARK)) == 0)
      at += strlen (BYTE_ORDER_MARK) - 1;
    else if (*at == '\r' && at[1] != '\n')
      *to++ = '\n';
    else if (*at != '\r')
      *to++ = *at;
  *to = '\0';
  return g_steal_pointer (&text);
}

/* How many of @characters there are in @text before @end. */
static gsize
count_characters (const char *text, const char *end, const char *characters)
{
  gsize count = 0;

  for (text += strcspn (text, characters); text < end; text += 1 + strcspn (text + 1, characters))
    count++;
  return count;
}

/* Reads a cell in quotes into @cell, and returns where it ends; NULL if this is no such cell. */
static const char *
read_quoted (const char *at, char separator, GString *cell)
{
  at += strspn (at, " ");
  if (*at++ != '"')
    return NULL;
  for (; *at != '"' || at[1] == '"'; at++)
    {
      if (*at == '\0')
        return NULL;
      at += *at == '"';
      g_string_append_c (cell, *at);
    }
  at++;
  if (separator != ' ')
    at += strspn (at, " ");
  return *at == separator || *at == '\0' ? at : NULL;
}

static void
row_free (gpointer data)
{
  TierceRow *row = data;

  g_strfreev (row->cells);
  g_free (row);
}

static TierceRow *
split (const char *at, guint line, char separator, guint n_columns)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_null_terminated (n_columns, NULL, TRUE);
  g_autoptr (GString) cell = g_string_new (NULL);
  TierceRow *row = g_new0 (TierceRow, 1);

  do
    {
      if (separator == ' ')
        at += strspn (at, " \t");

      const char *end = read_quoted (at, separator, g_string_truncate (cell, 0));

      if (end == NULL)
        {
          /* Spaces cannot end the last column, which may be a name. */
          const gboolean takes_rest = separator == ' ' && cells->len + 1 >= n_columns;
          const char stops[] = { separator, separator == ' ' ? '\t' : '\0', '\0' };

          end = at + (takes_rest ? strlen (at) : strcspn (at, stops));
          g_string_append_len (g_string_truncate (cell, 0), at, end - at);
        }

      char *text = tierce_clean_name (cell->str);

      g_ptr_array_add (cells, text);
      if (*text != '\0')
        row->n_cells = cells->len;
      at = end;
    }
  while (*at++ != '\0');

  row->line = line;
  row->cells = (char **) g_ptr_array_steal (cells, NULL);
  return row;
}

/* Also an empty row, and the fence round a table that was pasted from Markdown. */
static gboolean
is_rule (const TierceRow *row)
{
  for (guint i = 0; i < row->n_cells; i++)
    if (row->cells[i][strspn (row->cells[i], "-=`_*~ ")] != '\0')
      return FALSE;
  return TRUE;
}

/* A spreadsheet's "#VALUE!" is a broken cell, and no comment. */
static gboolean
is_comment (const TierceRow *row)
{
  return row->cells[0][0] == '#'
         && !g_regex_match_simple ("^#([A-Z/0]+[!?]|N/A|##+)$", row->cells[0], 0, 0);
}

static gboolean
has_outside_quotes (const char *line, char separator)
{
  for (gboolean is_quoted = FALSE; *line != '\0'; line++)
    if (*line == '"')
      is_quoted = !is_quoted;
    else if (*line == separator && !is_quoted)
      return TRUE;
  return FALSE;
}

/* @n_full counts the rows that have enough cells. */
static GPtrArray *
split_all (char **lines, char separator, guint n_columns, guint *n_full)
{
  GPtrArray *rows = g_ptr_array_new_with_free_func (row_free);

  *n_full = 0;
  for (guint i = 0; lines[i] != NULL; i++)
    {
      TierceRow *row = split (lines[i], i + 1, separator, n_columns);

      if (is_rule (row) || is_comment (row))
        {
          row_free (row);
          continue;
        }
      *n_full +=
          row->n_cells >= n_columns && (n_columns < 2 || has_outside_quotes (lines[i], separator));
      g_ptr_array_add (rows, row);
    }
  return rows;
}

/* A spreadsheet's cell may hold line breaks. They become spaces, and as many empty lines follow so
 * that line numbers stay true. Files with tabs are left alone: Audacity does not quote. */
static void
join_broken_cells (char **lines)
{
  for (guint i = 0; lines[i] != NULL; i++)
    {
      if (strchr (lines[i], '"') == NULL || *lines[i] == '#'
          || !g_regex_match_simple (
              "^((\"[^\"]*+\")++[,;]|[^\"\t,;]*+[,;])*+(\"[^\"]*+\")*+\"[^\"]*+$", lines[i], 0, 0))
        continue;

      guint last = i + 1;

      while (lines[last] != NULL && last < i + MAX_CELL_BREAKS && strchr (lines[last], '"') == NULL)
        last++;
      if (lines[last] == NULL
          || !g_regex_match_simple ("^([^\"\t]|\"\")*+\"([,;]|$)", lines[last], 0, 0))
        continue;
      for (guint next = i + 1; next <= last; next++)
        {
          g_autofree char *start = lines[i];

          lines[i] = g_strconcat (start, " ", lines[next], NULL);
          *lines[next] = '\0';
        }
    }
}

static GPtrArray *
parse (const char *text, guint n_columns)
{
  guint n_full = 0;
  g_auto (GStrv) lines = g_strsplit_set (text, "\n", -1);

  join_broken_cells (lines);

  /* Rarer characters come first: a file with semicolons may well have decimal commas too. */
  for (const char *separator = "\t;,"; *separator != '\0'; separator++)
    {
      if (strchr (text, *separator) == NULL)
        continue;

      g_autoptr (GPtrArray) rows = split_all (lines, *separator, n_columns, &n_full);

      if (n_full == 0)
        continue;

      /* A stray tab in one cell does not make the separator. */
      if (*separator == '\t'
              ? 2 * n_full >= rows->len || ((TierceRow *) rows->pdata[0])->n_cells > 1
              : 3 * n_full >= rows->len)
        return g_steal_pointer (&rows);
    }

  g_autoptr (GPtrArray) rows =
      split_all (lines, strchr (text, '\t') != NULL ? '\t' : ' ', n_columns, &n_full);

  if (n_full > 0 || strchr (text, '\t') != NULL || strpbrk (text, ";,") == NULL)
    return g_steal_pointer (&rows);
  /* A column is missing. Split in the likely way, the rows let the caller say which. */
  return split_all (lines, strchr (text, ';') != NULL ? ';' : ',', n_columns, &n_full);
}

static gboolean
check_text (const char *text, GError **error)
{
  if (text == NULL)
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("This is not a text file, or not in an encoding that Tierce reads, such as UTF-8."));
  if (count_characters (text, text + strlen (text), "\n\t;,") > MAX_CELLS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("A table can have up to %d cells."),
                        MAX_CELLS);
  return TRUE;
}

/* People hand over the workbook itself, which is a ZIP file or Microsoft's older container. */
static gboolean
check_not_workbook (GBytes *bytes, GError **error)
{
  const char *data = g_bytes_get_data (bytes, NULL);

  if (g_bytes_get_size (bytes) >= 4
      && (memcmp (data, "PK\3\4", 4) == 0 || memcmp (data, "\xd0\xcf\x11\xe0", 4) == 0))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("This is not a text file. If it is a spreadsheet, save it as CSV."));
  return TRUE;
}

GPtrArray *
tierce_table_load (const char *path, guint n_columns, GPtrArray *warnings, GError **error)
{
  g_autoptr (GBytes) bytes = tierce_input_load (path, MAX_FILE_BYTES, error);

  if (bytes == NULL)
    return NULL;

  g_autofree char *text = decode (bytes);
  const char *end = NULL;

  if (!check_not_workbook (bytes, error) || !check_text (text, error))
    {
      tierce_error_name_file (error, path);
      return NULL;
    }
  if (!g_utf8_validate (text, -1, &end))
    tierce_warn_at (warnings, path, 1 + (guint) count_characters (text, end, "\n"),
                    _ ("The file is not UTF-8, and was read as Windows-1252. If names look wrong, "
                       "save it as UTF-8."));

  g_autofree char *converted = tierce_text_to_utf8 (text);

  return parse (converted, n_columns);
}

const char *
tierce_row_get (const TierceRow *row, int column)
{
  return column >= 0 && (guint) column < row->n_cells ? row->cells[column] : "";
}

int
tierce_row_find_heading (const TierceRow *row, const char *const *names)
{
  for (; *names != NULL; names++)
    for (guint column = 0; column < row->n_cells; column++)
      {
        const char *cell = row->cells[column];
        const gsize length = strlen (*names);

        if (g_ascii_strncasecmp (cell, *names, length) == 0 && !g_ascii_isalpha (cell[length]))
          return (int) column;
      }
  return -1;
}

/* Apostrophes are looked past, so that a text which starts like a guard gets one too. */
static gboolean
needs_guard (const char *text)
{
  text += strspn (text, "'");
  return *text != '\0' && strchr ("=+-@", *text) != NULL;
}

char *
tierce_table_quote (const char *text)
{
  g_autofree char *clean = tierce_clean_name (text);
  GString *cell = g_string_append (g_string_new (needs_guard (clean) ? "'" : ""), clean);

  if (strpbrk (clean, ",;\"") != NULL)
    {
      g_string_replace (cell, "\"", "\"\"", 0);
      g_string_append_c (g_string_prepend_c (cell, '"'), '"');
    }
  return g_string_free (cell, FALSE);
}

const char *
tierce_table_unguard (const char *cell)
{
  return *cell == '\'' && needs_guard (cell) ? cell + 1 : cell;
}

void
tierce_table_append_number (GString *file, const char *format, double value, char ending)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf (file, "%s%c", g_ascii_formatd (text, sizeof text, format, value), ending);
}

gboolean
tierce_parse_number (const char *text, double *value)
{
  g_autofree char *plain = g_strdelimit (g_strdup (text), ",", '.');
  char *end = NULL;

  /* strtod() would also take "inf", "nan" and hexadecimal. */
  if (*plain == '\0' || plain[strspn (plain, "0123456789.+-eE")] != '\0')
    return FALSE;
  *value = g_ascii_strtod (plain, &end);
  return *end == '\0' && isfinite (*value);
}

gboolean
tierce_parse_time (const char *text, double *seconds)
{
  const gsize length = strlen (text) - (g_str_has_suffix (text, "s") ? 1 : 0);
  g_autofree char *bare = g_strchomp (g_strndup (text, length));
  g_auto (GStrv) parts = g_strsplit (bare, ":", 3);

  if (parts[0] == NULL || parts[1] == NULL)
    return tierce_parse_number (bare, seconds);

  *seconds = 0.0;
  for (guint i = 0; parts[i] != NULL; i++)
    {
      double value = 0.0;

      if (!g_ascii_isdigit (parts[i][0]) || !tierce_parse_number (parts[i], &value)
          || (i > 0 && value >= 60.0) || (parts[i + 1] != NULL && value != floor (value)))
        return FALSE;
      *seconds = *seconds * 60.0 + value;
    }
  return isfinite (*seconds);
}
