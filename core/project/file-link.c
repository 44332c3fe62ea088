#include "core/project/file-link.h"

#include <errno.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/input.h"

#define HASH_BLOCK_BYTES (1 << 20)

char *
tierce_hash_file (const char *path, const TierceProgress *progress, GError **error)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autofree guchar *block = g_malloc (HASH_BLOCK_BYTES);
  gint64 n_bytes = 0;
  const int fd = tierce_input_open (path, &n_bytes, error);
  gboolean going = fd >= 0;

  for (gint64 offset = 0; going && offset < n_bytes; offset += HASH_BLOCK_BYTES)
    {
      const gssize count = tierce_input_read_at (fd, block, HASH_BLOCK_BYTES, offset);

      going = count >= 0
                  ? tierce_progress_step (progress, (double) offset / (double) n_bytes, error)
                  : tierce_fail_to_read (error, path, errno);
      g_checksum_update (checksum, block, MAX (count, 0));
    }
  if (fd >= 0)
    close (fd);
  return going ? g_strdup (g_checksum_get_string (checksum)) : NULL;
}

char **
tierce_hash_files (const char *const *paths, const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  g_auto (GStrv) hashes = g_new0 (char *, g_strv_length ((char **) paths) + 1);

  for (gsize i = 0; paths[i] != NULL; i++)
    if ((hashes[i] = tierce_hash_file (paths[i], &standstill, error)) == NULL)
      return NULL;
  return g_steal_pointer (&hashes);
}

static char *
get_folder (const char *path)
{
  g_autofree char *real = realpath (path, NULL);
  g_autofree char *resolved = tierce_path_resolve (real != NULL ? real : path);

  return g_path_get_dirname (resolved);
}

void
tierce_file_link_write (JsonObject *object, const char *path, const char *project_path)
{
  g_autofree char *folder = get_folder (project_path);
  g_autofree char *relative = tierce_path_make_relative (path, folder);

  tierce_json_set_path (object, "path", relative);
  tierce_json_set_path (object, "absolute_path", path);
}

/* The relative path finds a file that moved with its project, the absolute one a file that stayed
 * behind; and it may have been put beside the project. */
char *
tierce_file_link_read (TierceContainer *container, JsonObject *object, const char *project_path,
                       gboolean *found)
{
  g_autofree char *folder = get_folder (project_path);
  g_autofree char *relative = tierce_container_read_path (container, object, "path");
  g_autofree char *name = g_path_get_basename (relative);
  g_autofree char *moved = g_canonicalize_filename (relative, folder);
  g_autofree char *stayed = tierce_container_read_path (container, object, "absolute_path");
  g_autofree char *beside = g_build_filename (folder, name, NULL);
  const char *const candidates[] = { moved, stayed, beside };

  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++)
    if ((*found = g_file_test (candidates[i], G_FILE_TEST_IS_REGULAR)))
      return g_strdup (candidates[i]);
  return g_steal_pointer (&moved);
}
