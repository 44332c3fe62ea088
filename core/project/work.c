#include "core/project/work-private.h"

void
tierce_work_free (gpointer data)
{
  Work *work = data;

  g_clear_pointer (&work->document, tierce_document_unref);
  g_clear_pointer (&work->marks, tierce_marks_free);
  g_clear_pointer (&work->separation, tierce_separation_unref);
  g_clear_pointer (&work->drums, tierce_drums_unref);
  g_clear_pointer (&work->score, tierce_score_unref);
  g_clear_pointer (&work->draft, tierce_draft_unref);
  g_clear_pointer (&work->study, tierce_study_unref);
  g_strfreev (work->paths);
  g_free (work->path);
  g_free (work->recording_path);
  g_free (work);
}

Work *
tierce_work_new (TierceProject *project, const char *path)
{
  Work *work = g_new0 (Work, 1);

  work->document =
      project != NULL ? tierce_document_ref (tierce_project_get_document (project)) : NULL;
  work->path = g_strdup (path);
  return work;
}

TierceOutput *
tierce_work_make_output (const Work *work, gboolean replace)
{
  TierceOutput *output = tierce_output_new (replace);

  tierce_output_protect (output, work->document->recording_path);
  for (guint i = 0; i < work->document->study->n_sources; i++)
    tierce_output_protect (output, work->document->study->sources[i].path);
  return output;
}

gboolean
tierce_work_write (const Work *work, GBytes *bytes, GError **error)
{
  return tierce_write_file (work->path, bytes, work->document->recording_path, error);
}
