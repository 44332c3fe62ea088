#include "core/bells/catalogue.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sqlite3.h>
#include <sys/stat.h>

#include "core/base/error.h"
#include "core/base/input.h"

#define APPLICATION_ID 1416782691 /* "Trcc" */
#define FORMAT_VERSION 1
#define BUSY_MILLISECONDS 10000

/* Places in the header of every SQLite file. */
#define HEADER_BYTES 100
#define VERSION_OFFSET 60
#define ID_OFFSET 68

/* A path is ?1 as it would be stored now, or ?2 if it was stored when the catalogue lay elsewhere.
 */
#define HAS_PATH "path IN (?1, ?2)"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)
G_STATIC_ASSERT (sizeof (TierceTone) == 2 * sizeof (guint64));

struct _TierceCatalogue
{
  sqlite3 *database;
  char *path;   /* As the user gave it. */
  char *folder; /* Absolute, with a slash at the end. */
};

const TierceChoice tierce_origins[] = {
  { "transcribed", N_ ("Transcribed") },
  { "imported", N_ ("Imported") },
  { "corrected", N_ ("Corrected") },
  { 0 },
};

static gboolean
fail (TierceCatalogue *self, GError **error)
{
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The catalogue cannot be used: %s."),
               sqlite3_errmsg (self->database));
  tierce_error_name_file (error, self->path);
  return FALSE;
}

static sqlite3_stmt *
prepare (TierceCatalogue *self, const char *sql, GError **error)
{
  sqlite3_stmt *statement = NULL;

  if (sqlite3_prepare_v2 (self->database, sql, -1, &statement, NULL) != SQLITE_OK)
    fail (self, error);
  return statement;
}

/* File names need not be UTF-8, but SQLite's text must. */
static void
bind_file_name (sqlite3_stmt *statement, int index, const char *name)
{
  if (g_utf8_validate (name, -1, NULL))
    sqlite3_bind_text (statement, index, name, -1, SQLITE_TRANSIENT);
  else
    sqlite3_bind_blob64 (statement, index, name, strlen (name), SQLITE_TRANSIENT);
}

/* Binds ?1 and ?2 for HAS_PATH, and any @stamp to ?3 and ?4. */
static sqlite3_stmt *
prepare_for_file (TierceCatalogue *self, const char *sql, const char *path,
                  const TierceStamp *stamp, GError **error)
{
  sqlite3_stmt *statement = prepare (self, sql, error);
  g_autofree char *absolute = tierce_path_resolve (path);
  const gboolean is_inside = g_str_has_prefix (absolute, self->folder);

  if (statement == NULL)
    return NULL;
  bind_file_name (statement, 1, absolute + (is_inside ? strlen (self->folder) : 0));
  bind_file_name (statement, 2, absolute);
  if (stamp != NULL)
    {
      sqlite3_bind_int64 (statement, 3, stamp->n_bytes);
      sqlite3_bind_int64 (statement, 4, stamp->modified_us);
    }
  return statement;
}

static guint32
read_big_endian (const guint8 *bytes)
{
  guint32 value;

  memcpy (&value, bytes, sizeof value);
  return GUINT32_FROM_BE (value);
}

static gboolean
create_table (TierceCatalogue *self, GError **error)
{
  static const char sql[] =
      "BEGIN IMMEDIATE;"
      "PRAGMA application_id = " G_STRINGIFY (APPLICATION_ID) ";"
                          "PRAGMA user_version = " G_STRINGIFY (FORMAT_VERSION) ";"
                                              "CREATE TABLE IF NOT EXISTS recordings (path TEXT "
                                              "NOT NULL UNIQUE, "
                                              "bytes INTEGER, modified_us INTEGER, origin TEXT NOT "
                                              "NULL, "
                                              "notes BLOB NOT NULL);"
                                              "COMMIT";

  return sqlite3_exec (self->database, sql, NULL, NULL, NULL) == SQLITE_OK || fail (self, error);
}

/* Any SQL might make SQLite tidy up another program's database, so this reads the bare header. It
 * does so through SQLite's descriptor, since closing one of our own would drop SQLite's locks. */
static gboolean
check_header (TierceCatalogue *self, gboolean create, GError **error)
{
  guint8 header[HEADER_BYTES] = { 0 };
  sqlite3_file *file = NULL;
  sqlite3_int64 n_bytes = -1;

  sqlite3_file_control (self->database, "main", SQLITE_FCNTL_FILE_POINTER, &file);
  if (file != NULL && file->pMethods != NULL)
    {
      file->pMethods->xFileSize (file, &n_bytes);
      file->pMethods->xRead (file, header, sizeof header, 0);
    }
  if (n_bytes == 0 && create)
    return create_table (self, error);

  const guint version = read_big_endian (header + VERSION_OFFSET);

  if (read_big_endian (header + ID_OFFSET) != APPLICATION_ID || version == 0)
    tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This is not a Tierce melody catalogue."));
  else if (version > FORMAT_VERSION)
    tierce_fail (error, TIERCE_ERROR_TOO_NEW,
                 _ ("A newer Tierce wrote this catalogue, in format version %u. This one reads up "
                    "to version %d. Update Tierce to open it."),
                 version, FORMAT_VERSION);
  else
    return TRUE;
  tierce_error_name_file (error, self->path);
  return FALSE;
}

static gboolean
prepare_place (const char *path, gboolean create, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  struct stat status;

  if (stat (path, &status) != 0)
    return create ? g_mkdir_with_parents (folder, 0777) == 0
                        || tierce_fail_to_write (error, path, errno)
                  : tierce_fail_to_read (error, path, errno);
  if (S_ISREG (status.st_mode))
    return TRUE;
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This is not an ordinary file."));
  tierce_error_name_file (error, path);
  return FALSE;
}

TierceCatalogue *
tierce_catalogue_open (const char *path, gboolean create, GError **error)
{
  if (!prepare_place (path, create, error))
    return NULL;

  g_autoptr (TierceCatalogue) self = g_new0 (TierceCatalogue, 1);
  /* Being absolute, it cannot be taken for ":memory:" or a URI. */
  g_autofree char *absolute = tierce_path_resolve (path);
  const int flags = SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0);

  self->path = g_strdup (path);
  self->folder = g_strndup (absolute, strrchr (absolute, '/') + 1 - absolute);
  if (sqlite3_open_v2 (absolute, &self->database, flags, NULL) != SQLITE_OK)
    {
      const int cause = sqlite3_system_errno (self->database);

      if (g_file_test (path, G_FILE_TEST_EXISTS))
        tierce_fail_to_read (error, path, cause);
      else
        tierce_fail_to_write (error, path, create && cause == ENOENT ? EACCES : cause);
      return NULL;
    }
  sqlite3_busy_timeout (self->database, BUSY_MILLISECONDS);
  sqlite3_db_config (self->database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
  sqlite3_db_config (self->database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
  sqlite3_db_config (self->database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
  return check_header (self, create, error) ? g_steal_pointer (&self) : NULL;
}

void
tierce_catalogue_free (TierceCatalogue *self)
{
  sqlite3_close (self->database);
  g_free (self->path);
  g_free (self->folder);
  g_free (self);
}

/* To or from the file's byte order, which is little-endian. */
static void
swap_tones (GArray *tones)
{
  for (gsize i = 0; i < tones->len * sizeof (TierceTone); i += sizeof (guint64))
    {
      guint64 bits;

      memcpy (&bits, tones->data + i, sizeof bits);
      bits = GUINT64_TO_LE (bits);
      memcpy (tones->data + i, &bits, sizeof bits);
    }
}

gboolean
tierce_catalogue_store (TierceCatalogue *self, const char *path, const TierceScore *score,
                        TierceOrigin origin, const TierceStamp *stamp, GError **error)
{
  g_autoptr (GArray) tones = tierce_score_dup_tones (score);
  g_autoptr (sqlite3_stmt) statement = prepare_for_file (
      self,
      "INSERT INTO recordings (path, bytes, modified_us, origin, notes) "
      "VALUES (coalesce((SELECT path FROM recordings WHERE " HAS_PATH "), ?1), ?3, ?4, ?5, ?6) "
      "ON CONFLICT (path) DO UPDATE SET bytes = ?3, modified_us = ?4, origin = ?5, notes = ?6 "
      "WHERE origin != 'corrected' OR ?5 = 'corrected'",
      path, stamp, error);

  if (statement == NULL)
    return FALSE;
  swap_tones (tones);
  sqlite3_bind_text (statement, 5, tierce_origins[origin].name, -1, SQLITE_STATIC);
  sqlite3_bind_blob64 (statement, 6, tones->len > 0 ? tones->data : "",
                       tones->len * sizeof (TierceTone), SQLITE_STATIC);
  return sqlite3_step (statement) == SQLITE_DONE || fail (self, error);
}

gboolean
tierce_catalogue_is_current (TierceCatalogue *self, const char *path, const TierceStamp *stamp)
{
  g_autoptr (sqlite3_stmt) statement =
      prepare_for_file (self,
                        "SELECT 1 FROM recordings WHERE " HAS_PATH " AND "
                        "(origin = 'corrected' OR (bytes = ?3 AND modified_us = ?4))",
                        path, stamp, NULL);

  return statement != NULL && sqlite3_step (statement) == SQLITE_ROW;
}

gboolean
tierce_catalogue_remove (TierceCatalogue *self, const char *path, GError **error)
{
  g_autoptr (sqlite3_stmt) statement =
      prepare_for_file (self, "DELETE FROM recordings WHERE " HAS_PATH, path, NULL, error);

  if (statement == NULL)
    return FALSE;
  if (sqlite3_step (statement) != SQLITE_DONE)
    return fail (self, error);
  if (sqlite3_changes (self->database) > 0)
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _ ("It is not in the catalogue."));
  tierce_error_name_file (error, path);
  return FALSE;
}

static void
entry_clear (gpointer data)
{
  g_free (((TierceEntry *) data)->path);
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  const TierceEntry *first = a;
  const TierceEntry *second = b;
  const int order = tierce_match_compare (&first->match, &second->match);

  return order != 0 ? order : strcmp (first->path, second->path);
}

/* Returns: NULL unless the blob in @column holds notes as we write them. */
static GArray *
read_melody (sqlite3_stmt *row, int column)
{
  const void *blob = sqlite3_column_blob (row, column);
  const gsize n_bytes = (gsize) sqlite3_column_bytes (row, column);
  g_autoptr (GArray) tones = g_array_new (FALSE, FALSE, sizeof (TierceTone));

  if (n_bytes % sizeof (TierceTone) != 0)
    return NULL;
  swap_tones (g_array_append_vals (tones, blob, n_bytes / sizeof (TierceTone)));

  const TierceTone *all = (const TierceTone *) tones->data;

  for (guint i = 0; i < tones->len; i++)
    if (!(all[i].seconds >= (i > 0 ? all[i - 1].seconds : 0.0) && all[i].seconds <= G_MAXINT
          && all[i].pitch_hz >= 1.0 && all[i].pitch_hz <= G_MAXINT))
      return NULL;
  return tierce_melody_new (all, tones->len);
}

/* Adds the entry of @row to @entries, if it matches @query or that is NULL. */
static gboolean
read_entry (TierceCatalogue *self, sqlite3_stmt *row, const TierceQuery *query, GArray *entries,
            GError **error)
{
  const char *path = (const char *) sqlite3_column_text (row, 0);
  const int origin =
      tierce_choice_find (tierce_origins, (const char *) sqlite3_column_text (row, 1));
  g_autoptr (GArray) melody = query != NULL ? read_melody (row, 3) : NULL;
  TierceEntry entry = { NULL, origin, sqlite3_column_int (row, 2) / sizeof (TierceTone) };

  if (path == NULL || origin < 0 || (query != NULL && melody == NULL))
    {
      g_autofree char *name = g_filename_display_name (path != NULL ? path : "");

      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("The entry for %s is damaged. Remove it, and add it again."), name);
      tierce_error_name_file (error, self->path);
      return FALSE;
    }
  if (query == NULL || tierce_melody_match (melody, query, &entry.match))
    {
      entry.path = g_strconcat (g_path_is_absolute (path) ? "" : self->folder, path, NULL);
      g_array_append_val (entries, entry);
    }
  return TRUE;
}

static GArray *
read_entries (TierceCatalogue *self, const char *sql, const TierceQuery *query,
              const TierceProgress *progress, GError **error)
{
  g_autoptr (sqlite3_stmt) row = prepare (self, sql, error);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (TierceEntry));
  int status;

  if (row == NULL)
    return NULL;
  g_array_set_clear_func (entries, entry_clear);
  while ((status = sqlite3_step (row)) == SQLITE_ROW)
    if (!tierce_progress_step (progress, 0.0, error)
        || !read_entry (self, row, query, entries, error))
      return NULL;
  if (status != SQLITE_DONE)
    {
      fail (self, error);
      return NULL;
    }
  g_array_sort (entries, compare_entries);
  return g_steal_pointer (&entries);
}

GArray *
tierce_catalogue_list (TierceCatalogue *self, GError **error)
{
  return read_entries (self, "SELECT path, origin, length(notes) FROM recordings", NULL, NULL,
                       error);
}

GArray *
tierce_catalogue_search (TierceCatalogue *self, const TierceQuery *query, guint max_hits,
                         const TierceProgress *progress, GError **error)
{
  GArray *hits = read_entries (self, "SELECT path, origin, length(notes), notes FROM recordings",
                               query, progress, error);

  return hits != NULL ? g_array_set_size (hits, MIN (hits->len, max_hits)) : NULL;
}
