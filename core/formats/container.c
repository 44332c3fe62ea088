/* A container's manifest and matrices. */
#include <glib/gi18n.h>

#include "config.h"
#include "core/base/error.h"
#include "core/formats/container-private.h"
#include "core/formats/npy.h"

#define MAX_POSITION ((gint64) 1 << 48)

TierceContainer *
tierce_container_new (const TierceFormat *format)
{
  TierceContainer *self = g_new0 (TierceContainer, 1);

  self->manifest = json_object_new ();
  self->entries =
      g_tree_new_full (tierce_compare_texts, NULL, g_free, (GDestroyNotify) g_bytes_unref);
  self->matrices =
      g_tree_new_full (tierce_compare_texts, NULL, g_free, (GDestroyNotify) tierce_matrix_unref);
  self->empty_object = json_object_new ();
  json_object_set_string_member (self->manifest, "format", format->name);
  json_object_set_int_member (self->manifest, "version", format->version);
  json_object_set_string_member (self->manifest, "written_by", "Tierce " TIERCE_VERSION);
  return self;
}

void
tierce_container_free (TierceContainer *self)
{
  json_object_unref (self->manifest);
  json_object_unref (self->empty_object);
  g_tree_unref (self->entries);
  g_tree_unref (self->matrices);
  g_free (self->damage);
  g_free (self->path);
  g_free (self);
}

JsonObject *
tierce_container_get_manifest (const TierceContainer *self)
{
  return self->manifest;
}

void
tierce_container_add_matrix (TierceContainer *self, const char *name, const TierceMatrix *matrix)
{
  g_tree_insert (self->matrices, g_strdup (name), tierce_matrix_ref (matrix));
}

GTree *
tierce_container_get_matrices (TierceContainer *self)
{
  return self->matrices;
}

JsonObject *
tierce_json_add_object (JsonObject *parent, const char *key)
{
  JsonObject *child = json_object_new ();

  json_object_set_object_member (parent, key, child);
  return child;
}

JsonArray *
tierce_json_add_array (JsonObject *parent, const char *key)
{
  JsonArray *child = json_array_new ();

  json_object_set_array_member (parent, key, child);
  return child;
}

JsonObject *
tierce_json_append_object (JsonArray *parent)
{
  JsonObject *child = json_object_new ();

  json_array_add_object_element (parent, child);
  return child;
}

void
tierce_json_set_span (JsonObject *object, TierceSpan span)
{
  json_object_set_int_member (object, "start", span.start);
  json_object_set_int_member (object, "end", span.end);
}

void
tierce_json_set_path (JsonObject *object, const char *key, const char *path)
{
  g_autofree char *escaped =
      g_uri_escape_string (path, G_URI_RESERVED_CHARS_ALLOWED_IN_PATH " ", TRUE);

  json_object_set_string_member (object, key, escaped);
}

void
tierce_container_reject (TierceContainer *self, const char *what)
{
  if (self->damage == NULL)
    self->damage = g_strdup (what);
}

gboolean
tierce_container_check (const TierceContainer *self, GError **error)
{
  if (self->damage == NULL)
    return TRUE;
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged at “%s”."), self->damage);
  tierce_error_name_file (error, self->path);
  return FALSE;
}

JsonObject *
tierce_container_read_object (TierceContainer *self, JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);

  if (node != NULL && JSON_NODE_HOLDS_OBJECT (node))
    return json_node_get_object (node);
  tierce_container_reject (self, key);
  return self->empty_object;
}

GPtrArray *
tierce_container_read_objects (TierceContainer *self, JsonObject *object, const char *key,
                               guint max_length)
{
  JsonNode *node = json_object_get_member (object, key);
  JsonArray *array =
      node != NULL && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
  GPtrArray *objects = g_ptr_array_new ();

  for (guint i = 0; array != NULL && i < MIN (json_array_get_length (array), max_length); i++)
    if (JSON_NODE_HOLDS_OBJECT (json_array_get_element (array, i)))
      g_ptr_array_add (objects, json_array_get_object_element (array, i));
  if (array == NULL || objects->len != json_array_get_length (array))
    tierce_container_reject (self, key);
  return objects;
}

static JsonNode *
find_value (JsonObject *object, const char *key, GType type)
{
  JsonNode *node = json_object_get_member (object, key);

  return node != NULL && json_node_get_value_type (node) == type ? node : NULL;
}

gint64
tierce_container_read_int (TierceContainer *self, JsonObject *object, const char *key, gint64 low,
                           gint64 high)
{
  JsonNode *node = find_value (object, key, G_TYPE_INT64);

  if (node != NULL && json_node_get_int (node) >= low && json_node_get_int (node) <= high)
    return json_node_get_int (node);
  tierce_container_reject (self, key);
  return low;
}

double
tierce_container_read_double (TierceContainer *self, JsonObject *object, const char *key,
                              double low, double high)
{
  JsonNode *node = find_value (object, key, G_TYPE_DOUBLE);

  if (node == NULL)
    node = find_value (object, key, G_TYPE_INT64);
  if (node != NULL && json_node_get_double (node) >= low && json_node_get_double (node) <= high)
    return json_node_get_double (node);
  tierce_container_reject (self, key);
  return low;
}

gboolean
tierce_container_read_boolean (TierceContainer *self, JsonObject *object, const char *key)
{
  JsonNode *node = find_value (object, key, G_TYPE_BOOLEAN);

  if (node != NULL)
    return json_node_get_boolean (node);
  tierce_container_reject (self, key);
  return FALSE;
}

gboolean
tierce_container_read_flag (TierceContainer *self, JsonObject *object, const char *key)
{
  return json_object_has_member (object, key) && tierce_container_read_boolean (self, object, key);
}

const char *
tierce_container_read_string (TierceContainer *self, JsonObject *object, const char *key)
{
  JsonNode *node = find_value (object, key, G_TYPE_STRING);

  if (node != NULL && g_utf8_validate (json_node_get_string (node), -1, NULL))
    return json_node_get_string (node);
  tierce_container_reject (self, key);
  return "";
}

char *
tierce_container_read_path (TierceContainer *self, JsonObject *object, const char *key)
{
  char *path = g_uri_unescape_string (tierce_container_read_string (self, object, key), NULL);

  if (path == NULL)
    tierce_container_reject (self, key);
  return path != NULL ? path : g_strdup ("");
}

TierceSpan
tierce_container_read_span (TierceContainer *self, JsonObject *object)
{
  const gint64 start = tierce_container_read_int (self, object, "start", 0, MAX_POSITION);

  return (TierceSpan){ start,
                       tierce_container_read_int (self, object, "end", start, MAX_POSITION) };
}

int
tierce_container_read_choice (TierceContainer *self, JsonObject *object, const char *key,
                              const TierceChoice *choices)
{
  const int index = tierce_choice_find (choices, tierce_container_read_string (self, object, key));

  if (index < 0)
    tierce_container_reject (self, key);
  return MAX (index, 0);
}

static TierceMatrix *
read_matrix (TierceContainer *self, const char *name, gsize n_rows, gsize n_columns, float lowest)
{
  g_autofree char *file_name = g_strconcat (name, ".npy", NULL);
  GBytes *bytes = g_tree_lookup (self->entries, file_name);
  const TierceMatrix *added = g_tree_lookup (self->matrices, name);
  g_autoptr (TierceMatrix) matrix = added != NULL   ? tierce_matrix_ref (added)
                                    : bytes != NULL ? tierce_npy_decode (bytes, NULL)
                                                    : NULL;
  gboolean is_sound = matrix != NULL && matrix->n_rows == n_rows && matrix->n_columns == n_columns;

  for (gsize i = 0; is_sound && i < n_rows * n_columns; i++)
    is_sound = matrix->values[i] >= lowest && matrix->values[i] <= G_MAXFLOAT;
  if (is_sound)
    return g_steal_pointer (&matrix);
  tierce_container_reject (self, file_name);
  return NULL;
}

TierceMatrix *
tierce_container_read_matrix (TierceContainer *self, const char *name, gsize n_rows,
                              gsize n_columns)
{
  return read_matrix (self, name, n_rows, n_columns, 0.0f);
}

TierceMatrix *
tierce_container_read_signed_matrix (TierceContainer *self, const char *name, gsize n_rows,
                                     gsize n_columns)
{
  return read_matrix (self, name, n_rows, n_columns, -G_MAXFLOAT);
}
