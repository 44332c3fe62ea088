/* A study and its view in a project's manifest, and in files of their own. */
#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/compare/chart.h"
#include "core/compare/report.h"
#include "core/project/file-link.h"
#include "core/project/study.h"

static void
write_file (JsonArray *files, const char *path, const char *hash, const char *project_path)
{
  JsonObject *object = tierce_json_append_object (files);

  tierce_file_link_write (object, path, project_path);
  if (hash != NULL)
    json_object_set_string_member (object, "sha256", hash);
}

void
tierce_study_write (const TierceStudy *self, const char *project_path, JsonObject *object)
{
  JsonArray *sources = tierce_json_add_array (object, "sources");

  for (guint i = 0; i < self->n_sources; i++)
    write_file (sources, self->sources[i].path, self->sources[i].hash, project_path);
  json_object_set_boolean_member (object, "made_recording", self->made_recording);
  tierce_compare_settings_write (&self->settings, object);
  if (self->comparison == NULL)
    return;

  JsonObject *results = tierce_json_add_object (object, "results");
  JsonArray *compared = tierce_json_add_array (results, "sources");

  for (guint i = 0; i < self->comparison->n_sources; i++)
    write_file (compared, self->comparison->paths[i], self->hashes[i], project_path);
  json_object_set_boolean_member (results, "partial", self->is_partial);
  tierce_comparison_write (self->comparison, results);
}

static void
read_results (TierceStudy *self, TierceContainer *container, JsonObject *results,
              const char *project_path)
{
  g_autoptr (GPtrArray) files =
      tierce_container_read_objects (container, results, "sources", TIERCE_MAX_COMPARED);
  g_auto (GStrv) paths = g_new0 (char *, files->len + 1);
  gboolean found = FALSE;

  self->hashes = g_new0 (char *, files->len + 1);
  for (guint i = 0; i < files->len; i++)
    {
      paths[i] = tierce_file_link_read (container, files->pdata[i], project_path, &found);
      self->hashes[i] =
          g_strdup (tierce_container_read_string (container, files->pdata[i], "sha256"));
    }
  self->is_partial = tierce_container_read_boolean (container, results, "partial");
  self->comparison = tierce_comparison_read (container, results, (const char *const *) paths);
  if (files->len < 2 || self->comparison->results->len == 0)
    tierce_container_reject (container, "results");
}

/* A file that cannot be read is as good as missing. */
static gboolean
renew_hashes (TierceStudy *self, const TierceProgress *progress, GError **error)
{
  for (guint i = 0; i < self->n_sources; i++)
    {
      const TierceProgress part = tierce_progress_slice (progress, (double) i / self->n_sources,
                                                         (i + 1.0) / self->n_sources);
      TierceStudySource *source = &self->sources[i];
      char *hash = tierce_hash_file (source->path, &part, NULL);

      source->is_missing = hash == NULL;
      if (hash != NULL)
        {
          g_free (source->hash);
          source->hash = hash;
        }
      if (!tierce_progress_step (&part, 1.0, error))
        return FALSE;
    }
  return TRUE;
}

TierceStudy *
tierce_study_read (TierceContainer *container, JsonObject *object, const char *project_path,
                   const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceStudy) self = tierce_study_new (NULL);
  g_autoptr (GPtrArray) files =
      tierce_container_read_objects (container, object, "sources", TIERCE_MAX_COMPARED);

  for (; self->n_sources < files->len; self->n_sources++)
    {
      TierceStudySource *source = &self->sources[self->n_sources];
      JsonObject *file = files->pdata[self->n_sources];
      gboolean found = FALSE;

      source->path = tierce_file_link_read (container, file, project_path, &found);
      source->is_missing = !found;
      if (json_object_has_member (file, "sha256"))
        source->hash = g_strdup (tierce_container_read_string (container, file, "sha256"));
    }
  self->is_used = TRUE;
  self->made_recording = tierce_container_read_boolean (container, object, "made_recording");
  self->settings = tierce_compare_settings_read (container, object);
  if (!json_object_has_member (object, "results"))
    return g_steal_pointer (&self);
  read_results (self, container, tierce_container_read_object (container, object, "results"),
                project_path);
  return renew_hashes (self, progress, error) ? g_steal_pointer (&self) : NULL;
}

GPtrArray *
tierce_study_sort (const TierceStudy *self, const TierceStudyView *view)
{
  return tierce_comparison_sort (self->comparison, view->metric, (int) view->sorted_column - 1,
                                 view->is_reversed);
}

GBytes *
tierce_study_encode (const TierceStudy *self, const TierceStudyView *view, const char *path,
                     GError **error)
{
  g_autofree char *extension = tierce_path_get_extension (path);
  g_autoptr (GPtrArray) results = tierce_study_sort (self, view);

  if (g_str_equal (extension, "csv"))
    return tierce_comparison_encode_csv (self->comparison);
  if (g_str_equal (extension, "json"))
    return tierce_comparison_encode_json (self->comparison);
  if (tierce_canvas_check_path (path, NULL))
    return tierce_chart_encode (&(TierceChart){ self->comparison, results, view->metric }, path,
                                error);
  tierce_fail (
      error, TIERCE_ERROR_INVALID,
      _ ("End the name in .csv or .json for the scores, or in .png, .svg or .pdf for the chart."));
  tierce_error_name_file (error, path);
  return NULL;
}

void
tierce_study_view_write (const TierceStudyView *self, JsonObject *parent)
{
  if (self->metric == TIERCE_METRIC_SNR && self->sorted_column == 0 && !self->is_reversed)
    return;

  JsonObject *object = tierce_json_add_object (parent, "compare");

  json_object_set_string_member (object, "metric", tierce_metrics[self->metric].name);
  json_object_set_int_member (object, "sorted_column", self->sorted_column);
  json_object_set_boolean_member (object, "reversed", self->is_reversed);
}

TierceStudyView
tierce_study_view_read (TierceContainer *container, JsonObject *parent)
{
  if (!json_object_has_member (parent, "compare"))
    return (TierceStudyView){ 0 };

  JsonObject *object = tierce_container_read_object (container, parent, "compare");

  return (TierceStudyView){
    tierce_container_read_choice (container, object, "metric", tierce_metrics),
    (guint) tierce_container_read_int (container, object, "sorted_column", 0,
                                       TIERCE_SORT_BY_TIME + 1),
    tierce_container_read_boolean (container, object, "reversed"),
  };
}
