#include "core/explore/settings.h"

TierceDecompositionSettings
tierce_decomposition_settings_default (void)
{
  return (TierceDecompositionSettings){ TIERCE_FACTORISATION_NMF_KL,
                                        .length = TIERCE_DEFAULT_PATTERN_LENGTH,
                                        .max_iterations = 200, .window_ms = 186 };
}

gboolean
tierce_decomposition_settings_equal (const TierceDecompositionSettings *a,
                                     const TierceDecompositionSettings *b)
{
  return a->method == b->method && a->rank == b->rank
         && (a->length == b->length || !tierce_factorisation_is_convolutive (a->method))
         && a->max_iterations == b->max_iterations && a->window_ms == b->window_ms
         && a->seed == b->seed;
}

void
tierce_decomposition_settings_write (const TierceDecompositionSettings *self, JsonObject *parent)
{
  JsonObject *object = tierce_json_add_object (parent, "settings");

  json_object_set_string_member (object, "method", tierce_factorisations[self->method].name);
  json_object_set_int_member (object, "rank", self->rank);
  json_object_set_int_member (object, "length", self->length);
  json_object_set_int_member (object, "iterations", self->max_iterations);
  json_object_set_int_member (object, "window_ms", self->window_ms);
  json_object_set_int_member (object, "seed", self->seed);
}

TierceDecompositionSettings
tierce_decomposition_settings_read (TierceContainer *container, JsonObject *parent)
{
  JsonObject *object = tierce_container_read_object (container, parent, "settings");

  return (TierceDecompositionSettings){
    .method = tierce_container_read_choice (container, object, "method", tierce_factorisations),
    .rank = (guint) tierce_container_read_int (container, object, "rank", 0,
                                               TIERCE_MAX_DECOMPOSITION_RANK),
    .length = (guint) tierce_container_read_int (container, object, "length", 1,
                                                 TIERCE_MAX_PATTERN_LENGTH),
    .max_iterations = (guint) tierce_container_read_int (container, object, "iterations", 1,
                                                         TIERCE_MAX_DECOMPOSITION_ITERATIONS),
    .window_ms = (guint) tierce_container_read_int (container, object, "window_ms",
                                                    TIERCE_MIN_DECOMPOSITION_WINDOW_MS,
                                                    TIERCE_MAX_DECOMPOSITION_WINDOW_MS),
    .seed = (guint32) tierce_container_read_int (container, object, "seed", 0, G_MAXUINT32),
  };
}
