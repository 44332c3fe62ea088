#include "core/formats/container.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "config.h"
#include "core/base/error.h"
#include "core/base/input.h"
#include "core/formats/npy.h"

#define MANIFEST "manifest.json"
#define MAX_UNPACKED_BYTES ((gsize) 2 << 30)
#define MAX_MANIFEST_BYTES ((gsize) 64 << 20)
#define MAX_MANIFEST_DEPTH 32
#define MAX_ENTRIES 10000
#define MAX_POSITION ((gint64) 1 << 48)
#define READ_BYTES 65536

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Archive, archive_free)

struct _TierceContainer
{
  char *path;
  JsonObject *manifest;
  GTree *entries; /* File name to GBytes. */
  char *damage;
  JsonObject *empty_object;
};

TierceContainer *
tierce_container_new (const TierceFormat *format)
{
  TierceContainer *self = g_new0 (TierceContainer, 1);

  self->manifest = json_object_new ();
  self->entries =
      g_tree_new_full (tierce_compare_texts, NULL, g_free, (GDestroyNotify) g_bytes_unref);
  self->empty_object = json_object_new ();
  json_object_set_string_member (self->manifest, "format", format->name);
  json_object_set_int_member (self->manifest, "version", format->version);
  json_object_set_string_member (self->manifest, "written_by", "Tierce " TIERCE_VERSION);
  return self;
}

void
tierce_container_free (TierceContainer *self)
{
  json_object_unref (self->manifest);
  json_object_unref (self->empty_object);
  g_tree_unref (self->entries);
  g_free (self->damage);
  g_free (self->path);
  g_free (self);
}

JsonObject *
tierce_container_get_manifest (const TierceContainer *self)
{
  return self->manifest;
}

void
tierce_container_add_matrix (TierceContainer *self, const char *name, const TierceMatrix *matrix)
{
  g_tree_insert (self->entries, g_strconcat (name, ".npy", NULL), tierce_npy_encode (matrix));
}

JsonObject *
tierce_json_add_object (JsonObject *parent, const char *key)
{
  JsonObject *child = json_object_new ();

  json_object_set_object_member (parent, key, child);
  return child;
}

JsonArray *
tierce_json_add_array (JsonObject *parent, const char *key)
{
  JsonArray *child = json_array_new ();

  json_object_set_array_member (parent, key, child);
  return child;
}

JsonObject *
tierce_json_append_object (JsonArray *parent)
{
  JsonObject *child = json_object_new ();

  json_array_add_object_element (parent, child);
  return child;
}

void
tierce_json_set_span (JsonObject *object, TierceSpan span)
{
  json_object_set_int_member (object, "start", span.start);
  json_object_set_int_member (object, "end", span.end);
}

static la_ssize_t
append_to_string (Archive *archive, void *string, const void *data, size_t n_bytes)
{
  g_string_append_len (string, data, (gssize) n_bytes);
  return (la_ssize_t) n_bytes;
}

static gboolean
write_entry (gpointer name, gpointer bytes, gpointer archive)
{
  struct archive_entry *entry = archive_entry_new ();
  const gsize size = g_bytes_get_size (bytes);

  archive_entry_set_pathname (entry, name);
  archive_entry_set_mode (entry, AE_IFREG | 0644);
  archive_entry_set_size (entry, (la_int64_t) size);
  /* Writing to memory fails only for want of it, which GLib treats as fatal everywhere. */
  if (archive_write_header (archive, entry) != ARCHIVE_OK
      || archive_write_data (archive, g_bytes_get_data (bytes, NULL), size) != (la_ssize_t) size)
    g_error ("Cannot pack %s: %s", (const char *) name, archive_error_string (archive));
  archive_entry_free (entry);
  return FALSE;
}

GBytes *
tierce_container_encode (const TierceContainer *self)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), self->manifest);
  char *text = json_to_string (root, TRUE);
  g_autoptr (GBytes) manifest = g_bytes_new_take (text, strlen (text));
  g_autoptr (Archive) archive = archive_write_new ();
  GString *file = g_string_new (NULL);

  archive_write_set_format_zip (archive);
  /* Floats hardly deflate, and trying would make saving slow. */
  archive_write_zip_set_compression_store (archive);
  archive_write_set_bytes_per_block (archive, 0);
  archive_write_open (archive, file, NULL, append_to_string, NULL);
  write_entry (MANIFEST, manifest, archive);
  g_tree_foreach (self->entries, write_entry, archive);
  archive_write_close (archive);
  return g_string_free_to_bytes (file);
}

gboolean
tierce_container_sniff (const char *path)
{
  gint64 n_bytes = 0;
  const int fd = tierce_input_open (path, &n_bytes, NULL);
  char magic[4] = { 0 };

  if (fd < 0)
    return FALSE;
  tierce_input_read_at (fd, magic, sizeof magic, 0);
  close (fd);
  return memcmp (magic, "PK\3\4", sizeof magic) == 0;
}

/* NULL if the entry is damaged, or larger than what is left of @budget_bytes. */
static GBytes *
read_entry (Archive *archive, gsize *budget_bytes)
{
  g_autoptr (GString) data = g_string_new (NULL);
  g_autofree char *block = g_malloc (READ_BYTES);
  la_ssize_t count;

  while ((count = archive_read_data (archive, block, READ_BYTES)) > 0
         && (gsize) count <= *budget_bytes)
    {
      g_string_append_len (data, block, count);
      *budget_bytes -= (gsize) count;
    }
  return count == 0 ? g_string_free_to_bytes (g_steal_pointer (&data)) : NULL;
}

static gboolean
unpack (TierceContainer *self, int fd)
{
  g_autoptr (Archive) archive = archive_read_new ();
  gsize budget_bytes = MAX_UNPACKED_BYTES;
  struct archive_entry *entry;

  archive_read_support_format_zip_seekable (archive);
  if (archive_read_open_fd (archive, fd, READ_BYTES) != ARCHIVE_OK)
    return FALSE;
  for (guint i = 0; i < MAX_ENTRIES; i++)
    {
      const int status = archive_read_next_header (archive, &entry);

      if (status != ARCHIVE_OK || archive_entry_pathname (entry) == NULL)
        return status == ARCHIVE_EOF;

      GBytes *bytes = read_entry (archive, &budget_bytes);

      if (bytes == NULL)
        return FALSE;
      g_tree_insert (self->entries, g_strdup (archive_entry_pathname (entry)), bytes);
    }
  return FALSE;
}

/* json-glib recurses once for each level, with no limit. */
static gboolean
is_shallow (const char *text, gsize length)
{
  gboolean in_string = FALSE;
  int depth = 0;

  for (gsize i = 0; i < length && depth >= 0 && depth <= MAX_MANIFEST_DEPTH; i++)
    if (in_string && text[i] == '\\')
      i++;
    else if (text[i] == '"')
      in_string = !in_string;
    else if (!in_string && (text[i] == '\'' || text[i] == '/' || text[i] == '#'))
      return FALSE; /* The parser's extensions, which could hide brackets from this count. */
    else if (!in_string)
      depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
  return depth == 0;
}

static gboolean
parse_manifest (TierceContainer *self, GBytes *bytes)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  gsize length = 0;
  const char *text = g_bytes_get_data (bytes, &length);

  if (length == 0 || length > MAX_MANIFEST_BYTES || !is_shallow (text, length)
      || !json_parser_load_from_data (parser, text, (gssize) length, NULL))
    return FALSE;

  JsonNode *root = json_parser_get_root (parser);

  if (root == NULL || !JSON_NODE_HOLDS_OBJECT (root))
    return FALSE;
  json_object_unref (self->manifest);
  self->manifest = json_node_dup_object (root);
  return TRUE;
}

static gboolean
read_container (TierceContainer *self, int fd, const TierceFormat *format, GError **error)
{
  if (!tierce_container_sniff (self->path))
    return tierce_fail (error, TIERCE_ERROR_INVALID, "%s", _ (format->mismatch));
  if (!unpack (self, fd))
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged or cut short."));

  GBytes *manifest = g_tree_lookup (self->entries, MANIFEST);

  if (manifest != NULL && !parse_manifest (self, manifest))
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged at “%s”."), MANIFEST);
  if (manifest == NULL
      || !g_str_equal (tierce_container_read_string (self, self->manifest, "format"), format->name))
    return tierce_fail (error, TIERCE_ERROR_INVALID, "%s", _ (format->mismatch));

  const int version =
      (int) tierce_container_read_int (self, self->manifest, "version", 1, G_MAXINT);

  if (version > format->version)
    return tierce_fail (error, TIERCE_ERROR_TOO_NEW,
                        _ ("A newer Tierce wrote this file, in format version %d. This one reads "
                           "up to version %d. Update Tierce to open it."),
                        version, format->version);
  return TRUE;
}

TierceContainer *
tierce_container_load (const char *path, const TierceFormat *format, GError **error)
{
  gint64 n_bytes = 0;
  const int fd = tierce_input_open (path, &n_bytes, error);

  if (fd < 0)
    return NULL;

  TierceContainer *self = tierce_container_new (format);

  self->path = g_strdup (path);
  if (!read_container (self, fd, format, error))
    {
      tierce_error_name_file (error, path);
      g_clear_pointer (&self, tierce_container_free);
    }
  close (fd);
  return self;
}

void
tierce_container_reject (TierceContainer *self, const char *what)
{
  if (self->damage == NULL)
    self->damage = g_strdup (what);
}

gboolean
tierce_container_check (const TierceContainer *self, GError **error)
{
  if (self->damage == NULL)
    return TRUE;
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged at “%s”."), self->damage);
  tierce_error_name_file (error, self->path);
  return FALSE;
}

JsonObject *
tierce_container_read_object (TierceContainer *self, JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);

  if (node != NULL && JSON_NODE_HOLDS_OBJECT (node))
    return json_node_get_object (node);
  tierce_container_reject (self, key);
  return self->empty_object;
}

GPtrArray *
tierce_container_read_objects (TierceContainer *self, JsonObject *object, const char *key,
                               guint max_length)
{
  JsonNode *node = json_object_get_member (object, key);
  JsonArray *array =
      node != NULL && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
  GPtrArray *objects = g_ptr_array_new ();

  for (guint i = 0; array != NULL && i < MIN (json_array_get_length (array), max_length); i++)
    if (JSON_NODE_HOLDS_OBJECT (json_array_get_element (array, i)))
      g_ptr_array_add (objects, json_array_get_object_element (array, i));
  if (array == NULL || objects->len != json_array_get_length (array))
    tierce_container_reject (self, key);
  return objects;
}

static JsonNode *
find_value (JsonObject *object, const char *key, GType type)
{
  JsonNode *node = json_object_get_member (object, key);

  return node != NULL && json_node_get_value_type (node) == type ? node : NULL;
}

gint64
tierce_container_read_int (TierceContainer *self, JsonObject *object, const char *key, gint64 low,
                           gint64 high)
{
  JsonNode *node = find_value (object, key, G_TYPE_INT64);

  if (node != NULL && json_node_get_int (node) >= low && json_node_get_int (node) <= high)
    return json_node_get_int (node);
  tierce_container_reject (self, key);
  return low;
}

double
tierce_container_read_double (TierceContainer *self, JsonObject *object, const char *key,
                              double low, double high)
{
  JsonNode *node = find_value (object, key, G_TYPE_DOUBLE);

  if (node == NULL)
    node = find_value (object, key, G_TYPE_INT64);
  if (node != NULL && json_node_get_double (node) >= low && json_node_get_double (node) <= high)
    return json_node_get_double (node);
  tierce_container_reject (self, key);
  return low;
}

gboolean
tierce_container_read_boolean (TierceContainer *self, JsonObject *object, const char *key)
{
  JsonNode *node = find_value (object, key, G_TYPE_BOOLEAN);

  if (node != NULL)
    return json_node_get_boolean (node);
  tierce_container_reject (self, key);
  return FALSE;
}

const char *
tierce_container_read_string (TierceContainer *self, JsonObject *object, const char *key)
{
  JsonNode *node = find_value (object, key, G_TYPE_STRING);

  if (node != NULL && g_utf8_validate (json_node_get_string (node), -1, NULL))
    return json_node_get_string (node);
  tierce_container_reject (self, key);
  return "";
}

TierceSpan
tierce_container_read_span (TierceContainer *self, JsonObject *object)
{
  const gint64 start = tierce_container_read_int (self, object, "start", 0, MAX_POSITION);

  return (TierceSpan){ start,
                       tierce_container_read_int (self, object, "end", start, MAX_POSITION) };
}

int
tierce_container_read_choice (TierceContainer *self, JsonObject *object, const char *key,
                              const TierceChoice *choices)
{
  const int index = tierce_choice_find (choices, tierce_container_read_string (self, object, key));

  if (index < 0)
    tierce_container_reject (self, key);
  return MAX (index, 0);
}

static TierceMatrix *
read_matrix (TierceContainer *self, const char *name, gsize n_rows, gsize n_columns, float lowest)
{
  g_autofree char *file_name = g_strconcat (name, ".npy", NULL);
  GBytes *bytes = g_tree_lookup (self->entries, file_name);
  g_autoptr (TierceMatrix) matrix = bytes != NULL ? tierce_npy_decode (bytes, NULL) : NULL;
  gboolean is_sound = matrix != NULL && matrix->n_rows == n_rows && matrix->n_columns == n_columns;

  for (gsize i = 0; is_sound && i < n_rows * n_columns; i++)
    is_sound = matrix->values[i] >= lowest && matrix->values[i] <= G_MAXFLOAT;
  if (is_sound)
    return g_steal_pointer (&matrix);
  tierce_container_reject (self, file_name);
  return NULL;
}

TierceMatrix *
tierce_container_read_matrix (TierceContainer *self, const char *name, gsize n_rows,
                              gsize n_columns)
{
  return read_matrix (self, name, n_rows, n_columns, 0.0f);
}

TierceMatrix *
tierce_container_read_signed_matrix (TierceContainer *self, const char *name, gsize n_rows,
                                     gsize n_columns)
{
  return read_matrix (self, name, n_rows, n_columns, -G_MAXFLOAT);
}
