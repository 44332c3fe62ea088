/* A document and its view as a .tierce file. docs/formats.md describes it. */
#pragma once

#include "core/project/document.h"
#include "core/project/view.h"

#define TIERCE_PROJECT_EXTENSION ".tierce"

extern const TierceFormat tierce_project_format;

gboolean tierce_project_file_save (const TierceDocument *document, const TierceView *view,
                                   const char *path, GError **error);

/* Reads the project and decodes its recording, which is looked for in @recording_path unless that
 * is NULL. A missing recording is TIERCE_ERROR_NO_RECORDING. If the recording has changed, the
 * marks are kept, notes and stops are flagged as outdated, and stems are left out, with a warning.
 */
TierceDocument *tierce_project_file_load (const char *path, const char *recording_path,
                                          TierceView *view, GPtrArray *warnings,
                                          const TierceProgress *progress, GError **error);

/* The same two, without the file. The recording's relative path starts from the folder of @path. */
TierceContainer *tierce_project_file_pack (const TierceDocument *document, const TierceView *view,
                                           const char *path);
TierceDocument *tierce_project_file_unpack (TierceContainer *container, const char *path,
                                            const char *recording_path, TierceView *view,
                                            GPtrArray *warnings, const TierceProgress *progress,
                                            GError **error);
