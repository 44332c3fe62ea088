#include "core/organ/stop-list.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/table.h"
#include "core/organ/stop-names.h"

#define MIN_COLUMNS 2

/* The widest compasses in common use. */
#define FIRST_KEY 36
#define LAST_MANUAL_KEY 96
#define LAST_PEDAL_KEY 67

/* A heading belongs to the first that it matches: "file name" and "stop type" are not the name. */
typedef enum
{
  SCALE,
  FIRST,
  LAST,
  COMPASS,
  FEET,
  DIVISION,
  FAMILY,
  NAME,
  N_FIELDS
} Field;

static const char *const headings[N_FIELDS] = {
  [SCALE] = "file|path|scale|recording|audio|datei|fichier|bestand",
  [FIRST] = "first|\\blow|bottom|\\bfrom|start|\\bmin",
  [LAST] = "last|high|\\btop|^to\\b|\\bend|\\bmax",
  [COMPASS] = "compass|range|umfang|omvang",
  [FEET] = "feet|foot|\\bft\\b|pitch|length|fuss|pieds|voet",
  [DIVISION] = "division|manual|keyboard|department|werk|clavier",
  [FAMILY] = "famil|type|class|kind",
  [NAME] = "^(?!.*\\b(no|nr|number|id)\\b).*(stop|name|naam|register|\\bjeu|\\bnom\\b)",
};

typedef struct
{
  const char *path;
  GPtrArray *warnings;
  const TierceRow *heading;
  int columns[N_FIELDS];
  const char *division; /* That of the row above. */
  TierceStopList *list;
} Reader;

static gboolean
says (const char *text, const char *pattern)
{
  g_autofree char *plain = g_strdelimit (g_str_to_ascii (text, "C"), "_", ' ');

  return g_regex_match_simple (pattern, plain, G_REGEX_CASELESS, 0);
}

static gboolean
read_heading (Reader *reader, const TierceRow *row)
{
  guint n_known = 0;

  reader->heading = row;
  for (Field field = 0; field < N_FIELDS; field++)
    reader->columns[field] = -1;
  for (guint column = 0; column < row->n_cells; column++)
    {
      Field field = 0;

      while (field < N_FIELDS && !says (row->cells[column], headings[field]))
        field++;
      if (field < N_FIELDS && reader->columns[field] < 0)
        {
          reader->columns[field] = (int) column;
          n_known++;
        }
    }
  return reader->columns[NAME] >= 0 && n_known >= MIN_COLUMNS;
}

/* A misspelt heading would otherwise turn into a default, unseen. */
static void
warn_of_unused_columns (const Reader *reader)
{
  for (guint column = 0; column < reader->heading->n_cells; column++)
    {
      gboolean is_used = *reader->heading->cells[column] == '\0';

      for (Field field = 0; field < N_FIELDS; field++)
        is_used |= reader->columns[field] == (int) column;
      if (!is_used)
        tierce_warn_at (reader->warnings, reader->path, reader->heading->line,
                        _ ("The column “%s” was not used."), reader->heading->cells[column]);
    }
}

static const char *
get_cell (const Reader *reader, const TierceRow *row, Field field)
{
  return tierce_table_unguard (tierce_row_get (row, reader->columns[field]));
}

static gboolean
read_key (const char *cell, int *key, GError **error)
{
  return *cell == '\0' || tierce_parse_key (cell, key)
         || tierce_fail (error, TIERCE_ERROR_INVALID,
                         _ ("“%s” is not a key. Write a MIDI number or a note, as in 36 or C2."),
                         cell);
}

static gboolean
read_compass (const Reader *reader, const TierceRow *row, TierceStop *stop, GError **error)
{
  const char *compass = get_cell (reader, row, COMPASS);
  g_auto (GStrv) ends = g_regex_split_simple ("-|–|\\.\\.| to ", compass, 0, 0);

  stop->first_key = FIRST_KEY;
  stop->last_key = says (stop->division, "^ped") ? LAST_PEDAL_KEY : LAST_MANUAL_KEY;
  if (*compass != '\0'
      && (g_strv_length (ends) != 2 || !tierce_parse_key (ends[0], &stop->first_key)
          || !tierce_parse_key (ends[1], &stop->last_key)))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” is not a compass. Write two keys, as in C2-G6."), compass);
  return read_key (get_cell (reader, row, FIRST), &stop->first_key, error)
         && read_key (get_cell (reader, row, LAST), &stop->last_key, error);
}

static gboolean
read_feet (const char *cell, TierceStop *stop, GError **error)
{
  g_free (tierce_split_stop_name (stop->name, NULL, &stop->feet));
  return *cell == '\0' || tierce_parse_feet (cell, &stop->feet)
         || tierce_fail (error, TIERCE_ERROR_INVALID,
                         _ ("“%s” is not a length in feet, up to %g. Write it as in 8 or 2 2/3, or "
                            "write 0 for a mixture."),
                         cell, TIERCE_MAX_FEET);
}

static gboolean
read_family (const char *cell, TierceStop *stop, GError **error)
{
  g_autofree char *names = tierce_choice_list (tierce_families);

  stop->family = tierce_guess_family (*cell != '\0' ? cell : stop->name, stop->feet);
  if (*cell == '\0' || stop->family != TIERCE_FAMILY_PRINCIPAL || says (cell, "^(prin|diap)"))
    return TRUE;
  return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("“%s” is not a family. Choose from: %s."),
                      cell, names);
}

static char *
fold_file_name (const char *name)
{
  g_autofree char *text = g_filename_display_name (name);
  g_autofree char *clean = tierce_clean_name (text);

  return g_utf8_casefold (clean, -1);
}

/* The entry of @folder called @name, or else one that differs only as Windows and macOS allow. */
static char *
find_entry (const char *folder, const char *name)
{
  g_autofree char *exact = g_build_filename (folder, name, NULL);
  g_autofree char *wanted = fold_file_name (name);
  g_autoptr (GDir) listing =
      g_file_test (exact, G_FILE_TEST_EXISTS) ? NULL : g_dir_open (folder, 0, NULL);

  for (const char *entry; listing != NULL && (entry = g_dir_read_name (listing)) != NULL;)
    {
      g_autofree char *folded = fold_file_name (entry);

      if (g_str_equal (folded, wanted))
        return g_build_filename (folder, entry, NULL);
    }
  return g_steal_pointer (&exact);
}

static char *
find_scale (const char *list_path, const char *cell)
{
  g_auto (GStrv) names = g_strsplit_set (cell, "/\\", -1);
  char *path = *cell == '/' ? g_strdup ("/") : g_path_get_dirname (list_path);

  for (char **name = names; *name != NULL; name++)
    {
      g_autofree char *folder = path;

      path = find_entry (folder, *name);
    }
  return path;
}

static gboolean
read_stop (Reader *reader, const TierceRow *row, GError **error)
{
  TierceStopList *list = reader->list;
  const guint index = list->scales->len;
  const char *scale = get_cell (reader, row, SCALE);
  const char *division = get_cell (reader, row, DIVISION);
  TierceStop stop = { get_cell (reader, row, NAME),
                      *division != '\0' ? division : reader->division };

  if (row->n_cells > reader->heading->n_cells)
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("There are %u cells under %u headings. Put quotes round a cell that holds a comma."),
        row->n_cells, reader->heading->n_cells);
  if (!read_feet (get_cell (reader, row, FEET), &stop, error)
      || !read_family (get_cell (reader, row, FAMILY), &stop, error)
      || !read_compass (reader, row, &stop, error)
      || !tierce_organ_set_stop (list->organ, index, &stop, error))
    return FALSE;
  reader->division = stop.division;
  list->lines[index] = row->line;
  g_ptr_array_add (list->scales, *scale != '\0' ? find_scale (reader->path, scale) : NULL);
  return TRUE;
}

static char *
name_organ (const char *path)
{
  g_autofree char *stem = tierce_path_get_stem (path);
  g_autofree char *whole = g_canonicalize_filename (path, NULL);
  g_autofree char *folder = g_path_get_dirname (whole);

  return g_filename_display_basename (g_ascii_strcasecmp (stem, "stops") == 0 ? folder : stem);
}

/* Lists that were joined repeat their headings. */
static gboolean
is_heading (const Reader *reader, const TierceRow *row)
{
  return g_strv_equal ((const char *const *) row->cells,
                       (const char *const *) reader->heading->cells);
}

static gboolean
read_rows (Reader *reader, const GPtrArray *rows, guint first, GError **error)
{
  for (guint i = first; i < rows->len; i++)
    {
      const TierceRow *row = rows->pdata[i];

      if (!is_heading (reader, row) && !read_stop (reader, row, error))
        {
          tierce_error_name_line (error, reader->path, row->line);
          return FALSE;
        }
    }
  return TRUE;
}

TierceStopList *
tierce_stop_list_load (const char *path, GPtrArray *warnings, GError **error)
{
  g_autoptr (GPtrArray) rows = tierce_table_load (path, MIN_COLUMNS, warnings, error);
  g_autofree char *name = name_organ (path);
  g_autoptr (TierceStopList) list = g_new0 (TierceStopList, 1);
  Reader reader = { .path = path, .warnings = warnings, .list = list };
  guint at = 0;

  list->organ = tierce_organ_new (name);
  list->scales = g_ptr_array_new_with_free_func (g_free);
  if (rows == NULL)
    return NULL;
  while (at < rows->len && !read_heading (&reader, rows->pdata[at]))
    at++;
  if (at + 1 >= rows->len)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("This is not a list of stops. It needs a line of headings, such as "
                      "“stop,division,feet,first_note,last_note,file”, and a line for each stop."));
      tierce_error_name_file (error, path);
      return NULL;
    }
  if (at > 0)
    tierce_warn_at (warnings, path, ((const TierceRow *) rows->pdata[0])->line,
                    _ ("What stands above the headings was skipped."));
  warn_of_unused_columns (&reader);
  /* Not translated, since it goes into files that must not depend on the language. */
  reader.division = reader.columns[DIVISION] < 0 ? "Great" : "";
  return read_rows (&reader, rows, at + 1, error) ? g_steal_pointer (&list) : NULL;
}

void
tierce_stop_list_free (TierceStopList *self)
{
  tierce_organ_unref (self->organ);
  g_ptr_array_unref (self->scales);
  g_free (self);
}
