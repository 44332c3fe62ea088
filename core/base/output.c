#include "core/base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/input.h"

struct _TierceOutputFile
{
  char *path;
  char *target;    /* @path with symbolic links followed, so that a link stays a link. */
  char *temporary; /* NULL while the file has no name, and once it has its own. */
  int fd;
  gboolean is_durable;
};

struct _TierceOutput
{
  gboolean replace;
  GPtrArray *files;
  GPtrArray *inputs;
  GPtrArray *new_folders; /* Outermost first. */
};

static void
file_free (gpointer data)
{
  TierceOutputFile *file = data;

  if (file->fd >= 0)
    close (file->fd);
  if (file->temporary != NULL)
    g_unlink (file->temporary);
  g_free (file->path);
  g_free (file->target);
  g_free (file->temporary);
  g_free (file);
}

TierceOutput *
tierce_output_new (gboolean replace)
{
  TierceOutput *self = g_new (TierceOutput, 1);

  self->replace = replace;
  self->files = g_ptr_array_new_with_free_func (file_free);
  self->inputs = g_ptr_array_new_with_free_func (g_free);
  self->new_folders = g_ptr_array_new_with_free_func (g_free);
  return self;
}

void
tierce_output_free (TierceOutput *self)
{
  g_ptr_array_unref (self->files);
  /* Folders that hold committed files are not empty, and so they stay. */
  for (guint i = self->new_folders->len; i > 0; i--)
    g_rmdir (self->new_folders->pdata[i - 1]);
  g_ptr_array_unref (self->new_folders);
  g_ptr_array_unref (self->inputs);
  g_free (self);
}

void
tierce_output_protect (TierceOutput *self, const char *path)
{
  if (path != NULL)
    g_ptr_array_add (self->inputs, g_strdup (path));
}

static gboolean
make_folders (TierceOutput *self, const char *path, GError **error)
{
  for (const char *slash = strchr (path, '/'); slash != NULL; slash = strchr (slash + 1, '/'))
    {
      g_autofree char *folder = g_strndup (path, (gsize) (slash - path));

      if (slash == path || g_file_test (folder, G_FILE_TEST_EXISTS))
        continue;
      if (g_mkdir (folder, 0777) != 0)
        return tierce_fail_to_write (error, folder, errno);
      g_ptr_array_add (self->new_folders, g_steal_pointer (&folder));
    }
  return TRUE;
}

static gboolean
refuse (const char *path, const char *reason, GError **error)
{
  tierce_fail (error, TIERCE_ERROR_INVALID, "%s", reason);
  tierce_error_name_file (error, path);
  return FALSE;
}

static gboolean
may_replace (const TierceOutput *self, const char *path, const GStatBuf *status, GError **error)
{
  if (!S_ISREG (status->st_mode))
    return refuse (path, _ ("This is a folder or a device. Give the name of a file."), error);
  for (guint i = 0; i < self->inputs->len; i++)
    if (tierce_paths_are_same_file (path, self->inputs->pdata[i]))
      return refuse (path, _ ("This file is one of the inputs. Write somewhere else."), error);
  if (!self->replace)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_EXISTS, _ ("The file exists already."));
      tierce_error_name_file (error, path);
      return FALSE;
    }
  return g_access (path, W_OK) == 0 || tierce_fail_to_write (error, path, errno);
}

static char *
make_temporary_name (const char *folder)
{
  g_autofree char *random = g_uuid_string_random ();

  return g_strdup_printf ("%s/.tierce-%.13s", folder, random);
}

static char *
get_descriptor_path (int fd)
{
  return g_strdup_printf ("/proc/self/fd/%d", fd);
}

/* A file with no name leaves nothing behind, even if the program is killed. Not every file system
 * has them; then @temporary is set. */
static int
open_temporary (const char *folder, char **temporary)
{
#ifdef O_TMPFILE
  const int fd = open (folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  g_autofree char *handle = get_descriptor_path (fd);

  if (fd >= 0 && g_access (handle, F_OK) == 0)
    return fd;
  if (fd >= 0)
    close (fd);
#endif
  *temporary = make_temporary_name (folder);
  return open (*temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
}

/* A link cannot replace a file, as a renaming can. */
static gboolean
give_temporary_name (TierceOutputFile *file)
{
  if (file->temporary != NULL)
    return TRUE;

  g_autofree char *folder = g_path_get_dirname (file->target);
  g_autofree char *handle = get_descriptor_path (file->fd);
  g_autofree char *name = make_temporary_name (folder);

  /* Another job that failed may have taken the folder for empty, and removed it. */
  g_mkdir_with_parents (folder, 0777);
  if (linkat (AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)
    return FALSE;
  file->temporary = g_steal_pointer (&name);
  return TRUE;
}

TierceOutputFile *
tierce_output_add (TierceOutput *self, const char *path, GError **error)
{
  GStatBuf status;

  if (!make_folders (self, path, error))
    return NULL;

  const gboolean exists = g_stat (path, &status) == 0;

  if (!exists && (errno != ENOENT || *path == '\0'))
    {
      tierce_fail_to_write (error, path, errno);
      return NULL;
    }
  if (exists && !may_replace (self, path, &status, error))
    return NULL;

  g_autofree char *resolved = realpath (path, NULL);
  g_autofree char *target = g_strdup (resolved != NULL ? resolved : path);
  g_autofree char *folder = g_path_get_dirname (target);
  g_autofree char *temporary = NULL;

  for (guint i = 0; i < self->files->len; i++)
    if (g_str_equal (((TierceOutputFile *) self->files->pdata[i])->target, target))
      {
        refuse (path, _ ("Two outputs have this name."), error);
        return NULL;
      }

  const int fd = open_temporary (folder, &temporary);

  if (fd < 0)
    {
      tierce_fail_to_write (error, path, errno);
      return NULL;
    }
  if (exists)
    fchmod (fd, status.st_mode & 0777);

  TierceOutputFile *file = g_new (TierceOutputFile, 1);

  /* An old file gives way only to one that has reached the disk. */
  *file = (TierceOutputFile){ g_strdup (path), g_steal_pointer (&target),
                              g_steal_pointer (&temporary), fd, exists };
  g_ptr_array_add (self->files, file);
  return file;
}

gboolean
tierce_output_commit (TierceOutput *self, GError **error)
{
  for (guint i = 0; i < self->files->len; i++)
    {
      TierceOutputFile *file = self->files->pdata[i];

      if (file->is_durable && fsync (file->fd) != 0)
        return tierce_fail_to_write (error, file->path, errno);
    }
  for (guint i = 0; i < self->files->len; i++)
    {
      TierceOutputFile *file = self->files->pdata[i];

      if (!give_temporary_name (file) || close (g_steal_fd (&file->fd)) != 0)
        return tierce_fail_to_write (error, file->path, errno);
    }
  for (guint i = 0; i < self->files->len; i++)
    {
      TierceOutputFile *file = self->files->pdata[i];

      if (g_rename (file->temporary, file->target) != 0)
        return tierce_fail_to_write (error, file->path, errno);
      g_clear_pointer (&file->temporary, g_free);
    }
  return TRUE;
}

guint
tierce_output_get_n_files (const TierceOutput *self)
{
  return self->files->len;
}

TierceOutputFile *
tierce_output_get_file (const TierceOutput *self, guint index)
{
  g_return_val_if_fail (index < self->files->len, NULL);

  return self->files->pdata[index];
}

gboolean
tierce_output_add_bytes (TierceOutput *self, const char *path, GBytes *bytes, GError **error)
{
  TierceOutputFile *file = tierce_output_add (self, path, error);

  return file != NULL && tierce_output_file_write (file, bytes, error);
}

const char *
tierce_output_file_get_path (const TierceOutputFile *file)
{
  return file->path;
}

int
tierce_output_file_get_fd (const TierceOutputFile *file)
{
  return file->fd;
}

void
tierce_output_file_make_durable (TierceOutputFile *file)
{
  file->is_durable = TRUE;
}

gboolean
tierce_output_file_write (TierceOutputFile *file, GBytes *bytes, GError **error)
{
  return tierce_write_all (file->fd, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes))
         || tierce_fail_to_write (error, file->path, errno);
}

gboolean
tierce_write_all (int fd, gconstpointer data, gsize n_bytes)
{
  for (gsize done = 0; done < n_bytes;)
    {
      const gssize count = write (fd, (const char *) data + done, n_bytes - done);

      if (count >= 0)
        done += (gsize) count;
      else if (errno != EINTR)
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_write_file (const char *path, GBytes *bytes, const char *input, GError **error)
{
  g_autoptr (GBytes) owned = bytes;
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);

  tierce_output_protect (output, input);
  return tierce_output_add_bytes (output, path, owned, error)
         && tierce_output_commit (output, error);
}
