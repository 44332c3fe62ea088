/* The edits that guide a separation beyond its marks, in the manner of edits.h. */
#pragma once

#include "core/project/project.h"

/* In place of a source's id. */
#define TIERCE_NO_SOURCE 0

/* Gives @patches to the source, as one step. With TIERCE_NO_SOURCE, it erases them. */
gboolean tierce_edit_paint (TierceProject *project, guint id, const TiercePatch *patches,
                            gsize count, GError **error);

/* Takes all the paint from the source; with TIERCE_NO_SOURCE, from every source. */
void tierce_edit_clear_paint (TierceProject *project, guint id);

/* Replaces the paint of the sources that @painted names, and adds those that are new. */
gboolean tierce_edit_import_paint (TierceProject *project, const TierceMarks *painted,
                                   GError **error);

/* The same on a document, which is left half changed if it fails. */
gboolean tierce_document_import_paint (TierceDocument *self, const TierceMarks *painted,
                                       GError **error);

/* Keeps the source to the frequencies of @band, wherever it is marked within that span. A patch
 * with no band lifts the limit. */
void tierce_edit_set_band (TierceProject *project, guint id, TiercePatch band);

void tierce_edit_set_hints (TierceProject *project, guint id, TierceHints hints);
