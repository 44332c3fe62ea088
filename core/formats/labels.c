#include "core/formats/labels.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/table.h"

#define N_COLUMNS 3

typedef struct
{
  int start;
  int end; /* The duration's, if @end_is_duration. */
  int text;
  gboolean end_is_duration;
  guint count;
} Columns;

static void
label_clear (gpointer data)
{
  g_free (((TierceLabel *) data)->text);
}

GArray *
tierce_labels_new (void)
{
  GArray *labels = g_array_new (FALSE, FALSE, sizeof (TierceLabel));

  g_array_set_clear_func (labels, label_clear);
  return labels;
}

void
tierce_labels_add (GArray *labels, double start_seconds, double end_seconds, const char *text)
{
  const TierceLabel label = { start_seconds, end_seconds, g_strdup (text), -1.0, -1.0, 0 };

  g_array_append_val (labels, label);
}

static gboolean
read_heading (const TierceRow *row, Columns *columns)
{
  static const char *const starts[] = { "start", "begin", "onset", "from", "time", NULL };
  static const char *const ends[] = { "end", "stop", "offset", "to", NULL };
  static const char *const durations[] = { "duration", "length", NULL };
  static const char *const texts[] = { "source", "instrument", "label", "name", "text", NULL };
  const int end = tierce_row_find_heading (row, ends);
  const Columns found = {
    .start = tierce_row_find_heading (row, starts),
    .end = end >= 0 ? end : tierce_row_find_heading (row, durations),
    .text = tierce_row_find_heading (row, texts),
    .end_is_duration = end < 0,
    .count = row->n_cells,
  };

  if (found.start < 0 || found.end < 0 || found.text < 0)
    return FALSE;
  *columns = found;
  return TRUE;
}

/* Whether a row above the labels is a title, and not a first label with a mistake in it. */
static gboolean
is_title (const TierceRow *row, const Columns *columns)
{
  const char *start = tierce_row_get (row, columns->start);
  double seconds;

  return !g_ascii_isdigit (*start) && !tierce_parse_time (start, &seconds)
         && !tierce_parse_time (tierce_row_get (row, columns->end), &seconds);
}

static gboolean
read_time (const char *cell, double *seconds, GError **error)
{
  if (!tierce_parse_time (cell, seconds))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” is not a time. Write seconds, as in 83.5 or 1:23.5."), cell);
  if (*seconds < 0.0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The time %s is negative."), cell);
  return TRUE;
}

static gboolean
read_band (const TierceRow *row, GArray *labels, GError **error)
{
  TierceLabel *label =
      labels->len > 0 ? &g_array_index (labels, TierceLabel, labels->len - 1) : NULL;

  /* Audacity itself skips any further lines that start with a backslash. */
  if (label != NULL && (label->low_hz >= 0.0 || label->high_hz >= 0.0))
    return TRUE;
  if (label == NULL || !tierce_parse_number (tierce_row_get (row, 1), &label->low_hz)
      || !tierce_parse_number (tierce_row_get (row, 2), &label->high_hz))
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("A line that starts with a backslash must follow a label and give two frequencies."));
  return TRUE;
}

static gboolean
read_label (const TierceRow *row, const Columns *columns, GArray *labels, GError **error)
{
  double start = 0.0;
  double end = 0.0;

  if (row->n_cells < 2)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("Expected a start, an end and a name, with tabs between them."));
  if (row->n_cells > columns->count)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("There are %u columns instead of %u. Put tabs between the start, the "
                           "end and the name, and nowhere else."),
                        row->n_cells, columns->count);
  if (!read_time (tierce_row_get (row, columns->start), &start, error)
      || !read_time (tierce_row_get (row, columns->end), &end, error))
    return FALSE;
  if (columns->end_is_duration)
    end += start;
  if (end < start)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The end, %s, comes before the start, %s."),
                        tierce_row_get (row, columns->end), tierce_row_get (row, columns->start));

  tierce_labels_add (labels, start, end, tierce_row_get (row, columns->text));
  g_array_index (labels, TierceLabel, labels->len - 1).line = row->line;
  return TRUE;
}

GArray *
tierce_labels_load (const char *path, GPtrArray *warnings, GError **error)
{
  g_autoptr (GPtrArray) rows = tierce_table_load (path, N_COLUMNS, warnings, error);
  g_autoptr (GArray) labels = tierce_labels_new ();
  Columns columns = { 0, 1, 2, FALSE, N_COLUMNS };

  if (rows == NULL)
    return NULL;
  for (guint i = 0; i < rows->len; i++)
    {
      const TierceRow *row = rows->pdata[i];
      const gboolean is_band = g_str_equal (row->cells[0], "\\");

      if (read_heading (row, &columns))
        continue;
      if (!is_band && labels->len == 0 && i + 1 < rows->len && is_title (row, &columns))
        tierce_warn_at (warnings, path, row->line,
                        _ ("This line has no times, so it was skipped."));
      else if (!(is_band ? read_band (row, labels, error)
                         : read_label (row, &columns, labels, error)))
        {
          tierce_error_name_line (error, path, row->line);
          return NULL;
        }
    }
  return g_steal_pointer (&labels);
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const double first = ((const TierceLabel *) a)->start_seconds;
  const double second = ((const TierceLabel *) b)->start_seconds;

  return (first > second) - (first < second);
}

GBytes *
tierce_labels_encode (GArray *labels)
{
  GString *file = g_string_new (NULL);

  g_array_sort (labels, compare_starts);
  for (guint i = 0; i < labels->len; i++)
    {
      const TierceLabel *label = &g_array_index (labels, TierceLabel, i);

      tierce_table_append_number (file, "%.6f", label->start_seconds, '\t');
      tierce_table_append_number (file, "%.6f", label->end_seconds, '\t');
      g_string_append_printf (file, "%s\n", label->text);
      if (label->low_hz >= 0.0 || label->high_hz >= 0.0)
        {
          g_string_append (file, "\\\t");
          tierce_table_append_number (file, "%.6f", label->low_hz, '\t');
          tierce_table_append_number (file, "%.6f", label->high_hz, '\n');
        }
    }
  return g_string_free_to_bytes (file);
}
