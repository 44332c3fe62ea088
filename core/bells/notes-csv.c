#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/bells/notes-private.h"
#include "core/bells/tuning.h"
#include "core/formats/table.h"

#define MIN_COLUMNS 2
#define MAX_STRENGTH 1000.0

/* How far a pitch may lie from its bell's, in semitones. */
#define SAME_NUMBER_TOLERANCE 0.5
#define SAME_PITCH_TOLERANCE 0.25

typedef struct
{
  int onset;
  int bell;
  int pitch;
  int name;
  int confidence;
  int strength;
  guint count;
  double seconds_per_unit;
  gboolean has_keys; /* Plain numbers in the pitch column are keys, not hertz. */
} Columns;

typedef struct
{
  TierceScore *score;
  Columns columns;
  GPtrArray *numbers; /* What the bell column says for each of the score's bells. */
  const char *path;
  GPtrArray *warnings;
} Reader;

static void
append_text (GString *file, const char *text)
{
  g_autofree char *cell = tierce_table_quote (text != NULL ? text : "");

  g_string_append_printf (file, "%s,", cell);
}

GBytes *
tierce_notes_encode_csv (const TierceScore *score)
{
  GString *file = g_string_new ("onset_s,bell,pitch_hz,name,confidence,strength\n");

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const TierceBell *bell = tierce_score_find_bell (score, note->bell_id);

      tierce_table_append_number (file, "%.4f", (double) note->onset / score->rate, ',');
      g_string_append_printf (file, "%d,", tierce_score_find_row (score, bell->id) + 1);
      tierce_table_append_number (file, "%.2f", bell->pitch_hz, ',');
      append_text (file, bell->name);
      tierce_table_append_number (file, "%.3f", note->confidence, ',');
      tierce_table_append_number (file, "%.3f", note->strength, '\n');
    }
  return g_string_free_to_bytes (file);
}

static gboolean
says (const char *heading, const char *pattern)
{
  return g_regex_match_simple (pattern, heading, G_REGEX_CASELESS, 0);
}

static gboolean
read_heading (const TierceRow *row, Columns *columns)
{
  static const char *const onsets[] = { "onset", "start", "time", "seconds", "begin", NULL };
  static const char *const pitches[] = { "pitch_hz", "frequency", "freq", "hz", "pitch",
                                         "midi",     "key",       "note", NULL };
  static const char *const bells[] = { "bell", NULL };
  static const char *const names[] = { "name", "bell_name", "bell name", "label", NULL };
  static const char *const confidences[] = { "confidence", NULL };
  static const char *const strengths[] = { "strength", NULL };

  *columns = (Columns){
    .onset = tierce_row_find_heading (row, onsets),
    .bell = tierce_row_find_heading (row, bells),
    .pitch = tierce_row_find_heading (row, pitches),
    .name = tierce_row_find_heading (row, names),
    .confidence = tierce_row_find_heading (row, confidences),
    .strength = tierce_row_find_heading (row, strengths),
    .count = row->n_cells,
  };
  columns->seconds_per_unit =
      says (tierce_row_get (row, columns->onset), "[^a-z](ms|millisec)") ? 0.001 : 1.0;
  return columns->onset >= 0 && columns->pitch >= 0;
}

/* Under a heading without a unit, whole numbers that all fit a keyboard are keys. */
static gboolean
holds_keys (const Reader *reader, const GPtrArray *rows, guint heading_row)
{
  const TierceRow *row = rows->pdata[heading_row];
  const char *heading = tierce_row_get (row, reader->columns.pitch);
  gboolean has_numbers = FALSE;

  if (says (heading, "hz|hertz|freq"))
    return FALSE;
  if (says (heading, "midi|key|note"))
    return TRUE;
  for (guint i = heading_row + 1; i < rows->len; i++)
    {
      double value = 0.0;

      if (!tierce_parse_number (tierce_row_get (rows->pdata[i], reader->columns.pitch), &value))
        continue;
      if (value >= TIERCE_N_KEYS || value != floor (value))
        return FALSE;
      has_numbers = TRUE;
    }
  if (has_numbers)
    tierce_warn_at (
        reader->warnings, reader->path, row->line,
        _ ("The pitches were read as MIDI keys. If they are in hertz, call the column pitch_hz."));
  return has_numbers;
}

static gboolean
read_pitch (const char *cell, gboolean has_keys, double *pitch_hz, GError **error)
{
  g_autofree char *number = g_ascii_strdown (cell, -1);
  const gboolean has_unit = g_str_has_suffix (number, "hz");
  double value = 0.0;

  if (has_unit)
    number[strlen (number) - 2] = '\0';
  if (tierce_parse_number (g_strchomp (number), &value))
    *pitch_hz = has_keys && !has_unit ? tierce_key_to_hz (value) : value;
  else if (tierce_parse_note (cell, &value))
    *pitch_hz = tierce_key_to_hz (value);
  else
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” is not a pitch. Write a number, or a note as in F#5."), cell);
  if (*pitch_hz < TIERCE_MIN_BELL_HZ || *pitch_hz > TIERCE_MAX_BELL_HZ)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The pitch %s is not between %.0f and %.0f Hz."), cell,
                        TIERCE_MIN_BELL_HZ, TIERCE_MAX_BELL_HZ);
  return TRUE;
}

static gboolean
read_onset (const char *cell, double seconds_per_unit, double *seconds, GError **error)
{
  if (!(seconds_per_unit < 1.0 ? tierce_parse_number (cell, seconds)
                               : tierce_parse_time (cell, seconds)))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” is not a time. Write seconds, as in 83.5 or 1:23.5."), cell);
  *seconds *= seconds_per_unit;
  if (*seconds < 0.0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The time %s is negative."), cell);
  if (*seconds > MAX_ONSET_SECONDS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("The time %s is more than a day."), cell);
  return TRUE;
}

/* An empty cell stands for 1. */
static gboolean
read_level (const char *cell, double high, double *value, GError **error)
{
  *value = 1.0;
  if (*cell != '\0' && (!tierce_parse_number (cell, value) || *value < 0.0 || *value > high))
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("“%s” is not a number from 0 to %.0f."),
                        cell, high);
  return TRUE;
}

/* The bell that @row strikes, which is made if it is new. */
static TierceBell *
find_bell (Reader *reader, const TierceRow *row, double pitch_hz, GError **error)
{
  const char *number = tierce_row_get (row, reader->columns.bell);
  const char *name = tierce_table_unguard (tierce_row_get (row, reader->columns.name));
  const double tolerance =
      exp2 ((*number != '\0' ? SAME_NUMBER_TOLERANCE : SAME_PITCH_TOLERANCE) / 12.0);
  TierceBell *bell = NULL;
  gboolean is_number_taken = FALSE;
  double value = 0.0;

  if (*name == '\0' && !tierce_parse_number (number, &value))
    name = tierce_table_unguard (number);
  for (guint i = 0; i < reader->numbers->len && bell == NULL; i++)
    {
      TierceBell *known = tierce_score_bell (reader->score, i);

      if (*number != '\0' && g_ascii_strcasecmp (reader->numbers->pdata[i], number) != 0)
        continue;
      is_number_taken = *number != '\0';
      if (pitch_hz < known->pitch_hz * tolerance && pitch_hz > known->pitch_hz / tolerance)
        bell = known;
    }
  if (bell == NULL)
    {
      if (reader->numbers->len == TIERCE_MAX_BELLS)
        {
          tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("There are more than %d bells."),
                       TIERCE_MAX_BELLS);
          return NULL;
        }
      if (is_number_taken)
        tierce_warn_at (reader->warnings, reader->path, row->line,
                        _ ("Bell %s has another pitch here, so this was read as another bell."),
                        number);
      g_ptr_array_add (reader->numbers, (gpointer) number);
      bell = tierce_score_add_bell (reader->score, pitch_hz);
    }
  if (bell->name == NULL && *name != '\0')
    bell->name = g_strdup (name);
  return bell;
}

static gboolean
read_note (Reader *reader, const TierceRow *row, GError **error)
{
  const Columns *columns = &reader->columns;
  double seconds = 0.0;
  double pitch_hz = 0.0;
  double confidence = 0.0;
  double strength = 0.0;

  if (row->n_cells > columns->count)
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("There are %u cells under %u headings. Put quotes round a cell that holds a comma."),
        row->n_cells, columns->count);
  if (reader->score->notes->len == TIERCE_MAX_NOTES)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("There are more than %u notes."),
                        (guint) TIERCE_MAX_NOTES);
  if (*tierce_row_get (row, columns->onset) == '\0'
      || *tierce_row_get (row, columns->pitch) == '\0')
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("Every note needs a time and a pitch."));
  if (!read_onset (tierce_row_get (row, columns->onset), columns->seconds_per_unit, &seconds, error)
      || !read_pitch (tierce_row_get (row, columns->pitch), columns->has_keys, &pitch_hz, error)
      || !read_level (tierce_row_get (row, columns->confidence), 1.0, &confidence, error)
      || !read_level (tierce_row_get (row, columns->strength), MAX_STRENGTH, &strength, error))
    return FALSE;

  const TierceBell *bell = find_bell (reader, row, pitch_hz, error);

  if (bell == NULL)
    return FALSE;

  TierceNote *note =
      tierce_score_add_note (reader->score, llround (seconds * reader->score->rate), bell->id);

  note->confidence = (float) confidence;
  note->strength = (float) strength;
  return TRUE;
}

static gboolean
read_rows (Reader *reader, const GPtrArray *rows, guint heading_row, GError **error)
{
  const TierceRow *heading = rows->pdata[heading_row];
  const char *onset = tierce_row_get (heading, reader->columns.onset);

  if (says (onset, "beat|tick|sample|frame|bar|min"))
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The column “%s” is not in seconds."), onset);
      tierce_error_name_line (error, reader->path, heading->line);
      return FALSE;
    }
  reader->columns.has_keys = holds_keys (reader, rows, heading_row);
  for (guint i = heading_row + 1; i < rows->len; i++)
    {
      const TierceRow *row = rows->pdata[i];

      /* Files that were joined repeat their headings. */
      if (g_strv_equal ((const char *const *) row->cells, (const char *const *) heading->cells))
        continue;
      if (i == heading_row + 1
          && says (tierce_row_get (row, reader->columns.onset), "^[[(]?(s|sec|seconds)[])]?$"))
        tierce_warn_at (reader->warnings, reader->path, row->line,
                        _ ("This line of units was skipped."));
      else if (!read_note (reader, row, error))
        {
          tierce_error_name_line (error, reader->path, row->line);
          return FALSE;
        }
    }
  return TRUE;
}

gboolean
tierce_notes_read_csv (TierceScore *score, const char *path, GPtrArray *warnings, GError **error)
{
  g_autoptr (GPtrArray) rows = tierce_table_load (path, MIN_COLUMNS, warnings, error);
  g_autoptr (GPtrArray) numbers = g_ptr_array_new ();
  Reader reader = { .score = score, .numbers = numbers, .path = path, .warnings = warnings };

  if (rows == NULL)
    return FALSE;
  for (guint i = 0; i < rows->len; i++)
    if (read_heading (rows->pdata[i], &reader.columns))
      {
        if (i > 0)
          tierce_warn_at (warnings, path, ((const TierceRow *) rows->pdata[0])->line,
                          _ ("What stands above the headings was skipped."));
        return read_rows (&reader, rows, i, error);
      }
  tierce_fail (error, TIERCE_ERROR_INVALID,
               _ ("This is neither a MIDI file nor a table with headings for time and pitch, such "
                  "as onset_s and pitch_hz."));
  tierce_error_name_file (error, path);
  return FALSE;
}
