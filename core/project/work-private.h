/* The data of a project's jobs. Private to project/. */
#pragma once

#include "core/base/output.h"
#include "core/project/draft.h"
#include "core/project/project.h"
#include "core/project/view.h"

/* The inputs and results of any job; each uses the fields that it needs. */
typedef struct
{
  TierceDocument *document;
  TierceView view;
  char *path;
  char *recording_path;
  gboolean is_project;
  TierceDraft *draft;
  int example;
  int format;
  gboolean replace;
  guint note_id;
  const char *edit_label;
  TierceMarks *marks;
  TierceSeparation *separation;
  gboolean extracts_drums;
  TierceDrums *drums;
  TierceScore *score;
  char **paths;
  TierceStudy *study;
} Work;

/* With the document of @project, which may be NULL. */
Work *tierce_work_new (TierceProject *project, const char *path);
void tierce_work_free (gpointer data);

/* An output that never replaces the recording, or a source of the comparison. */
TierceOutput *tierce_work_make_output (const Work *work, gboolean replace);

/* Takes over @bytes, and writes them to the work's path. */
gboolean tierce_work_write (const Work *work, GBytes *bytes, GError **error);
