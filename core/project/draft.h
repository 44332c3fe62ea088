/* Unsaved work on disk, where it outlives a crash. docs/formats.md describes it.
 *
 * A draft is a folder of its own, far from the project's file, which it never touches. Whoever
 * holds a draft has it locked; one that nobody has locked was abandoned. Whatever has a GError or
 * warnings blocks, and belongs on one thread at a time. */
#pragma once

#include "core/project/document.h"
#include "core/project/view.h"

typedef struct _TierceDraft TierceDraft;

/* It has no folder until it is written. */
TierceDraft *tierce_draft_new (void);
TierceDraft *tierce_draft_ref (TierceDraft *self);
void tierce_draft_unref (TierceDraft *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceDraft, tierce_draft_unref)

/* Replaces what @self holds, or leaves it whole. @project_path is NULL for work never saved. */
gboolean tierce_draft_write (TierceDraft *self, const TierceDocument *document,
                             const TierceView *view, const char *project_path, GError **error);

/* Removes the folder, and blocks. @self may be written again. */
void tierce_draft_discard (TierceDraft *self);

/* The abandoned drafts, newest first. Damaged ones are removed, with a warning. */
GPtrArray *tierce_drafts_claim (GPtrArray *warnings);

/* Where a claimed draft comes from. */
typedef struct
{
  char *project_path; /* NULL if it was never saved. */
  char *recording_path;
  gint64 written_seconds; /* Since 1970. */
  gboolean is_superseded; /* The project's file has been saved since. */
} TierceDraftOrigin;

const TierceDraftOrigin *tierce_draft_get_origin (const TierceDraft *self);

/* Of a claimed draft, in the manner of tierce_project_file_load(). */
TierceDocument *tierce_draft_read (const TierceDraft *self, const char *recording_path,
                                   TierceView *view, GPtrArray *warnings,
                                   const TierceProgress *progress, GError **error);
