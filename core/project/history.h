/* Undo and redo: a list of documents, with the name of the edit that led to each. */
#pragma once

#include "core/project/document.h"

typedef struct _TierceHistory TierceHistory;

TierceHistory *tierce_history_new (const TierceDocument *first);
void tierce_history_free (TierceHistory *self);

const TierceDocument *tierce_history_get_current (const TierceHistory *self);

/* Makes @document current, and forgets what could be redone. An edit with the same @label and
 * @gesture as the one just before it joins that one, unless @gesture is 0; so the many moves of a
 * slider undo as one. The oldest steps go when there are too many, or they hold too much memory. */
void tierce_history_push (TierceHistory *self, const TierceDocument *document, const char *label,
                          guint gesture);

/* Puts @document in place of the current one. No step is added, and none is forgotten for redo. */
void tierce_history_amend (TierceHistory *self, const TierceDocument *document);

/* NULL if there is nothing to undo, or to redo. */
const char *tierce_history_get_undo_label (const TierceHistory *self);
const char *tierce_history_get_redo_label (const TierceHistory *self);

/* How many can be undone. */
guint tierce_history_get_n_steps (const TierceHistory *self);

void tierce_history_undo (TierceHistory *self);
void tierce_history_redo (TierceHistory *self);
