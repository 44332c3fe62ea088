#include "core/project/study.h"

#include <glib/gi18n.h>

#include "core/audio/decode.h"
#include "core/base/error.h"

static void
add_true_sources (TierceStudy *self, const char *recording_path)
{
  g_autofree char *name = tierce_path_get_stem (recording_path);
  g_autofree char *parent = g_path_get_dirname (recording_path);
  g_autofree char *folder = g_build_filename (parent, "sources", NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  if (g_str_equal (name, "mix") && tierce_list_folder (paths, folder, tierce_audio_extensions, NULL)
      && paths->len <= TIERCE_MAX_COMPARED)
    for (guint i = 0; i < paths->len; i++)
      tierce_study_add_source (self, paths->pdata[i], NULL, NULL);
}

TierceStudy *
tierce_study_new (const char *recording_path)
{
  TierceStudy *self = g_atomic_rc_box_new0 (TierceStudy);

  self->settings = tierce_compare_settings_default ();
  self->settings.entrants = TIERCE_ALL_ENTRANTS;
  if (recording_path != NULL)
    add_true_sources (self, recording_path);
  return self;
}

TierceStudy *
tierce_study_copy (const TierceStudy *self)
{
  TierceStudy *copy = g_atomic_rc_box_dup (sizeof *self, (gpointer) self);

  for (guint i = 0; i < self->n_sources; i++)
    {
      copy->sources[i].path = g_strdup (self->sources[i].path);
      copy->sources[i].hash = g_strdup (self->sources[i].hash);
    }
  copy->comparison = self->comparison != NULL ? tierce_comparison_ref (self->comparison) : NULL;
  copy->hashes = g_strdupv (self->hashes);
  copy->is_used = TRUE;
  return copy;
}

TierceStudy *
tierce_study_ref (const TierceStudy *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
source_clear (TierceStudySource *source)
{
  g_free (source->path);
  g_free (source->hash);
}

static void
set_source (TierceStudySource *source, const char *path, const char *hash)
{
  source_clear (source);
  *source = (TierceStudySource){ g_strdup (path), g_strdup (hash) };
}

static void
study_clear (gpointer data)
{
  TierceStudy *self = data;

  for (guint i = 0; i < self->n_sources; i++)
    source_clear (&self->sources[i]);
  tierce_study_set_comparison (self, NULL, NULL, FALSE);
}

void
tierce_study_unref (TierceStudy *self)
{
  g_atomic_rc_box_release_full (self, study_clear);
}

gboolean
tierce_study_source_is_gone (const TierceStudySource *source)
{
  return source->is_missing || !g_file_test (source->path, G_FILE_TEST_EXISTS);
}

/* The three searches return the number of sources if they find none. */
static guint
find_path (const TierceStudy *self, const char *path)
{
  guint index = 0;

  while (index < self->n_sources && !g_str_equal (self->sources[index].path, path))
    index++;
  return index;
}

static guint
find_hash (const TierceStudy *self, const char *hash)
{
  guint index = 0;

  while (index < self->n_sources
         && (hash == NULL || g_strcmp0 (self->sources[index].hash, hash) != 0))
    index++;
  return index;
}

static gboolean
have_same_name (const char *a, const char *b)
{
  g_autofree char *name = g_path_get_basename (a);
  g_autofree char *other_name = g_path_get_basename (b);

  return g_str_equal (name, other_name);
}

static guint
find_missing_name (const TierceStudy *self, const char *path)
{
  guint index = 0;

  while (index < self->n_sources
         && !(tierce_study_source_is_gone (&self->sources[index])
              && have_same_name (self->sources[index].path, path)))
    index++;
  return index;
}

gboolean
tierce_study_add_source (TierceStudy *self, const char *path, const char *hash, GError **error)
{
  g_autofree char *resolved = tierce_path_resolve (path);
  guint index = find_path (self, resolved);

  if (index == self->n_sources && (index = find_hash (self, hash)) < self->n_sources
      && !tierce_study_source_is_gone (&self->sources[index]))
    {
      g_autofree char *twin = g_filename_display_basename (self->sources[index].path);

      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("This is a copy of %s, which is a source already."), twin);
      tierce_error_name_file (error, path);
      return FALSE;
    }
  if (index == self->n_sources)
    index = find_missing_name (self, resolved);
  if (index == TIERCE_MAX_COMPARED)
    {
      tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("A comparison takes at most %d sources."),
                   TIERCE_MAX_COMPARED);
      tierce_error_name_file (error, path);
      return FALSE;
    }
  self->n_sources += index == self->n_sources;
  set_source (&self->sources[index], resolved, hash);
  return TRUE;
}

void
tierce_study_remove_source (TierceStudy *self, guint index)
{
  g_return_if_fail (index < self->n_sources);

  source_clear (&self->sources[index]);
  self->n_sources--;
  memmove (self->sources + index, self->sources + index + 1,
           (self->n_sources - index) * sizeof (TierceStudySource));
  self->sources[self->n_sources] = (TierceStudySource){ 0 };
}

char **
tierce_study_dup_paths (const TierceStudy *self)
{
  char **paths = g_new0 (char *, self->n_sources + 1);

  for (guint i = 0; i < self->n_sources; i++)
    paths[i] = g_strdup (self->sources[i].path);
  return paths;
}

gboolean
tierce_study_has_same_sources (const TierceStudy *self, const TierceStudy *other)
{
  for (guint i = 0; i < MIN (self->n_sources, other->n_sources); i++)
    if (!g_str_equal (self->sources[i].path, other->sources[i].path)
        || g_strcmp0 (self->sources[i].hash, other->sources[i].hash) != 0
        || self->sources[i].is_missing != other->sources[i].is_missing)
      return FALSE;
  return self->n_sources == other->n_sources;
}

void
tierce_study_set_comparison (TierceStudy *self, const TierceComparison *comparison,
                             const char *const *hashes, gboolean is_partial)
{
  g_clear_pointer (&self->comparison, tierce_comparison_unref);
  g_strfreev (self->hashes);
  self->comparison = comparison != NULL ? tierce_comparison_ref (comparison) : NULL;
  self->hashes = g_strdupv ((char **) hashes);
  self->is_partial = is_partial;
  for (guint i = 0; comparison != NULL && i < comparison->n_sources; i++)
    {
      const guint index = find_path (self, comparison->paths[i]);

      if (index < self->n_sources)
        set_source (&self->sources[index], comparison->paths[i], hashes[i]);
    }
}

char **
tierce_study_dup_compared_paths (const TierceStudy *self)
{
  char **paths = g_new0 (char *, self->comparison->n_sources + 1);

  for (guint i = 0; i < self->comparison->n_sources; i++)
    {
      const guint index = find_hash (self, self->hashes[i]);

      paths[i] = g_strdup (index < self->n_sources ? self->sources[index].path
                                                   : self->comparison->paths[i]);
    }
  return paths;
}

gboolean
tierce_study_source_has_changed (const TierceStudy *self, guint index)
{
  const TierceStudySource *source = &self->sources[index];

  for (guint i = 0; self->comparison != NULL && i < self->comparison->n_sources; i++)
    if (g_str_equal (source->path, self->comparison->paths[i]))
      return source->hash != NULL && !g_str_equal (source->hash, self->hashes[i]);
  return FALSE;
}

gboolean
tierce_study_is_outdated (const TierceStudy *self)
{
  if (self->comparison == NULL)
    return FALSE;
  for (guint i = 0; i < self->comparison->n_sources; i++)
    if (find_hash (self, self->hashes[i]) == self->n_sources)
      return TRUE;
  return self->n_sources != self->comparison->n_sources
         || !tierce_compare_settings_equal (&self->settings, &self->comparison->settings);
}
