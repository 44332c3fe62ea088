#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "core/project/autosave.h"
#include "core/project/edits.h"
#include "core/project/project-file.h"
#include "tests/support/fixtures.h"
#include "tests/support/projects.h"

#define RATE 4000

typedef struct
{
  TierceView view;
  TierceProject *project;
  TierceAutosave *autosave;
  guint n_failures;
} Session;

static void
session_free (Session *self)
{
  g_clear_object (&self->autosave);
  g_object_unref (self->project);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Session, session_free)

static void
count_failure (Session *self, const char *message)
{
  g_assert_nonnull (strstr (message, "draft.zip"));
  self->n_failures++;
}

static Session *
session_new (void)
{
  g_autoptr (Duet) duet = duet_new (RATE, 1);
  g_autofree char *path = fixture_write_wav ("duet.wav", duet->mix);
  Session *self = g_new0 (Session, 1);

  self->project = open_file (path, &self->view);
  self->autosave = tierce_autosave_new (self->project, &self->view, NULL, 0);
  g_signal_connect_swapped (self->autosave, "failed", G_CALLBACK (count_failure), self);
  g_assert_true (tierce_edit_import_marks (self->project, duet->marks, NULL));
  return self;
}

/* Lets the timer fire, and the writing end. */
static void
settle (void)
{
  tierce_jobs_wait ();
  g_main_context_iteration (NULL, FALSE);
  tierce_jobs_wait ();
}

static void
crash (Session *self)
{
  settle ();
  g_clear_object (&self->autosave);
}

static guint
count_abandoned (GPtrArray *warnings)
{
  g_autoptr (GPtrArray) drafts = tierce_drafts_claim (warnings);

  return drafts->len;
}

/* The path of the one file of the one draft whose name has this @ending. */
static char *
find_draft_file (const char *ending)
{
  g_autofree char *root_path = g_build_filename (g_get_user_state_dir (), "tierce", "drafts", NULL);
  g_autoptr (GDir) root = g_dir_open (root_path, 0, NULL);
  const char *draft = g_dir_read_name (root);
  g_autofree char *path = draft != NULL ? g_build_filename (root_path, draft, NULL) : NULL;
  g_autoptr (GDir) folder = path != NULL ? g_dir_open (path, 0, NULL) : NULL;

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    if (g_str_has_suffix (name, ending))
      return g_build_filename (path, name, NULL);
  return NULL;
}

static void
test_work_never_saved_comes_back_whole (void)
{
  g_autoptr (Session) session = session_new ();

  succeed (tierce_project_start_separating (session->project, session->view.visible, NULL));
  settle ();

  g_autofree char *matrix = find_draft_file (".npy");

  session->view.playhead = 77;
  tierce_edit_add_source (session->project, "Late", NULL);
  settle ();
  g_assert_cmpuint (count_abandoned (NULL), ==, 0);
  /* An edit does not write the large matrices again. */
  g_assert_true (g_file_test (matrix, G_FILE_TEST_EXISTS));
  crash (session);

  g_autoptr (GPtrArray) drafts = tierce_drafts_claim (NULL);

  g_assert_cmpuint (drafts->len, ==, 1);
  g_assert_cmpuint (count_abandoned (NULL), ==, 0);

  g_autoptr (TierceJob) job = g_object_ref (tierce_start_recovering (drafts->pdata[0], NULL));
  TierceView view;

  succeed (job);

  g_autoptr (TierceProject) project = tierce_finish_opening (job, &view);
  G_GNUC_UNUSED g_autoptr (TierceAutosave) autosave =
      tierce_autosave_new (project, &view, drafts->pdata[0], 0);

  g_assert_null (tierce_project_get_path (project));
  g_assert_true (tierce_project_is_modified (project));

  g_autoptr (GBytes) lost = save (session->project, &session->view, "a.tierce");
  g_autoptr (GBytes) recovered = save (project, &view, "a.tierce");

  g_assert_true (g_bytes_equal (lost, recovered));
  g_assert_null (find_draft_file (""));
}

static void
test_a_draft_lasts_as_long_as_the_changes (void)
{
  g_autoptr (Session) session = session_new ();

  settle ();
  g_bytes_unref (save (session->project, &session->view, "a.tierce"));
  g_assert_null (find_draft_file (""));

  for (int round = 0; round < 2; round++)
    {
      tierce_edit_add_source (session->project, NULL, NULL);
      settle ();

      g_autofree char *head = find_draft_file (".zip");

      g_assert_nonnull (head);
      if (round == 0)
        tierce_project_undo (session->project);
      else
        tierce_autosave_end (session->autosave);
      settle ();
      g_assert_null (find_draft_file (""));
    }
}

static void
test_a_damaged_draft_does_not_hide_the_save (void)
{
  g_autoptr (Session) session = session_new ();
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();

  g_bytes_unref (save (session->project, &session->view, "a.tierce"));
  tierce_edit_add_source (session->project, NULL, NULL);
  crash (session);

  g_autofree char *head = find_draft_file (".zip");

  g_assert_cmpint (truncate (head, 200), ==, 0);
  g_assert_cmpuint (count_abandoned (warnings), ==, 0);
  g_assert_cmpuint (count_abandoned (warnings), ==, 0);
  g_assert_cmpuint (warnings->len, ==, 1);

  g_autoptr (TierceProject) saved =
      open_file (tierce_project_get_path (session->project), &session->view);

  g_assert_cmpuint (tierce_marks_get_n_sources (tierce_project_get_document (saved)->marks), ==, 2);
}

/* A limit on the size of files stands in for a full disk: writing fails part of the way. */
static void
test_a_full_disk_leaves_the_old_files (void)
{
  g_autoptr (Session) session = session_new ();
  g_autoptr (GBytes) before = save (session->project, &session->view, "a.tierce");
  g_autofree char *path = fixture_path ("a.tierce");
  g_autoptr (GFile) file = g_file_new_for_path (path);
  struct rlimit usual;

  tierce_edit_add_source (session->project, "Kept", NULL);
  settle ();
  g_assert_cmpint (getrlimit (RLIMIT_FSIZE, &usual), ==, 0);
  g_assert_true (signal (SIGXFSZ, SIG_IGN) != SIG_ERR);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 500, usual.rlim_max });
  tierce_edit_add_source (session->project, "Lost", NULL);

  g_autoptr (TierceJob) job =
      g_object_ref (tierce_project_start_saving (session->project, &session->view, path));

  settle ();
  crash (session);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_autoptr (GBytes) after = g_file_load_bytes (file, NULL, NULL, NULL);
  g_autoptr (GPtrArray) drafts = tierce_drafts_claim (NULL);
  g_autoptr (TierceDocument) draft =
      tierce_draft_read (drafts->pdata[0], NULL, &session->view, NULL, NULL, NULL);

  g_assert_nonnull (strstr (tierce_job_get_error (job)->message, "a.tierce"));
  g_assert_true (tierce_project_is_modified (session->project));
  g_assert_true (g_bytes_equal (before, after));
  g_assert_cmpuint (session->n_failures, ==, 1);
  g_assert_cmpuint (tierce_marks_get_n_sources (draft->marks), ==, 3);
  g_assert_cmpstr (tierce_draft_get_origin (drafts->pdata[0])->project_path, ==, path);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (work_never_saved_comes_back_whole);
  ADD_TEST (a_draft_lasts_as_long_as_the_changes);
  ADD_TEST (a_damaged_draft_does_not_hide_the_save);
  ADD_TEST (a_full_disk_leaves_the_old_files);
  return g_test_run ();
}
