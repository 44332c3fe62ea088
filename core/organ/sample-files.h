/* The files of a GrandOrgue sample set, in a folder or in a package. */
#pragma once

#include "core/base/input.h"
#include "core/formats/ini.h"

typedef struct _TierceSampleFiles TierceSampleFiles;

/* @path is an organ definition or a package. @progress can cancel, and is not advanced. */
TierceSampleFiles *tierce_sample_files_open (const char *path, GPtrArray *warnings,
                                             const TierceProgress *progress, GError **error);
void tierce_sample_files_free (TierceSampleFiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSampleFiles, tierce_sample_files_free)

const TierceIni *tierce_sample_files_get_definition (const TierceSampleFiles *self);

/* @name is as the definition writes it: with backslashes, and in any case. @part is valid until the
 * next call. */
gboolean tierce_sample_files_find (TierceSampleFiles *self, const char *name, TierceFilePart *part,
                                   GError **error);
