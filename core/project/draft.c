#include "core/project/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/formats/npy.h"
#include "core/project/project-file.h"

#define HEAD_NAME "draft.zip"
/* A matrix with more values has a file of its own, so that an edit does not write it again. */
#define MAX_INLINE_VALUES 16384
#define MAX_LOOSE_MATRICES 10000
/* A younger folder with no head may be one that its owner has yet to lock. */
#define SETTLING_SECONDS 3600

struct _TierceDraft
{
  char *folder;
  int lock;          /* The folder's descriptor, or -1 while there is none. */
  GHashTable *loose; /* TierceMatrix to the name of the file that has it. */
  TierceDraftOrigin origin;
};

static char *
get_root (void)
{
  return g_build_filename (g_get_user_state_dir (), "tierce", "drafts", NULL);
}

static GHashTable *
loose_matrices_new (void)
{
  return g_hash_table_new_full (NULL, NULL, (GDestroyNotify) tierce_matrix_unref, g_free);
}

static TierceDraft *
draft_new (const char *name)
{
  TierceDraft *self = g_atomic_rc_box_new0 (TierceDraft);
  g_autofree char *root = get_root ();

  self->folder = g_build_filename (root, name, NULL);
  self->lock = -1;
  self->loose = loose_matrices_new ();
  return self;
}

TierceDraft *
tierce_draft_new (void)
{
  g_autofree char *name = g_uuid_string_random ();

  return draft_new (name);
}

TierceDraft *
tierce_draft_ref (TierceDraft *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
unlock (TierceDraft *self)
{
  if (self->lock >= 0)
    close (g_steal_fd (&self->lock));
}

static void
draft_clear (gpointer data)
{
  TierceDraft *self = data;

  unlock (self);
  g_hash_table_unref (self->loose);
  g_free (self->origin.project_path);
  g_free (self->origin.recording_path);
  g_free (self->folder);
}

void
tierce_draft_unref (TierceDraft *self)
{
  g_atomic_rc_box_release_full (self, draft_clear);
}

/* The system lets go of the lock however the process ends. */
static gboolean
lock (TierceDraft *self)
{
  self->lock = open (self->folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  return self->lock >= 0 && flock (self->lock, LOCK_EX | LOCK_NB) == 0;
}

static char *
get_path (const TierceDraft *self, const char *name)
{
  return g_build_filename (self->folder, name, NULL);
}

static gboolean
has_name (gpointer matrix, gpointer name, gpointer wanted)
{
  return g_str_equal (name, wanted);
}

/* Removes all but the head and the loose matrices. */
static void
sweep (const TierceDraft *self)
{
  g_autoptr (GDir) folder = g_dir_open (self->folder, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    if (!g_str_equal (name, HEAD_NAME)
        && g_hash_table_find (self->loose, has_name, (gpointer) name) == NULL)
      unlinkat (self->lock, name, 0);
}

void
tierce_draft_discard (TierceDraft *self)
{
  if (self->lock < 0)
    return;
  /* The head goes first, so that a crash here leaves no draft with parts missing. */
  unlinkat (self->lock, HEAD_NAME, 0);
  g_hash_table_remove_all (self->loose);
  sweep (self);
  g_rmdir (self->folder);
  unlock (self);
}

static char *
add_loose_file (const TierceDraft *self, const TierceMatrix *matrix, TierceOutput *output,
                GError **error)
{
  g_autofree char *random = g_uuid_string_random ();
  g_autofree char *name = g_strconcat (random, ".npy", NULL);
  g_autofree char *path = get_path (self, name);
  g_autoptr (GBytes) bytes = tierce_npy_encode (matrix);
  TierceOutputFile *file = tierce_output_add (output, path, error);

  if (file == NULL || !tierce_output_file_write (file, bytes, error))
    return NULL;
  tierce_output_file_make_durable (file);
  return g_steal_pointer (&name);
}

/* Moves the large matrices from @container into @loose, and lists them in @list. */
static gboolean
loosen (const TierceDraft *self, TierceContainer *container, JsonArray *list, GHashTable *loose,
        TierceOutput *output, GError **error)
{
  GTree *matrices = tierce_container_get_matrices (container);

  for (GTreeNode *node = g_tree_node_first (matrices); node != NULL; node = g_tree_node_next (node))
    {
      const TierceMatrix *matrix = g_tree_node_value (node);

      if (tierce_matrix_get_size (matrix) <= MAX_INLINE_VALUES)
        continue;
      if (!g_hash_table_contains (loose, matrix))
        {
          const char *known = g_hash_table_lookup (self->loose, matrix);
          char *name =
              known != NULL ? g_strdup (known) : add_loose_file (self, matrix, output, error);

          if (name == NULL)
            return FALSE;
          g_hash_table_insert (loose, tierce_matrix_ref (matrix), name);
        }

      JsonObject *entry = tierce_json_append_object (list);

      json_object_set_string_member (entry, "name", g_tree_node_key (node));
      json_object_set_string_member (entry, "file", g_hash_table_lookup (loose, matrix));
    }
  for (guint i = 0; i < json_array_get_length (list); i++)
    g_tree_remove (matrices,
                   json_object_get_string_member (json_array_get_object_element (list, i), "name"));
  return TRUE;
}

static gboolean
ensure_folder (TierceDraft *self, GError **error)
{
  /* Something that tidies the user's folders may have taken it away. */
  if (self->lock >= 0 && g_file_test (self->folder, G_FILE_TEST_IS_DIR))
    return TRUE;
  unlock (self);
  g_hash_table_remove_all (self->loose);
  if (g_mkdir_with_parents (self->folder, 0700) == 0 && lock (self))
    return TRUE;
  tierce_fail_to_write (error, self->folder, errno);
  unlock (self);
  return FALSE;
}

gboolean
tierce_draft_write (TierceDraft *self, const TierceDocument *document, const TierceView *view,
                    const char *project_path, GError **error)
{
  g_autofree char *path = get_path (self, HEAD_NAME);
  g_autoptr (TierceContainer) container =
      tierce_project_file_pack (document, view, project_path != NULL ? project_path : path);
  g_autoptr (GHashTable) loose = loose_matrices_new ();
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
  JsonObject *about = tierce_json_add_object (tierce_container_get_manifest (container), "draft");

  if (project_path != NULL)
    tierce_json_set_path (about, "project", project_path);
  /* Files get their names in this order, so the head never lists one that is not there. */
  if (!ensure_folder (self, error)
      || !loosen (self, container, tierce_json_add_array (about, "matrices"), loose, output, error)
      || !tierce_container_save (container, output, path, error)
      || !tierce_output_commit (output, error))
    return FALSE;
  g_hash_table_unref (self->loose);
  self->loose = g_steal_pointer (&loose);
  sweep (self);
  return TRUE;
}

/* Returns: (transfer none): the manifest's member @key. */
static JsonObject *
read_part (TierceContainer *container, const char *key)
{
  return tierce_container_read_object (container, tierce_container_get_manifest (container), key);
}

static gint64
get_modified_seconds (const char *path)
{
  GStatBuf status;

  return g_stat (path, &status) == 0 ? status.st_mtime : 0;
}

static gboolean
read_origin (TierceDraft *self, const char *path, GError **error)
{
  g_autoptr (TierceContainer) container =
      tierce_container_load (path, &tierce_project_format, error);
  TierceDraftOrigin *origin = &self->origin;

  if (container == NULL)
    return FALSE;

  JsonObject *about = read_part (container, "draft");

  origin->written_seconds = get_modified_seconds (path);
  origin->recording_path =
      tierce_container_read_path (container, read_part (container, "recording"), "absolute_path");
  if (json_object_has_member (about, "project"))
    {
      origin->project_path = tierce_container_read_path (container, about, "project");
      origin->is_superseded = get_modified_seconds (origin->project_path) > origin->written_seconds;
    }
  return tierce_container_check (container, error);
}

static gboolean
claim (TierceDraft *self, GPtrArray *warnings)
{
  g_autofree char *path = get_path (self, HEAD_NAME);
  g_autoptr (GError) error = NULL;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    {
      if (g_get_real_time () / G_USEC_PER_SEC - get_modified_seconds (self->folder)
              > SETTLING_SECONDS
          && lock (self))
        tierce_draft_discard (self);
      return FALSE;
    }
  if (!lock (self))
    return FALSE;
  if (read_origin (self, path, &error))
    return TRUE;
  /* Any other failure may pass: a later Tierce wrote it, or the disk is busy. */
  if (g_error_matches (error, TIERCE_ERROR, TIERCE_ERROR_INVALID))
    {
      tierce_warn (warnings, _ ("Unsaved work from an earlier run was damaged, and could not be "
                                "recovered. Saved projects are not affected."));
      tierce_draft_discard (self);
    }
  return FALSE;
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const gint64 first = (*(TierceDraft *const *) a)->origin.written_seconds;
  const gint64 second = (*(TierceDraft *const *) b)->origin.written_seconds;

  return (first < second) - (first > second);
}

GPtrArray *
tierce_drafts_claim (GPtrArray *warnings)
{
  GPtrArray *drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_draft_unref);
  g_autofree char *path = get_root ();
  g_autoptr (GDir) root = g_dir_open (path, 0, NULL);

  for (const char *name; root != NULL && (name = g_dir_read_name (root)) != NULL;)
    {
      g_autoptr (TierceDraft) draft = draft_new (name);

      if (g_uuid_string_is_valid (name) && claim (draft, warnings))
        g_ptr_array_add (drafts, g_steal_pointer (&draft));
    }
  g_ptr_array_sort (drafts, compare_newest_first);
  return drafts;
}

const TierceDraftOrigin *
tierce_draft_get_origin (const TierceDraft *self)
{
  return &self->origin;
}

static gboolean
gather (const TierceDraft *self, TierceContainer *container, GError **error)
{
  g_autoptr (GPtrArray) entries = tierce_container_read_objects (
      container, read_part (container, "draft"), "matrices", MAX_LOOSE_MATRICES);

  for (guint i = 0; i < entries->len; i++)
    {
      g_autofree char *name =
          g_path_get_basename (tierce_container_read_string (container, entries->pdata[i], "file"));
      g_autofree char *path = get_path (self, name);
      g_autoptr (TierceMatrix) matrix = tierce_npy_load (path, error);

      if (matrix == NULL)
        return FALSE;
      tierce_container_add_matrix (
          container, tierce_container_read_string (container, entries->pdata[i], "name"), matrix);
    }
  return TRUE;
}

TierceDocument *
tierce_draft_read (const TierceDraft *self, const char *recording_path, TierceView *view,
                   GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  const char *project_path = self->origin.project_path;
  g_autofree char *path = get_path (self, HEAD_NAME);
  g_autoptr (TierceContainer) container =
      tierce_container_load (path, &tierce_project_format, error);

  if (container == NULL || !gather (self, container, error))
    return NULL;
  return tierce_project_file_unpack (container, project_path != NULL ? project_path : path,
                                     recording_path, view, warnings, progress, error);
}
