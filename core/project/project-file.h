/* A document and its view as a .tierce file. docs/formats.md describes it. */
#pragma once

#include "core/project/document.h"
#include "core/project/view.h"

#define TIERCE_PROJECT_EXTENSION ".tierce"

gboolean tierce_project_file_save (const TierceDocument *document, const TierceView *view,
                                   const char *path, GError **error);

/* Reads the project and decodes its recording, which is looked for in @recording_path unless that
 * is NULL. A missing recording is TIERCE_ERROR_NO_RECORDING. If the recording has changed, the
 * marks are kept, and the separation is left out with a warning. */
TierceDocument *tierce_project_file_load (const char *path, const char *recording_path,
                                          TierceView *view, GPtrArray *warnings,
                                          const TierceProgress *progress, GError **error);
