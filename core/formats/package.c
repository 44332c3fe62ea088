#include "core/formats/package.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>
#include <locale.h>

#include "core/base/error.h"
#include "core/base/text.h"

#define BLOCK_BYTES 512
/* libarchive keeps whatever directory it is given, so it is given no more than this. */
#define MAX_READ_BYTES ((gint64) 96 << 20)
#define MAX_NAME_BYTES 1024

typedef struct
{
  int fd;
  gint64 n_bytes;
  gint64 position;
  gint64 n_bytes_read;
  const TierceProgress *progress;
  char block[BLOCK_BYTES];
} Reader;

static la_ssize_t
read_block (struct archive *archive, void *user_data, const void **block)
{
  Reader *self = user_data;

  if (self->n_bytes_read > MAX_READ_BYTES || !tierce_progress_step (self->progress, 0.0, NULL))
    return ARCHIVE_FATAL;

  const gssize count = tierce_input_read_at (self->fd, self->block, BLOCK_BYTES, self->position);

  self->position += MAX (count, 0);
  self->n_bytes_read += BLOCK_BYTES;
  *block = self->block;
  return count;
}

static la_int64_t
seek (struct archive *archive, void *user_data, la_int64_t offset, int whence)
{
  Reader *self = user_data;
  const gint64 from = whence == SEEK_END ? self->n_bytes : whence == SEEK_CUR ? self->position : 0;

  if (offset < -from || offset > self->n_bytes - from)
    return ARCHIVE_FATAL;
  return self->position = from + offset;
}

static la_int64_t
skip (struct archive *archive, void *user_data, la_int64_t n_bytes)
{
  Reader *self = user_data;

  n_bytes = CLAMP (n_bytes, 0, MAX (self->n_bytes - self->position, 0));
  self->position += n_bytes;
  return n_bytes;
}

static gboolean
list_entries (Reader *reader, struct archive *archive, TiercePackageFunc func, gpointer user_data,
              GError **error)
{
  struct archive_entry *entry = NULL;
  int status = archive_read_open1 (archive);
  guint n_files = 0;

  while (status >= ARCHIVE_WARN && n_files++ <= TIERCE_PACKAGE_MAX_FILES
         && (status = archive_read_next_header (archive, &entry)) >= ARCHIVE_WARN)
    {
      if (status == ARCHIVE_EOF)
        return TRUE;

      /* libarchive cannot seek to an entry, but it now stands at this one's first byte. */
      const gint64 start = archive_filter_bytes (archive, 0);
      const gint64 size = archive_entry_size (entry);
      const char *path = archive_entry_pathname (entry);

      if (archive_entry_filetype (entry) != AE_IFREG || size <= 0 || path == NULL
          || strlen (path) > MAX_NAME_BYTES)
        continue;
      if (strstr (archive_format_name (archive), "(uncompressed)") == NULL
          || archive_entry_is_encrypted (entry))
        return tierce_fail (error, TIERCE_ERROR_INVALID,
                            _ ("The files in this package are compressed or encrypted. Unpack it, "
                               "and choose the .organ file."));
      if (size > reader->n_bytes - start)
        break;

      g_autofree char *name = tierce_text_to_utf8 (path);

      func (name, (TierceFilePart){ reader->fd, start, size }, user_data);
    }
  if (!tierce_progress_step (reader->progress, 0.0, error))
    return FALSE;
  if (n_files > TIERCE_PACKAGE_MAX_FILES || reader->n_bytes_read > MAX_READ_BYTES)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("A package can hold up to %d files."),
                        TIERCE_PACKAGE_MAX_FILES);
  return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged or cut short."));
}

gboolean
tierce_package_list (int fd, gint64 n_bytes, TiercePackageFunc func, gpointer user_data,
                     const TierceProgress *progress, GError **error)
{
  Reader reader = { .fd = fd, .n_bytes = n_bytes, .progress = progress };
  /* libarchive drops the names that the thread's locale cannot spell. */
  const locale_t unicode = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);
  const locale_t former = uselocale (unicode);
  struct archive *archive = archive_read_new ();

  archive_read_support_format_zip_seekable (archive);
  archive_read_set_callback_data (archive, &reader);
  archive_read_set_read_callback (archive, read_block);
  archive_read_set_seek_callback (archive, seek);
  archive_read_set_skip_callback (archive, skip);

  const gboolean listed = list_entries (&reader, archive, func, user_data, error);

  archive_read_free (archive);
  uselocale (former);
  if (unicode != NULL)
    freelocale (unicode);
  return listed;
}
