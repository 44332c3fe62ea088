#include "core/base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/text.h"

int
tierce_input_open (const char *path, gint64 *n_bytes, GError **error)
{
  /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
  const int fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  struct stat status;

  if (fd < 0 || fstat (fd, &status) != 0)
    tierce_fail_to_read (error, path, errno);
  else if (S_ISDIR (status.st_mode))
    tierce_fail_to_read (error, path, EISDIR);
  else if (S_ISREG (status.st_mode) && status.st_size > 0)
    {
      *n_bytes = status.st_size;
      return fd;
    }
  else
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, "%s",
                   S_ISREG (status.st_mode) ? _ ("The file is empty.")
                                            : _ ("This is not an ordinary file."));
      tierce_error_name_file (error, path);
    }
  if (fd >= 0)
    close (fd);
  return -1;
}

gssize
tierce_input_read_at (int fd, gpointer buffer, gsize n_bytes, gint64 offset)
{
  gsize done = 0;

  while (done < n_bytes)
    {
      const gssize count =
          pread (fd, (char *) buffer + done, n_bytes - done, offset + (gint64) done);

      if (count == 0)
        break;
      if (count > 0)
        done += (gsize) count;
      else if (errno != EINTR)
        return -1;
    }
  return (gssize) done;
}

gboolean
tierce_file_part_read (TierceFilePart part, gint64 offset, gpointer buffer, gsize n_bytes)
{
  return offset >= 0 && offset + (gint64) n_bytes <= part.n_bytes
         && tierce_input_read_at (part.fd, buffer, n_bytes, part.start + offset)
                == (gssize) n_bytes;
}

GBytes *
tierce_input_load (const char *path, gsize max_bytes, GError **error)
{
  gint64 n_bytes = 0;
  const int fd = tierce_input_open (path, &n_bytes, error);
  GBytes *contents = NULL;

  if (fd < 0)
    return NULL;
  if ((guint64) n_bytes > max_bytes)
    {
      g_autofree char *limit = g_format_size_full (max_bytes, G_FORMAT_SIZE_IEC_UNITS);

      tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                   _ ("The file is larger than %s, the limit for its kind."), limit);
      tierce_error_name_file (error, path);
    }
  else
    {
      g_autofree char *data = g_malloc ((gsize) n_bytes);
      const gssize count = tierce_input_read_at (fd, data, (gsize) n_bytes, 0);

      if (count < 0)
        tierce_fail_to_read (error, path, errno);
      else
        contents = g_bytes_new_take (g_steal_pointer (&data), (gsize) count);
    }
  close (fd);
  return contents;
}

gboolean
tierce_paths_are_same_file (const char *a, const char *b)
{
  struct stat first;
  struct stat second;

  return stat (a, &first) == 0 && stat (b, &second) == 0 && first.st_dev == second.st_dev
         && first.st_ino == second.st_ino;
}

char *
tierce_path_resolve (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *real_folder = realpath (folder, NULL);

  return real_folder != NULL ? g_build_filename (real_folder, name, NULL)
                             : g_canonicalize_filename (path, NULL);
}

char *
tierce_path_make_relative (const char *path, const char *folder)
{
  g_autofree char *base = g_strconcat (folder, g_str_has_suffix (folder, "/") ? "" : "/", NULL);
  GString *relative = g_string_new (NULL);
  gsize shared = 0;

  for (gsize i = 0; base[i] != '\0' && base[i] == path[i]; i++)
    if (base[i] == '/')
      shared = i + 1;
  for (const char *at = base + shared; *at != '\0'; at++)
    if (*at == '/')
      g_string_append (relative, "../");
  return g_string_free (g_string_append (relative, path + shared), FALSE);
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

gboolean
tierce_list_folder (GPtrArray *paths, const char *folder, const char *const *extensions,
                    GError **error)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, error);
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func (g_free);

  if (listing == NULL)
    return FALSE;
  for (const char *name; (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autofree char *extension = tierce_path_get_extension (name);

      if (*name != '.' && g_strv_contains (extensions, extension))
        g_ptr_array_add (found, g_build_filename (folder, name, NULL));
    }
  if (found->len == 0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The folder holds no files for this command."));
      tierce_error_name_file (error, folder);
      return FALSE;
    }
  g_ptr_array_sort (found, compare_paths);
  g_ptr_array_extend_and_steal (paths, g_steal_pointer (&found));
  return TRUE;
}
