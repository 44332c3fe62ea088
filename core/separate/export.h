/* Writing stems to files, block by block. */
#pragma once

#include "core/audio/encode.h"
#include "core/separate/separation.h"

typedef struct _TierceStemFiles TierceStemFiles;

/* Adds to @output a file in @folder for each source of @marks, and one for the sound outside every
 * mark if @recording has any. @output must outlive the result. */
TierceStemFiles *tierce_stem_files_new (TierceOutput *output, const char *folder,
                                        const TierceRecording *recording, const TierceMarks *marks,
                                        TierceAudioFormat format, GPtrArray *warnings,
                                        GError **error);
void tierce_stem_files_free (TierceStemFiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceStemFiles, tierce_stem_files_free)

/* Fills the files from @separation, which has the same marks. If a stem would clip in an integer
 * format, all are turned down alike, with a warning. */
gboolean tierce_stem_files_write (TierceStemFiles *self, const TierceSeparation *separation,
                                  GPtrArray *warnings, const TierceProgress *progress,
                                  GError **error);

/* Both steps, for a finished separation. Sources take their names from @names by id. */
gboolean tierce_export_stems (const TierceSeparation *separation, const TierceMarks *names,
                              TierceOutput *output, const char *folder, TierceAudioFormat format,
                              GPtrArray *warnings, const TierceProgress *progress, GError **error);
