#include "core/bells/catalogue-add.h"

#include <dirent.h>
#include <errno.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/audio/decode.h"
#include "core/base/error.h"
#include "core/base/input.h"
#include "core/bells/notes-file.h"

#define NOTES_RATE 48000 /* Imported onsets are rounded to this. */
#define DECODING_SHARE 0.15

static const char *const notes_extensions[] = { "csv", "mid", "midi", NULL };

typedef struct
{
  TierceCatalogue *catalogue;
  const TierceAddOptions *options;
  TierceAddTally *tally;
  GPtrArray *warnings;
  const TierceProgress *progress;
  GPtrArray *files;
} Run;

static gboolean
has_extension (const char *path, const char *const *extensions)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *extension = g_ascii_strdown (dot != NULL ? dot + 1 : "", -1);

  return g_strv_contains (extensions, extension);
}

static void
count (const Run *run, guint *counter, const GError *failure)
{
  ++*counter;
  if (run->options->report != NULL)
    run->options->report (run->tally, failure, run->options->user_data);
}

static void
count_bad_folder (const Run *run, const GError *failure)
{
  run->tally->n_files++;
  count (run, &run->tally->n_failed, failure);
}

static int
compare_names (const struct dirent **a, const struct dirent **b)
{
  return strcmp ((*a)->d_name, (*b)->d_name);
}

/* Notes beside a recording of the same name were exported from it, and would only double it. Links
 * to folders are not followed, since they may lead in a circle. */
static void
read_folder (const Run *run, const char *folder, GQueue *folders)
{
  g_autoptr (GHashTable) recorded = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GError) failure = NULL;
  g_autofree struct dirent **names = NULL;
  const int n_names = scandir (folder, &names, NULL, compare_names);

  if (n_names < 0)
    {
      tierce_fail_to_read (&failure, folder, errno);
      count_bad_folder (run, failure);
    }
  for (int i = 0; i < n_names; i++)
    if (has_extension (names[i]->d_name, tierce_audio_extensions))
      g_hash_table_add (recorded, tierce_path_get_stem (names[i]->d_name));
  for (int i = 0; i < n_names; i++)
    {
      g_autofree struct dirent *item = names[i];
      g_autofree char *path = g_build_filename (folder, item->d_name, NULL);
      g_autofree char *stem = tierce_path_get_stem (item->d_name);
      struct stat status;

      if (*item->d_name == '.')
        continue;
      if (lstat (path, &status) == 0 && S_ISDIR (status.st_mode))
        g_queue_push_tail (folders, g_steal_pointer (&path));
      else if (has_extension (path, tierce_audio_extensions)
               || (has_extension (path, notes_extensions)
                   && !g_hash_table_contains (recorded, stem)))
        g_ptr_array_add (run->files, g_steal_pointer (&path));
    }
}

static gboolean
find_files (const Run *run, const char *top, GError **error)
{
  const guint n_before = run->files->len + run->tally->n_failed;
  g_autoptr (GError) failure = NULL;
  GQueue folders = G_QUEUE_INIT;

  for (g_queue_push_tail (&folders, g_strdup (top)); folders.length > 0;)
    {
      if (!tierce_progress_step (run->progress, 0.0, error))
        {
          g_queue_clear_full (&folders, g_free);
          return FALSE;
        }

      g_autofree char *folder = g_queue_pop_head (&folders);

      read_folder (run, folder, &folders);
    }
  if (run->files->len + run->tally->n_failed == n_before)
    {
      tierce_fail (&failure, TIERCE_ERROR_INVALID,
                   _ ("The folder holds no recordings, and no CSV or MIDI files."));
      tierce_error_name_file (&failure, top);
      count_bad_folder (run, failure);
    }
  return TRUE;
}

static TierceScore *
transcribe_file (const Run *run, const char *path, const TierceProgress *progress, GError **error)
{
  const TierceProgress decoding = tierce_progress_slice (progress, 0.0, DECODING_SHARE);
  const TierceProgress transcribing = tierce_progress_slice (progress, DECODING_SHARE, 1.0);
  g_autoptr (TierceRecording) recording = tierce_decode (path, run->warnings, &decoding, error);
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();

  if (recording == NULL)
    return NULL;

  TierceScore *score =
      tierce_transcribe (recording, &run->options->settings, NULL, warnings, &transcribing, error);

  if (score == NULL)
    tierce_error_name_file (error, path);
  for (guint i = 0; i < warnings->len; i++)
    tierce_warn_at (run->warnings, path, 0, "%s", (const char *) warnings->pdata[i]);
  return score;
}

/* The stamp is taken first, so a file that changes while it is read will be read again. */
static gboolean
add_file (const Run *run, const char *path, const TierceProgress *progress, GError **error)
{
  const gboolean is_notes = has_extension (path, notes_extensions);
  g_autoptr (GError) failure = NULL;
  struct stat status;

  if (stat (path, &status) != 0)
    {
      tierce_fail_to_read (&failure, path, errno);
      count (run, &run->tally->n_failed, failure);
      return TRUE;
    }

  const TierceStamp stamp = { status.st_size, (gint64) status.st_mtim.tv_sec * G_USEC_PER_SEC
                                                  + status.st_mtim.tv_nsec / 1000 };

  if (tierce_catalogue_is_current (run->catalogue, path, run->options->again ? NULL : &stamp))
    {
      count (run, &run->tally->n_skipped, NULL);
      return TRUE;
    }

  const TierceOrigin origin = is_notes ? TIERCE_ORIGIN_IMPORTED : TIERCE_ORIGIN_TRANSCRIBED;
  g_autoptr (TierceScore) score =
      is_notes ? tierce_notes_load (path, NOTES_RATE, run->warnings, &failure)
               : transcribe_file (run, path, progress, &failure);

  if (tierce_error_is_cancelled (failure))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  if (score != NULL && !tierce_catalogue_store (run->catalogue, path, score, origin, &stamp, error))
    return FALSE;
  count (run, score != NULL ? &run->tally->n_added : &run->tally->n_failed, failure);
  return TRUE;
}

gboolean
tierce_catalogue_add (TierceCatalogue *self, const char *const *paths,
                      const TierceAddOptions *options, TierceAddTally *tally, GPtrArray *warnings,
                      const TierceProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);
  const Run run = { self, options, tally, warnings, progress, files };

  *tally = (TierceAddTally){ 0 };
  for (const char *const *path = paths; *path != NULL; path++)
    if (!g_file_test (*path, G_FILE_TEST_IS_DIR))
      g_ptr_array_add (files, g_strdup (*path));
    else if (!find_files (&run, *path, error))
      return FALSE;
  tally->n_files += files->len;
  for (guint i = 0; i < files->len; i++)
    {
      const TierceProgress slice =
          tierce_progress_slice (progress, (double) i / files->len, (i + 1.0) / files->len);

      if (!tierce_progress_step (&slice, 0.0, error)
          || !add_file (&run, files->pdata[i], &slice, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_catalogue_add_corrections (TierceCatalogue *self, const char *recording_path,
                                  const char *notes_path, GPtrArray *warnings, GError **error)
{
  gint64 n_bytes = 0;
  const int fd = tierce_input_open (recording_path, &n_bytes, error);

  if (fd < 0)
    return FALSE;
  close (fd);

  g_autoptr (TierceScore) score = tierce_notes_load (notes_path, NOTES_RATE, warnings, error);

  return score != NULL
         && tierce_catalogue_store (self, recording_path, score, TIERCE_ORIGIN_CORRECTED, NULL,
                                    error);
}
