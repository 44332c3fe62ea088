/* Corrections to a transcription, as named steps that undo. They need a score.
 *
 * Each leaves a trace that the next transcription respects: a note that was put somewhere is
 * confirmed, the place that it left is rejected, and a bell that was touched is kept. Notes are
 * given as an array of their ids. */
#pragma once

#include "core/project/project.h"

/* Returns: the note's id. */
guint tierce_edit_add_note (TierceProject *project, gint64 onset, guint bell_id);
void tierce_edit_delete_notes (TierceProject *project, const GArray *ids);
void tierce_edit_confirm_notes (TierceProject *project, const GArray *ids);
void tierce_edit_assign_notes (TierceProject *project, const GArray *ids, guint bell_id);

/* Moves notes in time and across rows, together and as far as all of them can go. */
void tierce_edit_move_notes (TierceProject *project, const GArray *ids, gint64 n_frames,
                             int n_rows);

/* An empty @name gives the bell back its pitch for a name. */
void tierce_edit_rename_bell (TierceProject *project, guint id, const char *name);

/* @text is a note with cents, such as "A4 +8", or a frequency. The partials stay as they are. */
gboolean tierce_edit_retune_bell (TierceProject *project, guint id, const char *text,
                                  GError **error);
void tierce_edit_merge_bell (TierceProject *project, guint id, guint into_id);
void tierce_edit_delete_bell (TierceProject *project, guint id);

void tierce_edit_set_metre (TierceProject *project, TierceMetre metre);

/* These two need no score. The first takes over @score, which may be NULL. */
void tierce_edit_set_score (TierceProject *project, TierceScore *score, const char *label);
void tierce_edit_set_bell_settings (TierceProject *project, const TierceBellSettings *settings);

/* On a score that is not shared yet: a confirmed note, in place of any on that bell just there. */
guint tierce_score_put_note (TierceScore *score, gint64 onset, guint bell_id);
