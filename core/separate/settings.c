#include "core/separate/settings.h"

#include <glib/gi18n.h>

const TierceChoice tierce_methods[] = {
  { "two-stage", N_ ("Two-stage") },
  { "paper", N_ ("Laurberg et al.") },
  { 0 },
};

TierceSeparationSettings
tierce_separation_settings_default (TierceMethod method)
{
  if (method == TIERCE_METHOD_PAPER)
    return (TierceSeparationSettings){ method, .rank = 20, .n_starts = 1, .sparsity = 0.1 };
  return (TierceSeparationSettings){ method, .rank = 24, .n_starts = 3 };
}

gboolean
tierce_separation_settings_equal (const TierceSeparationSettings *a,
                                  const TierceSeparationSettings *b)
{
  return a->method == b->method && a->rank == b->rank && a->n_starts == b->n_starts
         && a->sparsity == b->sparsity && a->seed == b->seed;
}

void
tierce_separation_settings_write (const TierceSeparationSettings *self, JsonObject *parent)
{
  JsonObject *object = tierce_json_add_object (parent, "settings");

  json_object_set_string_member (object, "method", tierce_methods[self->method].name);
  json_object_set_int_member (object, "rank", self->rank);
  json_object_set_int_member (object, "starts", self->n_starts);
  json_object_set_double_member (object, "sparsity", self->sparsity);
  json_object_set_int_member (object, "seed", self->seed);
}

TierceSeparationSettings
tierce_separation_settings_read (TierceContainer *container, JsonObject *parent)
{
  JsonObject *object = tierce_container_read_object (container, parent, "settings");

  return (TierceSeparationSettings){
    .method = tierce_container_read_choice (container, object, "method", tierce_methods),
    .rank =
        (guint) tierce_container_read_int (container, object, "rank", 1, TIERCE_MAX_SOURCE_RANK),
    .n_starts =
        (guint) tierce_container_read_int (container, object, "starts", 1, TIERCE_MAX_STARTS),
    .sparsity =
        tierce_container_read_double (container, object, "sparsity", 0.0, TIERCE_MAX_SPARSITY),
    .seed = (guint32) tierce_container_read_int (container, object, "seed", 0, G_MAXUINT32),
  };
}
