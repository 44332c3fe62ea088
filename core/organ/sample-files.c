#include "core/organ/sample-files.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/container.h"
#include "core/formats/package.h"

#define INDEX "organindex.ini"
#define MAX_PATH_STEPS 32
#define MAX_LISTED_NAMES 200000

struct _TierceSampleFiles
{
  TierceIni *definition;
  char *folder; /* The definition's, on disk or within the package. */
  int fd;       /* Of the package, or else of the last file that was found. */

  GTree *package;   /* Folded paths to TierceFileParts; NULL for a set on disk. */
  GTree *spellings; /* "folder/folded name" to the name on disk, and "folder/" once it is listed. */
};

static GTree *
new_tree (void)
{
  return g_tree_new_full (tierce_compare_texts, NULL, g_free, g_free);
}

static char *
fold_name (const char *name)
{
  g_autofree char *text = tierce_text_to_utf8 (name);
  g_autofree char *folded = g_utf8_casefold (text, -1);

  return g_utf8_normalize (folded, -1, G_NORMALIZE_DEFAULT);
}

static char *
fold_path (const char *folder, const char *name)
{
  g_autofree char *path = g_strdelimit (g_strconcat (folder, "/", name, NULL), "\\", '/');
  g_autofree char *plain = g_canonicalize_filename (path + strspn (path, "/"), "/");

  return fold_name (plain);
}

static void
add_packed (const char *name, TierceFilePart part, gpointer package)
{
  g_tree_insert (package, fold_path ("", name), g_memdup2 (&part, sizeof part));
}

static const TierceFilePart *
find_packed (const TierceSampleFiles *self, const char *folder, const char *name)
{
  g_autofree char *key = fold_path (folder, name);

  return g_tree_lookup (self->package, key);
}

static void
list_folder (TierceSampleFiles *self, const char *folder)
{
  g_autoptr (GDir) listing = NULL;
  g_autofree char *mark = g_strconcat (folder, "/", NULL);
  const char *name = NULL;

  if (g_tree_lookup (self->spellings, mark) != NULL
      || g_tree_nnodes (self->spellings) >= MAX_LISTED_NAMES
      || (listing = g_dir_open (folder, 0, NULL)) == NULL)
    return;
  g_tree_insert (self->spellings, g_strdup (mark), g_strdup (""));
  while (g_tree_nnodes (self->spellings) < MAX_LISTED_NAMES
         && (name = g_dir_read_name (listing)) != NULL)
    {
      g_autofree char *folded = fold_name (name);

      g_tree_insert (self->spellings, g_strconcat (mark, folded, NULL), g_strdup (name));
    }
}

/* The real path of what @folder holds under @name, however it is spelt there; or NULL. */
static char *
step_into (TierceSampleFiles *self, const char *folder, const char *name)
{
  g_autofree char *exact = g_build_filename (folder, name, NULL);
  char *path = realpath (exact, NULL);

  if (path != NULL)
    return path;
  list_folder (self, folder);

  g_autofree char *folded = fold_name (name);
  g_autofree char *key = g_strconcat (folder, "/", folded, NULL);
  const char *spelling = g_tree_lookup (self->spellings, key);
  g_autofree char *other = spelling != NULL ? g_build_filename (folder, spelling, NULL) : NULL;

  return other != NULL ? realpath (other, NULL) : NULL;
}

static char *
find_on_disk (TierceSampleFiles *self, const char *name)
{
  g_auto (GStrv) steps = g_strsplit_set (name, "\\/", -1);
  char *path = g_strv_length (steps) <= MAX_PATH_STEPS ? g_strdup (self->folder) : NULL;

  for (char **step = steps; path != NULL && *step != NULL; step++)
    {
      g_autofree char *folder = path;

      path = step_into (self, folder, *step);
    }
  return path;
}

static void
close_file (TierceSampleFiles *self)
{
  if (self->fd >= 0)
    g_close (self->fd, NULL);
  self->fd = -1;
}

gboolean
tierce_sample_files_find (TierceSampleFiles *self, const char *name, TierceFilePart *part,
                          GError **error)
{
  g_autofree char *path = NULL;

  if (self->package != NULL)
    {
      const TierceFilePart *found = find_packed (self, "", name);

      if (found != NULL || (found = find_packed (self, self->folder, name)) != NULL)
        {
          *part = *found;
          return TRUE;
        }
    }
  else if ((path = find_on_disk (self, name)) != NULL)
    {
      /* Merely opening a device can set it going. */
      if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
        return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This is not an ordinary file."));
      close_file (self);
      *part = (TierceFilePart){ 0 };
      part->fd = self->fd = tierce_input_open (path, &part->n_bytes, NULL);
      return self->fd >= 0
             || tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is empty or unreadable."));
    }
  return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is missing."));
}

static TierceIni *
read_settings (TierceFilePart part, const TierceProgress *progress, GError **error)
{
  /* One byte beyond the limit is enough for the parser to refuse the file. */
  const gsize n_bytes = (gsize) MIN (part.n_bytes, (gint64) TIERCE_INI_MAX_BYTES + 1);
  g_autofree char *data = g_malloc (n_bytes);
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, n_bytes);

  if (tierce_file_part_read (part, 0, data, n_bytes))
    return tierce_ini_parse (bytes, progress, error);
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged or cut short."));
  return NULL;
}

/* Finds the definition that the package's index names first. */
static gboolean
find_definition (TierceSampleFiles *self, const char *path, TierceFilePart *part,
                 GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  const TierceFilePart *found = find_packed (self, "", INDEX);
  g_autoptr (TierceIni) index = NULL;

  if (found == NULL)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("This is not a GrandOrgue package: it has no “%s”."), INDEX);
  if ((index = read_settings (*found, progress, error)) == NULL)
    return FALSE;

  const char *name = tierce_ini_get_text (tierce_ini_find (index, "Organ001"), "", "Filename");
  g_autofree char *folded = fold_path ("", name);

  if ((found = find_packed (self, "", name)) == NULL)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This package defines no organ."));
  if (tierce_ini_find (index, "Organ002") != NULL)
    tierce_warn_at (warnings, path, 0, _ ("Only the first of the package’s organs is learnt."));
  if (tierce_ini_find (index, "Dependency001") != NULL)
    tierce_warn_at (warnings, path, 0,
                    _ ("The organ needs other packages, which are not read. Unpack them all into "
                       "one folder, and choose the .organ file."));
  self->folder = g_path_get_dirname (folded);
  *part = *found;
  return TRUE;
}

static gboolean
read_definition (TierceSampleFiles *self, const char *path, gint64 n_bytes, GPtrArray *warnings,
                 const TierceProgress *progress, GError **error)
{
  TierceFilePart part = { self->fd, 0, n_bytes };

  if (tierce_container_sniff (path))
    {
      self->package = new_tree ();
      if (!tierce_package_list (self->fd, n_bytes, add_packed, self->package, progress, error)
          || !find_definition (self, path, &part, warnings, progress, error))
        return FALSE;
    }
  else
    self->folder = g_path_get_dirname (path);
  self->definition = read_settings (part, progress, error);
  return self->definition != NULL;
}

TierceSampleFiles *
tierce_sample_files_open (const char *path, GPtrArray *warnings, const TierceProgress *progress,
                          GError **error)
{
  g_autoptr (TierceSampleFiles) self = g_new0 (TierceSampleFiles, 1);
  gint64 n_bytes = 0;

  self->spellings = new_tree ();
  self->fd = tierce_input_open (path, &n_bytes, error);
  if (self->fd < 0)
    return NULL;
  if (read_definition (self, path, n_bytes, warnings, progress, error))
    return g_steal_pointer (&self);
  tierce_error_name_file (error, path);
  return NULL;
}

void
tierce_sample_files_free (TierceSampleFiles *self)
{
  close_file (self);
  g_clear_pointer (&self->definition, tierce_ini_free);
  g_clear_pointer (&self->package, g_tree_unref);
  g_tree_unref (self->spellings);
  g_free (self->folder);
  g_free (self);
}

const TierceIni *
tierce_sample_files_get_definition (const TierceSampleFiles *self)
{
  return self->definition;
}
