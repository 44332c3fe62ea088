/* Paint: the parts of the spectrogram that belong mostly to one source. It is kept with the marks.
 *
 * A point has one source's paint at most. Paint outside its source's marks lets the source sound in
 * the painted part, and nowhere else at that time. */
#pragma once

#include "core/separate/marks.h"

/* In place of a source's index. */
#define TIERCE_ERASER (-1)

/* Gives @patches to the source at @index, and takes them from the others. They may overlap. Fails,
 * and changes nothing, if the paint would have more than TIERCE_MAX_PATCHES. */
gboolean tierce_marks_paint (TierceMarks *self, int index, const TiercePatch *patches, gsize count,
                             GError **error);

/* The patches in the paint of all sources. */
guint tierce_marks_count_paint (const TierceMarks *self);

/* The sources that are painted anywhere in @span. */
TierceSourceSet tierce_marks_get_painted (const TierceMarks *self, TierceSpan span);

/* The index of the source whose paint is at this point, or -1. */
int tierce_marks_find_paint (const TierceMarks *self, gint64 position, double hz);
