#include "tests/support/projects.h"

#include "tests/support/fixtures.h"

/* Waits for @job, and returns a reference to it. */
static TierceJob *
finish (TierceJob *job)
{
  g_object_ref (job);
  tierce_jobs_wait ();
  return job;
}

void
succeed (TierceJob *job)
{
  g_autoptr (TierceJob) finished = finish (job);

  g_assert_no_error (tierce_job_get_error (finished));
}

TierceProject *
open_file (const char *path, TierceView *view)
{
  g_autoptr (TierceJob) job = finish (tierce_start_opening (path, NULL));

  g_assert_no_error (tierce_job_get_error (job));
  return tierce_finish_opening (job, view);
}

char *
kept_path (const char *name)
{
  return g_build_filename (KEPT_FOLDER, name, NULL);
}

TierceProject *
open_kept (const char *name, TierceView *view)
{
  g_autofree char *path = kept_path (name);

  return open_file (path, view);
}

GBytes *
save (TierceProject *project, const TierceView *view, const char *name)
{
  g_autofree char *path = fixture_path (name);
  g_autoptr (GFile) file = g_file_new_for_path (path);

  succeed (tierce_project_start_saving (project, view, path));
  return g_file_load_bytes (file, NULL, NULL, NULL);
}
