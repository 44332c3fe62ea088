/* Opening files to read, with errors that name the file and the cause. */
#pragma once

#include <glib.h>

/* A descriptor for @path, which must be a regular file that is not empty; or -1. */
int tierce_input_open (const char *path, gint64 *n_bytes, GError **error);

/* Reads until @n_bytes have come or the file ends. Returns their number, or -1 with errno set. */
gssize tierce_input_read_at (int fd, gpointer buffer, gsize n_bytes, gint64 offset);

/* A stretch of an open file, such as one member of an archive. */
typedef struct
{
  int fd;
  gint64 start;
  gint64 n_bytes;
} TierceFilePart;

/* Returns: whether all @n_bytes from @offset lie within @part, and were read. */
gboolean tierce_file_part_read (TierceFilePart part, gint64 offset, gpointer buffer, gsize n_bytes);

/* The whole of @path, refused if it has more than @max_bytes. */
GBytes *tierce_input_load (const char *path, gsize max_bytes, GError **error);

/* Adds to @paths, in order, the files in @folder that have one of @extensions. Fails if none has.
 */
gboolean tierce_list_folder (GPtrArray *paths, const char *folder, const char *const *extensions,
                             GError **error);

gboolean tierce_paths_are_same_file (const char *a, const char *b);

/* @path as an absolute one, with the links among its folders followed if they exist. */
char *tierce_path_resolve (const char *path);

/* The way from @folder to @path. Both are absolute and have no "." or "..". */
char *tierce_path_make_relative (const char *path, const char *folder);
