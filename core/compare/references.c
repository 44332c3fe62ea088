#include "core/compare/references.h"

#include <cblas.h>
#include <math.h>

#include "core/compare/matching.h"
#include "core/explore/sound.h"
#include "core/separate/stems.h"

#define DECOMPOSING_PART 0.45
#define SEPARATING_PART 0.9
/* A source is marked in each quarter of a second that comes within 35 dB of its loudest... */
#define MARK_SAMPLES (TIERCE_COMPARE_RATE / 4)
#define MARK_RANGE_DB 35.0
/* ...and through shorter rests than this. */
#define MIN_REST_SAMPLES TIERCE_COMPARE_RATE

static void
mark_activity (TierceSpans *spans, const float *sound, gint64 n_samples)
{
  g_autoptr (GArray) norms = g_array_new (FALSE, FALSE, sizeof (float));
  gint64 last_end = -MIN_REST_SAMPLES;
  float loudest = 0.0f;

  for (gint64 start = 0; start < n_samples; start += MARK_SAMPLES)
    {
      const float norm =
          cblas_snrm2 ((int) MIN (MARK_SAMPLES, n_samples - start), sound + start, 1);

      g_array_append_val (norms, norm);
      loudest = MAX (loudest, norm);
    }
  for (guint i = 0; i < norms->len; i++)
    if (g_array_index (norms, float, i) > loudest * pow (10.0, -MARK_RANGE_DB / 20.0))
      {
        const gint64 start = (gint64) i * MARK_SAMPLES;
        const TierceSpan span = { start - last_end < MIN_REST_SAMPLES ? last_end : start,
                                  MIN (start + MARK_SAMPLES, n_samples) };

        tierce_spans_join (spans, span);
        last_end = span.end;
      }
}

/* Returns: a row of sound for each stem, and perhaps further rows. */
typedef TierceMatrix *(*RenderFunc) (gconstpointer user_data, TierceSpan span);

static TierceMatrix *
render (gsize n_stems, gint64 n_samples, gint64 step, RenderFunc func, gconstpointer user_data,
        const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) stems = tierce_matrix_new (n_stems, (gsize) n_samples);

  for (gint64 start = 0; start < n_samples; start += step)
    {
      if (!tierce_progress_step (progress, (double) start / (double) n_samples, error))
        return NULL;

      g_autoptr (TierceMatrix) block =
          func (user_data, (TierceSpan){ start, MIN (start + step, n_samples) });

      tierce_matrix_paste (stems, 0, (gsize) start,
                           &(TierceMatrix){ n_stems, block->n_columns, block->values });
    }
  return g_steal_pointer (&stems);
}

static TierceMatrix *
render_separation (gconstpointer separation, TierceSpan span)
{
  return tierce_stems_render (separation, span);
}

TierceMatrix *
tierce_reference_separate_by_marks (const TierceMaterial *material, guint32 seed,
                                    const TierceProgress *progress, GError **error)
{
  const TierceProgress separating = tierce_progress_slice (progress, 0.0, SEPARATING_PART);
  const TierceProgress rendering = tierce_progress_slice (progress, SEPARATING_PART, 1.0);
  g_autoptr (TierceRecording) mix = tierce_material_record (material, material->mix->values, error);
  g_autoptr (TierceMarks) marks = tierce_marks_new ();
  TierceSeparationRequest request = {
    mix, marks, tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE)
  };

  if (mix == NULL)
    return NULL;
  request.settings.seed = seed;
  for (guint source = 0; source < material->sources->n_rows; source++)
    {
      g_autofree char *name = g_strdup_printf ("%u", source + 1);

      mark_activity (tierce_marks_ensure (marks, name, NULL)->spans,
                     tierce_matrix_row (material->sources, source), (gint64) material->n_samples);
    }

  g_autoptr (TierceSeparation) separation = tierce_separate (&request, &separating, error);

  if (separation == NULL)
    return NULL;
  return render (material->n_sources, (gint64) material->n_samples,
                 tierce_stems_get_block_frames (separation), render_separation, separation,
                 &rendering, error);
}

typedef struct
{
  const TierceDecomposition *decomposition;
  const TierceGrouping *grouping;
} Groups;

static TierceMatrix *
render_groups (gconstpointer user_data, TierceSpan span)
{
  const Groups *groups = user_data;

  return tierce_decomposition_render (groups->decomposition,
                                      tierce_grouping_get_parts (groups->grouping), span);
}

TierceMatrix *
tierce_reference_separate_blindly (const TierceMaterial *material, guint32 seed,
                                   const TierceProgress *progress, GError **error)
{
  const TierceProgress decomposing = tierce_progress_slice (progress, 0.0, DECOMPOSING_PART);
  const TierceProgress grouping =
      tierce_progress_slice (progress, DECOMPOSING_PART, SEPARATING_PART);
  const TierceProgress rendering = tierce_progress_slice (progress, SEPARATING_PART, 1.0);
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  const guint n_groups = (guint) material->sources->n_rows;
  TierceDecompositionSettings settings = tierce_decomposition_settings_default ();

  settings.seed = seed;

  g_autoptr (TierceRecording) mix = tierce_material_record (material, material->mix->values, error);
  g_autoptr (TierceDecomposition) decomposition =
      mix != NULL ? tierce_decompose (mix, &settings, &decomposing, error) : NULL;
  g_autoptr (TierceGrouping) groups =
      decomposition != NULL ? tierce_grouping_find (decomposition, n_groups, &grouping, error)
                            : NULL;

  if (groups == NULL)
    return NULL;

  g_autoptr (TierceMatrix) stems = render (
      n_groups, (gint64) material->n_samples, tierce_decomposition_get_block_frames (decomposition),
      render_groups, &(Groups){ decomposition, groups }, &rendering, error);

  return stems != NULL ? tierce_match_stems (material->sources, material->n_sources, stems,
                                             &standstill, error)
                       : NULL;
}
