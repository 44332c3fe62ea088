/* Packing a container into its ZIP file, and unpacking it. */
#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/input.h"
#include "core/formats/container-private.h"
#include "core/formats/npy.h"

#define MANIFEST "manifest.json"
#define MAX_UNPACKED_BYTES ((gsize) 2 << 30)
#define MAX_MANIFEST_BYTES ((gsize) 256 << 20)
#define MAX_MANIFEST_DEPTH 32
#define MAX_ENTRIES 10000
#define READ_BYTES 65536
#define NPY_HEADER_BYTES 128

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Archive, archive_free)

static la_ssize_t
append_to_string (Archive *archive, void *string, const void *data, size_t n_bytes)
{
  g_string_append_len (string, data, (gssize) n_bytes);
  return (la_ssize_t) n_bytes;
}

static la_ssize_t
write_to_file (Archive *archive, void *file, const void *data, size_t n_bytes)
{
  if (tierce_write_all (tierce_output_file_get_fd (file), data, n_bytes))
    return (la_ssize_t) n_bytes;
  archive_set_error (archive, errno, "write");
  return -1;
}

static gboolean
write_entry (Archive *archive, const char *name, GBytes *bytes)
{
  struct archive_entry *entry = archive_entry_new ();
  const gsize size = g_bytes_get_size (bytes);

  archive_entry_set_pathname (entry, name);
  archive_entry_set_mode (entry, AE_IFREG | 0644);
  archive_entry_set_size (entry, (la_int64_t) size);

  const gboolean written =
      archive_write_header (archive, entry) == ARCHIVE_OK
      && archive_write_data (archive, g_bytes_get_data (bytes, NULL), size) == (la_ssize_t) size;

  archive_entry_free (entry);
  return written;
}

static GBytes *
encode_manifest (const TierceContainer *self)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), self->manifest);
  char *text = json_to_string (root, TRUE);

  return g_bytes_new_take (text, strlen (text));
}

/* Returns: 0, or an errno value. */
static int
pack (const TierceContainer *self, GBytes *manifest, archive_write_callback *write, gpointer sink)
{
  g_autoptr (Archive) archive = archive_write_new ();

  archive_write_set_format_zip (archive);
  /* Floats hardly deflate, and trying would make saving slow. */
  archive_write_zip_set_compression_store (archive);
  archive_write_set_bytes_per_block (archive, 0);
  archive_write_open (archive, sink, NULL, write, NULL);

  gboolean going = write_entry (archive, MANIFEST, manifest);

  for (GTreeNode *node = g_tree_node_first (self->matrices); going && node != NULL;
       node = g_tree_node_next (node))
    {
      g_autofree char *name = g_strconcat (g_tree_node_key (node), ".npy", NULL);
      g_autoptr (GBytes) bytes = tierce_npy_encode (g_tree_node_value (node));

      going = write_entry (archive, name, bytes);
    }
  if (going && archive_write_close (archive) == ARCHIVE_OK)
    return 0;
  return archive_errno (archive) > 0 ? archive_errno (archive) : EIO;
}

GBytes *
tierce_container_encode (const TierceContainer *self)
{
  g_autoptr (GBytes) manifest = encode_manifest (self);
  GString *file = g_string_new (NULL);
  const int failure = pack (self, manifest, append_to_string, file);

  /* Writing to memory fails only for want of it, which GLib treats as fatal everywhere. */
  if (failure != 0)
    g_error ("Cannot pack a file: %s", g_strerror (failure));
  return g_string_free_to_bytes (file);
}

static gboolean
fail_too_large (GError **error)
{
  g_autofree char *limit = g_format_size_full (MAX_UNPACKED_BYTES, G_FORMAT_SIZE_IEC_UNITS);
  g_autofree char *text_limit = g_format_size_full (MAX_MANIFEST_BYTES, G_FORMAT_SIZE_IEC_UNITS);

  return tierce_fail (
      error, TIERCE_ERROR_TOO_LARGE,
      _ ("This is more than such a file may hold: %s in all, and %s of marks and notes."), limit,
      text_limit);
}

gboolean
tierce_container_save (const TierceContainer *self, TierceOutput *output, const char *path,
                       GError **error)
{
  g_autoptr (GBytes) manifest = encode_manifest (self);
  gsize n_bytes = g_bytes_get_size (manifest);

  for (GTreeNode *node = g_tree_node_first (self->matrices); node != NULL;
       node = g_tree_node_next (node))
    n_bytes +=
        NPY_HEADER_BYTES + tierce_matrix_get_size (g_tree_node_value (node)) * sizeof (float);
  /* A file that could not be opened must not take the place of one that can. */
  if (n_bytes > MAX_UNPACKED_BYTES || g_bytes_get_size (manifest) > MAX_MANIFEST_BYTES)
    {
      fail_too_large (error);
      tierce_error_name_file (error, path);
      return FALSE;
    }

  TierceOutputFile *file = tierce_output_add (output, path, error);

  if (file == NULL)
    return FALSE;
  tierce_output_file_make_durable (file);

  const int failure = pack (self, manifest, write_to_file, file);

  return failure == 0 || tierce_fail_to_write (error, path, failure);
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

/* What the archive's directory says, which takes no unpacking to see. */
static gboolean
declares_too_much (int fd)
{
  g_autoptr (Archive) archive = archive_read_new ();
  guint64 n_bytes = 0;
  struct archive_entry *entry;

  archive_read_support_format_zip_seekable (archive);
  if (archive_read_open_fd (archive, fd, READ_BYTES) != ARCHIVE_OK)
    return FALSE;
  for (guint i = 0; i < MAX_ENTRIES && archive_read_next_header (archive, &entry) == ARCHIVE_OK;
       i++)
    {
      const guint64 size = (guint64) MAX (archive_entry_size (entry), 0);

      n_bytes += size;
      if (n_bytes > MAX_UNPACKED_BYTES
          || (size > MAX_MANIFEST_BYTES
              && g_strcmp0 (archive_entry_pathname (entry), MANIFEST) == 0))
        return TRUE;
    }
  return FALSE;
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

/* json-glib recurses once for each level, with no limit, and leaks all values but the first. */
static gboolean
is_one_shallow_object (const char *text, gsize length)
{
  gboolean in_string = FALSE;
  guint n_values = 0;
  int depth = 0;

  for (gsize i = 0; i < length && depth >= 0 && depth <= MAX_MANIFEST_DEPTH; i++)
    {
      if (depth == 0 && !g_ascii_isspace (text[i]) && (text[i] != '{' || n_values++ > 0))
        return FALSE;
      if (in_string && text[i] == '\\')
        i++;
      else if (text[i] == '"')
        in_string = !in_string;
      else if (!in_string && (text[i] == '\'' || text[i] == '/' || text[i] == '#'))
        return FALSE; /* The parser's extensions, which could hide brackets from this count. */
      else if (!in_string)
        depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
    }
  return depth == 0;
}

static gboolean
parse_manifest (TierceContainer *self, GBytes *bytes)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  gsize length = 0;
  const char *text = g_bytes_get_data (bytes, &length);

  if (length == 0 || length > MAX_MANIFEST_BYTES || !is_one_shallow_object (text, length)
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
  if (declares_too_much (fd))
    return fail_too_large (error);
  if (lseek (fd, 0, SEEK_SET) != 0 || !unpack (self, fd))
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
