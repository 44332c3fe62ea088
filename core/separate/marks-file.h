/* Marks in files: as Audacity labels, and inside a project. */
#pragma once

#include "core/formats/container.h"
#include "core/separate/marks.h"

/* Each distinct label text is a source. A label that runs past the end of @recording is clipped,
 * with a warning; one that starts past it is an error. A frequency line gives the mark a band. */
TierceMarks *tierce_marks_load_labels (const char *path, const TierceRecording *recording,
                                       GPtrArray *warnings, GError **error);
GBytes *tierce_marks_encode_labels (const TierceMarks *self, guint rate);

/* Paint as labels with frequency lines; one with none covers every frequency, and a later one
 * paints over an earlier. Returns: a copy of @marks with the paint, and fails on a name that they
 * lack. With no @marks, each distinct label text is a source. */
TierceMarks *tierce_marks_load_paint (const char *path, const TierceMarks *marks,
                                      const TierceRecording *recording, GPtrArray *warnings,
                                      GError **error);
GBytes *tierce_marks_encode_paint (const TierceMarks *self, guint rate);

/* Adds an object for each source to @sources. */
void tierce_marks_write (const TierceMarks *self, JsonArray *sources);

/* Reads the member "sources" of @object, in the manner of container.h. */
TierceMarks *tierce_marks_read (TierceContainer *container, JsonObject *object);
