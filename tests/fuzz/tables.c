/* What people type: tables, and the words in cells and entries. */
#include <math.h>

#include "core/bells/melody.h"
#include "core/bells/notes-file.h"
#include "core/compare/settings.h"
#include "core/formats/table.h"
#include "core/organ/stop-list.h"
#include "core/organ/stop-names.h"
#include "core/separate/marks-file.h"
#include "core/separate/paint.h"
#include "tests/fuzz/fuzz.h"

#define RATE 1000
#define MARKED_SECONDS 100

void
fuzz_table (GBytes *bytes, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) rows = tierce_table_load (path, 3, NULL, &error);
  guint line = 0;

  if (!fuzz_succeeded (rows, error))
    return;
  for (guint i = 0; i < rows->len; i++)
    {
      const TierceRow *row = rows->pdata[i];

      g_assert_cmpuint (row->line, >, line);
      g_assert_cmpuint (row->n_cells, >, 0);
      for (guint column = 0; column < row->n_cells; column++)
        g_assert_true (g_utf8_validate (row->cells[column], -1, NULL));
      line = row->line;
    }
}

static const TierceRecording *
get_silence (void)
{
  static const float second[RATE];
  static TierceRecording *silence;

  if (silence == NULL)
    silence = tierce_recording_new (RATE, 1);
  while (tierce_recording_get_seconds (silence) < MARKED_SECONDS)
    g_assert_true (tierce_recording_append (silence, second, RATE, NULL));
  return silence;
}

/* Marks that were read come back the same from the file that is written of them. */
void
fuzz_marks (GBytes *bytes, const char *path)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceMarks) marks = tierce_marks_load_labels (path, get_silence (), warnings, &error);

  if (!fuzz_succeeded (marks, error))
    return;

  g_autoptr (GBytes) written = tierce_marks_encode_labels (marks, RATE);

  fuzz_rewrite (written);

  g_autoptr (TierceMarks) again = tierce_marks_load_labels (path, get_silence (), NULL, &error);

  g_assert_no_error (error);
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      const TierceSource *source = tierce_marks_get (marks, i);

      g_assert_true (tierce_spans_get_count (source->spans) == 0
                     || tierce_marks_find_name (again, source->name) >= 0);
    }
}

/* Paint that was read can be read again from the file that is written of it. */
void
fuzz_paint (GBytes *bytes, const char *path)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceMarks) marks =
      tierce_marks_load_paint (path, NULL, get_silence (), warnings, &error);

  if (!fuzz_succeeded (marks, error) || tierce_marks_count_paint (marks) == 0)
    return;

  g_autoptr (GBytes) written = tierce_marks_encode_paint (marks, RATE);

  fuzz_rewrite (written);

  g_autoptr (TierceMarks) again =
      tierce_marks_load_paint (path, marks, get_silence (), NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (tierce_marks_get_n_sources (again), ==, tierce_marks_get_n_sources (marks));
}

void
fuzz_notes (GBytes *bytes, const char *path)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceScore) score = tierce_notes_load (path, 44100, warnings, &error);

  if (!fuzz_succeeded (score, error))
    return;

  g_autoptr (GBytes) written = tierce_notes_encode (score, TIERCE_NOTES_CSV, NULL);

  g_bytes_unref (tierce_notes_encode (score, TIERCE_NOTES_LABELS, NULL));
  fuzz_rewrite (written);

  g_autoptr (TierceScore) again = tierce_notes_load (path, 44100, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (again->notes->len, ==, score->notes->len);
}

/* Scales are looked for on the disk, and a made-up path must not lead out of the input's folder. */
static gboolean
leaves_its_folder (const char *path)
{
  g_autoptr (GPtrArray) rows = tierce_table_load (path, 2, NULL, NULL);

  for (guint i = 0; rows != NULL && i < rows->len; i++)
    for (char **cell = ((TierceRow *) rows->pdata[i])->cells; *cell != NULL; cell++)
      if (**cell == '/' || strstr (*cell, "../") != NULL || strstr (*cell, "..\\") != NULL)
        return TRUE;
  return FALSE;
}

void
fuzz_stop_list (GBytes *bytes, const char *path)
{
  if (leaves_its_folder (path))
    return;

  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceStopList) list = tierce_stop_list_load (path, warnings, &error);

  if (!fuzz_succeeded (list, error))
    return;
  g_assert_cmpuint (list->scales->len, ==, tierce_organ_get_n_stops (list->organ));
  for (guint i = 0; i < list->scales->len; i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (list->organ, i);

      g_assert_true (stop->first_key >= 0 && stop->first_key <= stop->last_key);
      g_assert_true (stop->last_key < TIERCE_N_KEYS && stop->feet <= TIERCE_MAX_FEET);
    }
}

/* Tunes to search for, pitches, ranges, ranks, keys, feet, times, and names of stops and files. */
void
fuzz_words (GBytes *bytes, const char *path)
{
  g_autofree char *raw = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  g_autofree char *text = tierce_clean_name (raw != NULL ? raw : "");
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *file_name = tierce_make_file_name (text, "wav", taken);
  g_autofree char *size = NULL;
  g_autoptr (GError) error = NULL;
  TierceQuery query;
  TierceHints hints = { 0 };
  TierceSweep sweep;
  double value = 0.0;
  int key = 0;

  if (fuzz_succeeded (tierce_query_parse (&query, raw != NULL ? raw : "", &error) ? &query : NULL,
                      error))
    for (guint i = 0; i < query.n_keys; i++)
      g_assert_cmpuint (query.keys[i], <=, TIERCE_MAX_KEY);
  g_assert_true (!tierce_parse_pitch (text, &value) || value >= 0.0);
  g_assert_true (!tierce_parse_time (text, &value) || isfinite (value));
  g_assert_true (!tierce_parse_feet (text, &value) || (value >= 0.0 && value <= TIERCE_MAX_FEET));
  g_assert_true (!tierce_parse_key (text, &key) || (key >= 0 && key < TIERCE_N_KEYS));
  g_assert_true (!tierce_hints_parse_range (&hints, text, NULL) || hints.highest_key == 0
                 || hints.lowest_key <= hints.highest_key);
  g_assert_true (!tierce_sweep_parse (&sweep, text, 500, TRUE, NULL)
                 || (sweep.count > 0 && sweep.count <= TIERCE_MAX_SWEEP));
  g_free (tierce_split_stop_name (text, &size, &value));
  tierce_guess_family (text, value);
  g_assert_true (*file_name != '.' && strchr (file_name, '/') == NULL && strlen (file_name) < 256);
}
