/* Files that appear together and whole, or not at all.
 *
 * Each is written as a temporary file beside its destination, and gets its name on commit. Freeing
 * an uncommitted output removes the temporary files and the folders that were made for them. */
#pragma once

#include <glib.h>

typedef struct _TierceOutput TierceOutput;
typedef struct _TierceOutputFile TierceOutputFile;

/* Unless @replace is set, adding a file that exists fails with G_IO_ERROR_EXISTS. */
TierceOutput *tierce_output_new (gboolean replace);
void tierce_output_free (TierceOutput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceOutput, tierce_output_free)

/* Names an input of the job, which is never replaced. @path may be NULL. */
void tierce_output_protect (TierceOutput *self, const char *path);

/* Makes the folders of @path and opens its temporary file, so a job that adds its files first
 * fails before it has computed anything. Returns: (transfer none). */
TierceOutputFile *tierce_output_add (TierceOutput *self, const char *path, GError **error);

gboolean tierce_output_commit (TierceOutput *self, GError **error);

guint tierce_output_get_n_files (const TierceOutput *self);
TierceOutputFile *tierce_output_get_file (const TierceOutput *self, guint index);

/* Adds a file and fills it. */
gboolean tierce_output_add_bytes (TierceOutput *self, const char *path, GBytes *bytes,
                                  GError **error);

const char *tierce_output_file_get_path (const TierceOutputFile *file);
int tierce_output_file_get_fd (const TierceOutputFile *file);
gboolean tierce_output_file_write (TierceOutputFile *file, GBytes *bytes, GError **error);

/* The commit is to wait until @file is on the disk, as it does for any that replaces another. */
void tierce_output_file_make_durable (TierceOutputFile *file);

/* An output of one file, which replaces any but @input. That may be NULL. Takes over @bytes. */
gboolean tierce_write_file (const char *path, GBytes *bytes, const char *input, GError **error);

/* Writes all of @data. Returns FALSE with errno set if it cannot. */
gboolean tierce_write_all (int fd, gconstpointer data, gsize n_bytes);
