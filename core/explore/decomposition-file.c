/* A decomposition inside a project. */
#include <math.h>

#include "core/explore/decomposition-private.h"

/* Far above what a recording gives, and low enough that no sum of products can overflow. */
#define MAX_ACTIVATION 1e12f
#define MAX_PATTERN_ENTRY 2.0f

void
tierce_decomposition_write (const TierceDecomposition *self, TierceContainer *container,
                            JsonObject *object)
{
  const GArray *costs = self->components->costs;

  tierce_decomposition_settings_write (&self->settings, object);
  json_object_set_int_member (object, "rank", self->components->rank);
  json_object_set_int_member (object, "iterations", costs->len);
  tierce_container_add_matrix (container, "component-spectra", self->components->patterns);
  tierce_container_add_matrix (container, "component-activations", self->components->activations);
  if (costs->len == 0)
    return;

  g_autoptr (TierceMatrix) row = tierce_matrix_new (1, costs->len);

  for (guint i = 0; i < costs->len; i++)
    row->values[i] = (float) g_array_index (costs, double, i);
  tierce_container_add_matrix (container, "component-costs", row);
}

static TierceMatrix *
read_factor (TierceContainer *container, const char *name, gboolean is_signed, float limit,
             gsize n_rows, gsize n_columns)
{
  g_autoptr (TierceMatrix) factor =
      is_signed ? tierce_container_read_signed_matrix (container, name, n_rows, n_columns)
                : tierce_container_read_matrix (container, name, n_rows, n_columns);

  for (gsize i = 0; factor != NULL && i < tierce_matrix_get_size (factor); i++)
    if (fabsf (factor->values[i]) > limit)
      {
        tierce_container_reject (container, name);
        return NULL;
      }
  return g_steal_pointer (&factor);
}

TierceDecomposition *
tierce_decomposition_read (TierceContainer *container, JsonObject *object,
                           const TierceRecording *recording)
{
  const TierceDecompositionSettings settings =
      tierce_decomposition_settings_read (container, object);
  const gboolean is_signed = tierce_factorisation_is_signed (settings.method);
  const gsize length = tierce_factorisation_is_convolutive (settings.method) ? settings.length : 1;
  const gsize rank = (gsize) tierce_container_read_int (container, object, "rank", 1,
                                                        TIERCE_MAX_DECOMPOSITION_RANK);
  const gsize n_costs = (gsize) tierce_container_read_int (container, object, "iterations", 0,
                                                           TIERCE_MAX_DECOMPOSITION_ITERATIONS);
  g_autoptr (TierceSpectrogram) spectrogram =
      tierce_decomposition_make_spectrogram (recording, settings.window_ms);
  g_autoptr (TierceMatrix) patterns =
      read_factor (container, "component-spectra", is_signed, MAX_PATTERN_ENTRY, rank * length,
                   tierce_bands_get_count (tierce_spectrogram_get_bands (spectrogram)));
  g_autoptr (TierceMatrix) activations =
      read_factor (container, "component-activations", is_signed, MAX_ACTIVATION,
                   tierce_spectrogram_get_n_frames (spectrogram), rank);
  g_autoptr (TierceMatrix) costs =
      n_costs > 0 ? tierce_container_read_signed_matrix (container, "component-costs", 1, n_costs)
                  : NULL;

  if (!tierce_container_check (container, NULL))
    return NULL;

  g_autoptr (TierceComponents) components =
      tierce_components_new (settings.method, patterns, activations);

  for (gsize i = 0; i < n_costs; i++)
    g_array_append_vals (components->costs, &(double){ costs->values[i] }, 1);
  return tierce_decomposition_new (&settings, spectrogram, components);
}
