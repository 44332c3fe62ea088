/* A ZIP archive whose files are stored without compression, so that each can be read in place. */
#pragma once

#include "core/base/input.h"
#include "core/base/progress.h"

#define TIERCE_PACKAGE_MAX_FILES 100000

typedef void (*TiercePackageFunc) (const char *name, TierceFilePart part, gpointer user_data);

/* Calls @func for each ordinary file of the archive in @fd. @name is in UTF-8. @progress can
 * cancel, and is not advanced. */
gboolean tierce_package_list (int fd, gint64 n_bytes, TiercePackageFunc func, gpointer user_data,
                              const TierceProgress *progress, GError **error);
