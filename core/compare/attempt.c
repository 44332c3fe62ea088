#include "core/compare/attempt.h"

#include <math.h>

#include "core/compare/grouping.h"
#include "core/compare/references.h"

#define FINDING_PART 0.9
#define GROUPING_PART 0.95

/* Stems from the magnitudes of some parts of the mix: its sources, and perhaps its noise. */
typedef struct
{
  const TierceMaterial *material;
  const TierceComponents *components; /* With NULL the parts are the true ones. */
  const guint *owners;
  gboolean soft_masks;
  TierceMatrix *stems;
} Rendering;

static TierceMatrix *
get_part (const Rendering *self, guint part, TierceSpan frames)
{
  if (self->components == NULL)
    return tierce_material_measure (self->material,
                                    tierce_matrix_row (self->material->sources, part), frames);

  g_autofree gboolean *chosen = g_new (gboolean, self->components->rank);

  for (guint k = 0; k < self->components->rank; k++)
    chosen[k] = self->owners[k] == part;
  return tierce_components_get_model (self->components, chosen, frames.start,
                                      (gsize) tierce_span_length (frames));
}

/* Turns each of @parts into its share of their sum. What is negative has none. */
static void
share_out (GPtrArray *parts)
{
  TierceMatrix **part = (TierceMatrix **) parts->pdata;
  const gsize size = tierce_matrix_get_size (part[0]);
  g_autofree float *totals = g_new0 (float, size);

  for (guint p = 0; p < parts->len; p++)
    for (gsize i = 0; i < size; i++)
      totals[i] += MAX (part[p]->values[i], 0.0f);
  for (guint p = 0; p < parts->len; p++)
    for (gsize i = 0; i < size; i++)
      part[p]->values[i] =
          totals[i] > 0.0f ? MAX (part[p]->values[i], 0.0f) / totals[i] : 1.0f / (float) parts->len;
}

/* Turns each of @parts into the gains that give the mix its magnitudes. */
static void
divide_by_mix (GPtrArray *parts, const float *magnitudes)
{
  for (guint p = 0; p < parts->len; p++)
    {
      const TierceMatrix *part = parts->pdata[p];

      for (gsize i = 0; i < tierce_matrix_get_size (part); i++)
        part->values[i] = magnitudes[i] > 0.0f ? part->values[i] / magnitudes[i] : 0.0f;
    }
}

/* Writes the samples whose first frame is in @block, so no two blocks write the same one. */
static void
render_block (TierceSpan block, gpointer user_data)
{
  const Rendering *self = user_data;
  const TierceMaterial *material = self->material;
  const gint64 hop = (gint64) tierce_stft_get_hop (material->stft);
  const TierceSpan samples = { block.start * hop,
                               MIN (block.end * hop, (gint64) material->n_samples) };

  if (tierce_span_length (samples) == 0)
    return;

  const TierceSpan frames = tierce_stft_get_frames (material->stft, samples);
  const TierceSpan context = tierce_stft_get_samples (material->stft, frames);
  g_autoptr (TierceMatrix) sound =
      tierce_matrix_new (material->n_sources, (gsize) tierce_span_length (context));
  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (material->stft);
  g_autoptr (GPtrArray) gains =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_matrix_unref);

  for (guint part = 0; part < material->sources->n_rows; part++)
    g_ptr_array_add (gains, get_part (self, part, frames));
  if (self->soft_masks)
    share_out (gains);
  else
    divide_by_mix (gains, tierce_matrix_row (material->magnitudes, frames.start));

  for (gint64 row = 0; row < tierce_span_length (frames); row++)
    {
      tierce_material_analyse (material, frame, material->mix->values, frames.start + row);
      for (guint source = 0; source < material->n_sources; source++)
        tierce_stft_frame_synthesise (frame, tierce_matrix_row (gains->pdata[source], row),
                                      tierce_matrix_row (sound, source) + row * hop);
    }
  for (guint source = 0; source < material->n_sources; source++)
    memcpy (tierce_matrix_row (self->stems, source) + samples.start,
            tierce_matrix_row (sound, source) + (samples.start - context.start),
            (gsize) tierce_span_length (samples) * sizeof (float));
}

static TierceMatrix *
render (Rendering rendering, const TierceProgress *progress, GError **error)
{
  const TierceMaterial *material = rendering.material;
  g_autoptr (TierceMatrix) stems = tierce_matrix_new (material->n_sources, material->n_samples);

  rendering.stems = stems;
  return tierce_material_for_frames (material, render_block, &rendering, progress, error)
             ? g_steal_pointer (&stems)
             : NULL;
}

static TierceMatrix *
factorise (const TierceAttempt *self, const TierceMaterial *material,
           const TierceCompareSettings *settings, guint32 seed, TierceComponents **components,
           const TierceProgress *progress, GError **error)
{
  const TierceProgress finding = tierce_progress_slice (progress, 0.0, FINDING_PART);
  const TierceProgress grouping = tierce_progress_slice (progress, FINDING_PART, GROUPING_PART);
  const TierceProgress rendering = tierce_progress_slice (progress, GROUPING_PART, 1.0);
  TierceComponentOptions options =
      tierce_component_options_default ((TierceFactorisation) self->entrant);

  options.rank = self->rank;
  options.length = MAX (self->length, 1);
  options.max_iterations = settings->n_iterations;
  options.seed = seed;
  if (*components == NULL)
    *components = tierce_components_find (material->magnitudes, &options, &finding, error);

  g_autofree guint *owners = *components != NULL
                                 ? tierce_group_components (material, *components, &grouping, error)
                                 : NULL;

  if (owners == NULL)
    return NULL;
  return render ((Rendering){ material, *components, owners, settings->soft_masks }, &rendering,
                 error);
}

static TierceMatrix *
repeat_mix (const TierceMaterial *material, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) stems = tierce_matrix_new (material->n_sources, material->n_samples);

  for (guint source = 0; source < material->n_sources; source++)
    {
      if (!tierce_progress_step (progress, (double) source / material->n_sources, error))
        return NULL;
      tierce_matrix_paste (stems, source, 0, material->mix);
    }
  return g_steal_pointer (&stems);
}

TierceMatrix *
tierce_attempt_make_stems (const TierceAttempt *self, const TierceMaterial *material,
                           const TierceCompareSettings *settings, guint32 seed,
                           TierceComponents **components, const TierceProgress *progress,
                           GError **error)
{
  switch (self->entrant)
    {
    case TIERCE_ENTRANT_BLIND:
      return tierce_reference_separate_blindly (material, seed, progress, error);
    case TIERCE_ENTRANT_MARKS:
      return tierce_reference_separate_by_marks (material, seed, progress, error);
    case TIERCE_ENTRANT_IDEAL:
      return render ((Rendering){ material, .soft_masks = TRUE }, progress, error);
    case TIERCE_ENTRANT_MIX:
      return repeat_mix (material, progress, error);
    default:
      return factorise (self, material, settings, seed, components, progress, error);
    }
}

gboolean
tierce_attempt_is_random (const TierceAttempt *self)
{
  return self->entrant != (TierceEntrant) TIERCE_FACTORISATION_SVD
         && self->entrant < TIERCE_ENTRANT_IDEAL;
}
