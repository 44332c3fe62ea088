/* Everything that a user can change, as named steps that undo. Sources are given by id. An edit
 * that would change nothing, or whose source is gone, leaves no step. */
#pragma once

#include "core/project/project.h"

/* A NULL @name gives "Source 1" and so on. Returns: the new source's id, or 0. */
guint tierce_edit_add_source (TierceProject *project, const char *name, GError **error);
void tierce_edit_remove_source (TierceProject *project, guint id);

/* Fails if the name is empty or taken. */
gboolean tierce_edit_rename_source (TierceProject *project, guint id, const char *name,
                                    GError **error);

/* Changes one thing about the strip of a source or a drum stem, from which the step takes its name.
 */
void tierce_edit_set_strip (TierceProject *project, guint id, const TierceStrip *strip);

/* Spans are clipped to the recording, and swallow those that they come to overlap. */
void tierce_edit_add_mark (TierceProject *project, guint id, TierceSpan span);
void tierce_edit_change_mark (TierceProject *project, guint id, TierceSpan from, TierceSpan to);
void tierce_edit_split_mark (TierceProject *project, guint id, gint64 position);

/* Takes @span out of the source's marks, be it a whole mark or a part. */
void tierce_edit_erase_marks (TierceProject *project, guint id, TierceSpan span);

gboolean tierce_edit_import_marks (TierceProject *project, const TierceMarks *marks,
                                   GError **error);
void tierce_edit_set_settings (TierceProject *project, const TierceSeparationSettings *settings);

/* From now on, separating learns from the marks again. A change of settings does the same. */
void tierce_edit_drop_model (TierceProject *project);
