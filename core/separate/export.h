/* Writing stems to files, block by block. */
#pragma once

#include "core/audio/encode.h"
#include "core/separate/stem-set.h"

typedef struct _TierceStemFiles TierceStemFiles;

/* Adds to @output a file in @folder for each of @drum_stems, a range of TierceDrumStem. Unless
 * @marks is NULL, it adds one for each of their sources, and one for the sound outside every mark
 * if there is any. @output must outlive the result. */
TierceStemFiles *tierce_stem_files_new (TierceOutput *output, const char *folder,
                                        const TierceRecording *recording, TierceSpan drum_stems,
                                        const TierceMarks *marks, TierceAudioFormat format,
                                        GPtrArray *warnings, GError **error);
void tierce_stem_files_free (TierceStemFiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceStemFiles, tierce_stem_files_free)

/* Fills the files from @stems, which are those that were named. If a stem would clip in an integer
 * format, all are turned down alike, with a warning. */
gboolean tierce_stem_files_write (TierceStemFiles *self, const TierceStemSet *stems,
                                  GPtrArray *warnings, const TierceProgress *progress,
                                  GError **error);

/* Both steps, for stems that are finished. Sources take their names from @names by id. */
gboolean tierce_export_stems (const TierceStemSet *stems, const TierceMarks *names,
                              TierceOutput *output, const char *folder, TierceAudioFormat format,
                              GPtrArray *warnings, const TierceProgress *progress, GError **error);
