#include "core/explore/suggest.h"

#include <math.h>

#include "core/base/parallel.h"
#include "core/dsp/median.h"
#include "core/explore/decomposition-private.h"

#define STEP_SECONDS 0.25
#define LOUD_QUANTILE 0.9
/* A group is heard where it comes this near to its own loud passages. */
#define RANGE_DB 15.0
#define MIN_REST_STEPS 8

/* Groups x steps: the power of each group's own members. */
static TierceMatrix *
measure_groups (const TierceDecomposition *decomposition, const TierceGrouping *grouping,
                gint64 step_length)
{
  const TierceMatrix *activations = decomposition->components->activations;
  const gint64 length =
      tierce_recording_get_n_frames (tierce_decomposition_get_recording (decomposition));
  g_autofree guint *groups = g_new (guint, activations->n_columns);
  TierceMatrix *powers = tierce_matrix_new (tierce_grouping_get_n_groups (grouping),
                                            tierce_divide_up ((gsize) length, (gsize) step_length));

  for (guint k = 0; k < activations->n_columns; k++)
    groups[k] = tierce_grouping_get_group (grouping, k);
  for (gsize step = 0; step < powers->n_columns; step++)
    {
      const gint64 start = (gint64) step * step_length;
      const gsize first = tierce_decomposition_get_frame_at (decomposition, start);
      const gsize last = tierce_decomposition_get_frame_at (decomposition, start + step_length);

      for (gsize frame = first; frame <= last; frame++)
        for (gsize k = 0; k < activations->n_columns; k++)
          {
            const float level = tierce_matrix_row (activations, frame)[k];

            tierce_matrix_row (powers, groups[k])[step] +=
                level * level / (float) (last + 1 - first);
          }
    }
  return powers;
}

static gboolean
is_loudest (const TierceMatrix *powers, gsize group, gsize step)
{
  for (gsize other = 0; other < powers->n_rows; other++)
    if (tierce_matrix_row (powers, other)[step] > tierce_matrix_row (powers, group)[step])
      return FALSE;
  return tierce_matrix_row (powers, group)[step] > 0.0f;
}

static void
mark_group (TierceSpans *spans, const TierceMatrix *powers, gsize group, gint64 step_length,
            gint64 length)
{
  const float *power = tierce_matrix_row (powers, group);
  g_autofree float *sorted = g_memdup2 (power, powers->n_columns * sizeof (float));
  const double threshold =
      tierce_quantile (sorted, powers->n_columns, LOUD_QUANTILE) * pow (10.0, -RANGE_DB / 10.0);
  gint64 last_end = 0;

  for (gsize step = 0; step < powers->n_columns; step++)
    if (power[step] > threshold || is_loudest (powers, group, step))
      {
        const gint64 start = (gint64) step * step_length;
        const TierceSpan span = { start - last_end < MIN_REST_STEPS * step_length ? last_end
                                                                                  : start,
                                  MIN (start + step_length, length) };

        tierce_spans_join (spans, span);
        last_end = span.end;
      }
}

char *
tierce_name_stem (guint group)
{
  return g_strdup_printf ("stem-%u", group + 1);
}

TierceMarks *
tierce_suggest_marks (const TierceDecomposition *decomposition, const TierceGrouping *grouping,
                      const char *const *names, const TierceProgress *progress, GError **error)
{
  const TierceRecording *recording = tierce_decomposition_get_recording (decomposition);
  const gint64 step_length = (gint64) (STEP_SECONDS * tierce_recording_get_rate (recording));

  if (!tierce_progress_step (progress, 0.0, error))
    return NULL;

  g_autoptr (TierceMatrix) powers = measure_groups (decomposition, grouping, step_length);
  TierceMarks *marks = tierce_marks_new ();

  for (guint group = 0; group < powers->n_rows; group++)
    if (tierce_grouping_count_members (grouping, group) > 0)
      {
        g_autofree char *name = names != NULL ? g_strdup (names[group]) : tierce_name_stem (group);

        mark_group (tierce_marks_add (marks, group + 1, name, NULL)->spans, powers, group,
                    step_length, tierce_recording_get_n_frames (recording));
      }
  return marks;
}
