/* The work that is open: a history of documents, and the file that it is saved in.
 *
 * It belongs to the main thread. edits.h changes it, and project-jobs.h does its slow work. It
 * emits "changed" whenever anything that can be read here may differ. */
#pragma once

#include "core/project/document.h"
#include "core/project/job.h"

#define TIERCE_TYPE_PROJECT (tierce_project_get_type ())
G_DECLARE_FINAL_TYPE (TierceProject, tierce_project, TIERCE, PROJECT, GObject)

/* @path is the project's file, or NULL if it has none yet. */
TierceProject *tierce_project_new (const TierceDocument *document, const char *path);

/* Valid until the next edit; take a reference to keep it. */
const TierceDocument *tierce_project_get_document (TierceProject *self);

/* Takes over @edited, a changed copy of the document. See tierce_history_push() for the rest. */
void tierce_project_commit (TierceProject *self, TierceDocument *edited, const char *label,
                            guint gesture);

/* The same for a result that follows from an edit by itself, and so is no step of its own. */
void tierce_project_amend (TierceProject *self, TierceDocument *edited);

const char *tierce_project_get_undo_label (TierceProject *self);
const char *tierce_project_get_redo_label (TierceProject *self);
guint tierce_project_get_n_steps (TierceProject *self);
void tierce_project_undo (TierceProject *self);
void tierce_project_redo (TierceProject *self);

const char *tierce_project_get_path (TierceProject *self);
gboolean tierce_project_is_modified (TierceProject *self);

/* Says that the file @path holds @document; NULL if it holds none of this history. */
void tierce_project_set_saved (TierceProject *self, const TierceDocument *document,
                               const char *path);

/* The job that is making stems, or NULL. Setting another cancels it and drops its preview. */
TierceJob *tierce_project_get_analysis (TierceProject *self);
void tierce_project_set_analysis (TierceProject *self, TierceJob *job);
void tierce_project_set_preview (TierceProject *self, const TierceSeparation *preview);

/* The stems to draw, and those to play. Their separation is the running job's preview where that
 * can serve, else the document's. They are good until the project changes. */
TierceStemSet tierce_project_get_visible_stems (TierceProject *self);
TierceStemSet tierce_project_get_audible_stems (TierceProject *self);
