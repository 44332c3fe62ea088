/* The notes that are selected, and the bell that the keyboard is on. Emits "changed". */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_NOTE_SELECTION (tierce_note_selection_get_type ())
G_DECLARE_FINAL_TYPE (TierceNoteSelection, tierce_note_selection, TIERCE, NOTE_SELECTION, GObject)

TierceNoteSelection *tierce_note_selection_new (TierceProject *project);

gboolean tierce_note_selection_has (TierceNoteSelection *self, guint id);

/* The ids of the selected notes that the score still has, in order of time. */
GArray *tierce_note_selection_dup_ids (TierceNoteSelection *self);

/* The note that was selected last, or NULL. It is good until the project changes. */
const TierceNote *tierce_note_selection_get_current (TierceNoteSelection *self);

/* Selects note @id alone, or no note if that is 0. */
void tierce_note_selection_set (TierceNoteSelection *self, guint id);
void tierce_note_selection_toggle (TierceNoteSelection *self, guint id);

/* Adds the notes that start in @span, on the rows from @first_row to @last_row. */
void tierce_note_selection_add_box (TierceNoteSelection *self, TierceSpan span, int first_row,
                                    int last_row);

/* The current note's bell, or else the one that was chosen; NULL only if there are no bells. */
const TierceBell *tierce_note_selection_get_bell (TierceNoteSelection *self);

/* Chooses a bell, and selects no note. */
void tierce_note_selection_set_bell (TierceNoteSelection *self, guint bell_id);
