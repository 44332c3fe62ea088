/* How a project refers to a file outside it. */
#pragma once

#include "core/base/progress.h"
#include "core/formats/container.h"

/* The SHA-256 of the file @path. */
char *tierce_hash_file (const char *path, const TierceProgress *progress, GError **error);

/* That of each of @paths. @progress can cancel, and is not advanced. */
char **tierce_hash_files (const char *const *paths, const TierceProgress *progress, GError **error);

/* Sets the members "path", which starts from the folder of @project_path, and "absolute_path". */
void tierce_file_link_write (JsonObject *object, const char *path, const char *project_path);

/* Returns: where the file is now; or, if it is not @found, where it ought to be. */
char *tierce_file_link_read (TierceContainer *container, JsonObject *object,
                             const char *project_path, gboolean *found);
