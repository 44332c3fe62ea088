/* Keeps a draft of a project for as long as it has unsaved changes, and brings drafts back.
 *
 * It belongs to the main thread. It emits "failed", with a message, when writing stops working; it
 * goes on trying. */
#pragma once

#include "core/project/draft.h"
#include "core/project/project.h"

/* The longest that an edit waits before it is written. */
#define TIERCE_AUTOSAVE_MS 1500

#define TIERCE_TYPE_AUTOSAVE (tierce_autosave_get_type ())
G_DECLARE_FINAL_TYPE (TierceAutosave, tierce_autosave, TIERCE, AUTOSAVE, GObject)

/* @view is read at each write, until the end. @recovered is the draft that @project came from, or
 * NULL. It is carried on, and the project becomes a modified one with the draft's origin. */
TierceAutosave *tierce_autosave_new (TierceProject *project, const TierceView *view,
                                     TierceDraft *recovered, guint delay_ms);

/* The user has closed the project, so its draft goes. Without this, the draft stays. */
void tierce_autosave_end (TierceAutosave *self);

/* The job's data is the GPtrArray of tierce_drafts_claim(). */
TierceJob *tierce_start_claiming_drafts (void);
void tierce_start_discarding (TierceDraft *draft);

/* An opening job, for tierce_finish_opening(). */
TierceJob *tierce_start_recovering (TierceDraft *draft, const char *recording_path);
