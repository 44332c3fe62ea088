#include "core/project/project-jobs.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/project/edits.h"
#include "core/project/project-file.h"
#include "core/project/work-private.h"
#include "core/separate/export.h"
#include "core/separate/marks-file.h"

/* Of a separation's time, when the pitched stem has to be rendered first. */
#define RENDERING_PART 0.15

static gboolean
open_file (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  GPtrArray *warnings = tierce_job_get_warnings (job);

  work->is_project = tierce_container_sniff (work->path)
                     || g_str_has_suffix (work->path, TIERCE_PROJECT_EXTENSION);
  if (work->is_project)
    work->document = tierce_project_file_load (work->path, work->recording_path, &work->view,
                                               warnings, progress, error);
  else if ((work->document = tierce_document_new (work->path, warnings, progress, error)) != NULL)
    work->view = tierce_view_default (work->document->recording);
  if (work->document != NULL && tierce_recording_get_rms (work->document->recording) == 0.0)
    tierce_warn_at (warnings, work->document->recording_path, 0,
                    _ ("The recording is silent, so there is nothing to separate."));
  return work->document != NULL;
}

TierceJob *
tierce_start_opening (const char *path, const char *recording_path)
{
  Work *work = tierce_work_new (NULL, path);

  work->recording_path = g_strdup (recording_path);
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Opening"), open_file, work, tierce_work_free);
}

static gboolean
open_example (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  static const TiercePage pages[] = {
    [TIERCE_EXAMPLE_TRIO] = TIERCE_PAGE_SEPARATE,
    [TIERCE_EXAMPLE_BAND] = TIERCE_PAGE_SEPARATE,
    [TIERCE_EXAMPLE_CLOCK] = TIERCE_PAGE_BELLS,
    [TIERCE_EXAMPLE_ORGAN] = TIERCE_PAGE_ORGAN,
  };
  Work *work = data;
  g_autofree char *folder = g_path_get_dirname (work->path);
  g_autofree char *marks_path = g_build_filename (folder, "marks.txt", NULL);
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
  const gboolean has_marks = pages[work->example] == TIERCE_PAGE_SEPARATE;
  const gboolean is_there = g_file_test (work->path, G_FILE_TEST_EXISTS)
                            && (!has_marks || g_file_test (marks_path, G_FILE_TEST_EXISTS));

  /* Files that are there stay as they are, since saved projects depend on them. */
  if (!is_there
      && !(tierce_example_write (work->example, output, folder, error)
           && tierce_output_commit (output, error)))
    return FALSE;
  if (!open_file (job, work, progress, error))
    return FALSE;
  work->view.page = pages[work->example];
  if (!has_marks)
    return TRUE;
  return (work->marks =
              tierce_marks_load_labels (marks_path, work->document->recording, NULL, error))
             != NULL
         && tierce_document_import_marks (work->document, work->marks, error);
}

TierceJob *
tierce_start_opening_example (TierceExample example)
{
  g_autofree char *path = g_build_filename (g_get_user_data_dir (), "tierce", "examples",
                                            tierce_examples[example].name, "mix.wav", NULL);
  Work *work = tierce_work_new (NULL, path);

  work->example = example;
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Opening"), open_example, work, tierce_work_free);
}

TierceProject *
tierce_finish_opening (TierceJob *job, TierceView *view)
{
  const Work *work = tierce_job_get_data (job);

  g_return_val_if_fail (tierce_job_get_error (job) == NULL, NULL);

  TierceProject *project =
      tierce_project_new (work->document, work->is_project ? work->path : NULL);

  *view = work->view;
  /* The recording's new place is a change that is worth saving. */
  if (work->recording_path != NULL)
    tierce_project_set_saved (project, NULL, work->path);
  return project;
}

static void
post_preview (const TierceSeparation *preview, gpointer job)
{
  tierce_job_post_preview (job, tierce_separation_ref (preview),
                           (GDestroyNotify) tierce_separation_unref);
}

/* Applies the model in the work's file, or else the one that the document keeps, with the ids that
 * the document has for its names. */
static gboolean
apply_model (Work *work, const TierceRecording *sound, const TierceProgress *progress,
             GError **error)
{
  const TierceSpan whole = tierce_recording_get_span (work->document->recording);

  g_autoptr (TierceModel) model =
      work->path != NULL
          ? tierce_model_load (work->path, error)
          : tierce_model_rename (tierce_separation_get_model (work->document->separation),
                                 work->document->marks);
  g_autoptr (TierceMarks) marks =
      model != NULL ? tierce_model_make_marks (model, work->document->marks, whole, error) : NULL;
  g_autoptr (TierceDocument) edited = tierce_document_copy (work->document);

  if (marks == NULL || !tierce_document_import_marks (edited, marks, error))
    return FALSE;
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      TierceSource *source = tierce_marks_edit (marks, i);

      source->id = tierce_marks_get (edited->marks,
                                     (guint) tierce_marks_find_name (edited->marks, source->name))
                       ->id;
    }

  const TierceSeparationRequest request = { sound, marks, .model = model };

  work->separation = tierce_separate (&request, progress, error);
  return work->separation != NULL;
}

static TierceRecording *
ref_separable_sound (const TierceDocument *document, const TierceProgress *progress, GError **error)
{
  if (document->drums == NULL)
    return tierce_recording_ref (document->recording);
  if (document->separated == TIERCE_SEPARATED_PITCHED)
    return tierce_recording_ref (tierce_separation_get_recording (document->separation));
  return tierce_record_pitched_stem (document->drums, progress, error);
}

static gboolean
separate (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  const TierceSeparation *earlier = work->document->separation;
  const double rendered = work->document->drums != NULL ? RENDERING_PART : 0.0;
  const TierceProgress rendering = tierce_progress_slice (progress, 0.0, rendered);
  const TierceProgress separating = tierce_progress_slice (progress, rendered, 1.0);
  g_autoptr (TierceRecording) sound = ref_separable_sound (work->document, &rendering, error);
  const TierceSeparationRequest request = {
    .recording = sound,
    .marks = work->document->marks,
    .settings = work->document->settings,
    .earlier =
        earlier != NULL && tierce_separation_get_recording (earlier) == sound ? earlier : NULL,
    .focus = work->view.visible,
    .preview = post_preview,
    .user_data = job,
  };

  if (sound == NULL)
    return FALSE;
  if (work->path != NULL || work->document->keeps_model)
    return apply_model (work, sound, &separating, error);
  work->separation = tierce_separate (&request, &separating, error);
  return work->separation != NULL;
}

static void
take_separation (TierceProject *self, TierceJob *job)
{
  const Work *work = tierce_job_get_data (job);

  if (tierce_project_get_analysis (self) != job)
    return;
  if (work->separation != NULL && !tierce_job_is_cancelled (job))
    {
      TierceDocument *edited = tierce_document_copy (tierce_project_get_document (self));

      g_clear_pointer (&edited->separation, tierce_separation_unref);
      edited->separation = tierce_separation_ref (work->separation);
      edited->separated = tierce_document_get_separable (edited);
      if (work->path != NULL)
        {
          edited->keeps_model = TRUE;
          edited->settings =
              *tierce_model_get_settings (tierce_separation_get_model (work->separation));
          tierce_document_import_marks (edited, tierce_separation_get_marks (work->separation),
                                        NULL);
        }
      if (work->edit_label != NULL)
        tierce_project_commit (self, edited, work->edit_label, 0);
      else
        tierce_project_amend (self, edited);
    }
  tierce_project_set_analysis (self, NULL);
}

static TierceJob *
start_separating (TierceProject *self, TierceSpan focus, const char *model_path,
                  const char *edit_label)
{
  Work *work = tierce_work_new (self, model_path);

  work->view.visible = focus;
  work->edit_label = edit_label;

  TierceJob *job =
      tierce_job_start (TIERCE_QUEUE_CORE, _ ("Separating"), separate, work, tierce_work_free);

  g_signal_connect_object (job, "preview", G_CALLBACK (tierce_project_set_preview), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (job, "finished", G_CALLBACK (take_separation), self, G_CONNECT_SWAPPED);
  tierce_project_set_analysis (self, job);
  return job;
}

TierceJob *
tierce_project_start_separating (TierceProject *self, TierceSpan focus, const char *model_path)
{
  return start_separating (self, focus, model_path, _ ("Separate"));
}

TierceJob *
tierce_project_start_refreshing (TierceProject *self, TierceSpan focus)
{
  return start_separating (self, focus, NULL, NULL);
}

static gboolean
save (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;

  return tierce_project_file_save (work->document, &work->view, work->path, error);
}

static void
note_saved (TierceProject *self, TierceJob *job)
{
  const Work *work = tierce_job_get_data (job);

  if (tierce_job_get_error (job) == NULL)
    tierce_project_set_saved (self, work->document, work->path);
}

TierceJob *
tierce_project_start_saving (TierceProject *self, const TierceView *view, const char *path)
{
  Work *work = tierce_work_new (self, path);

  work->view = *view;

  TierceJob *job =
      tierce_job_start (TIERCE_QUEUE_FILES, _ ("Saving"), save, work, tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (note_saved), self, G_CONNECT_SWAPPED);
  return job;
}

static gboolean
read_marks (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  Work *work = data;
  g_autoptr (TierceDocument) trial = tierce_document_copy (work->document);

  work->marks =
      tierce_marks_load_labels (work->path, trial->recording, tierce_job_get_warnings (job), error);
  return work->marks != NULL && tierce_document_import_marks (trial, work->marks, error);
}

static void
take_marks (TierceProject *self, TierceJob *job)
{
  const Work *work = tierce_job_get_data (job);

  if (tierce_job_get_error (job) == NULL)
    tierce_edit_import_marks (self, work->marks, NULL);
}

TierceJob *
tierce_project_start_importing_marks (TierceProject *self, const char *path)
{
  TierceJob *job = tierce_job_start (TIERCE_QUEUE_FILES, _ ("Importing"), read_marks,
                                     tierce_work_new (self, path), tierce_work_free);

  g_signal_connect_object (job, "finished", G_CALLBACK (take_marks), self, G_CONNECT_SWAPPED);
  return job;
}

static gboolean
write_marks (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;

  return tierce_work_write (
      work,
      tierce_marks_encode_labels (work->document->marks,
                                  tierce_recording_get_rate (work->document->recording)),
      error);
}

TierceJob *
tierce_project_start_exporting_marks (TierceProject *self, const char *path)
{
  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_marks,
                           tierce_work_new (self, path), tierce_work_free);
}

static gboolean
write_model (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;

  return tierce_work_write (
      work,
      tierce_model_encode (tierce_separation_get_model (work->document->separation),
                           work->document->marks),
      error);
}

TierceJob *
tierce_project_start_exporting_model (TierceProject *self, const char *path)
{
  g_return_val_if_fail (tierce_project_get_document (self)->separation != NULL, NULL);

  return tierce_job_start (TIERCE_QUEUE_FILES, _ ("Exporting"), write_model,
                           tierce_work_new (self, path), tierce_work_free);
}

static gboolean
write_stems (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Work *work = data;
  g_autoptr (TierceOutput) output = tierce_work_make_output (work, work->replace);
  const TierceStemSet stems =
      tierce_document_get_stems (work->document, work->document->separation);

  if (tierce_document_is_outdated (work->document)
      || tierce_document_has_outdated_drums (work->document))
    tierce_warn (tierce_job_get_warnings (job), _ ("These stems were made before your last changes "
                                                   "to the marks, paint, settings or drums."));
  return tierce_export_stems (&stems, work->document->marks, output, work->path, work->format,
                              tierce_job_get_warnings (job), progress, error)
         && tierce_output_commit (output, error);
}

TierceJob *
tierce_project_start_exporting_stems (TierceProject *self, const char *folder,
                                      TierceAudioFormat format, gboolean replace)
{
  const TierceDocument *document = tierce_project_get_document (self);

  g_return_val_if_fail (document->separation != NULL || document->drums != NULL, NULL);

  Work *work = tierce_work_new (self, folder);

  work->format = format;
  work->replace = replace;
  return tierce_job_start (TIERCE_QUEUE_CORE, _ ("Exporting"), write_stems, work, tierce_work_free);
}
