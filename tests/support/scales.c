#include "tests/support/scales.h"

#include <math.h>

#include "core/organ/scale.h"

#define RIGHT_OVERLAP 0.6

static void
mark_note (const GArray *played, const TierceScaleNote *note, guint rate, gboolean *is_found,
           ScaleMarks *marks)
{
  TierceSpan whole = { G_MAXINT64, 0 }; /* A key that is struck twice may be heard as one note. */
  gint64 overlap = 0;

  for (guint i = 0; i < played->len; i++)
    {
      const TierceScaleNote *truth = &g_array_index (played, TierceScaleNote, i);
      const gint64 shared = tierce_span_length (tierce_span_intersect (truth->span, note->span));

      if (truth->key == note->key && shared > 0)
        {
          overlap += shared;
          whole = (TierceSpan){ MIN (whole.start, truth->span.start), truth->span.end };
        }
    }
  if ((double) overlap < RIGHT_OVERLAP * (double) tierce_span_length (note->span))
    {
      marks->n_wrong++;
      return;
    }
  is_found[note->key] = TRUE;
  marks->n_right++;
  marks->start_error_seconds += fabs ((double) (note->span.start - whole.start)) / rate;
  marks->end_error_seconds += fabs ((double) (note->span.end - whole.end)) / rate;
}

void
scale_mark (const GArray *played, const GArray *found, guint rate, ScaleMarks *marks)
{
  gboolean is_played[TIERCE_N_KEYS] = { FALSE };
  gboolean is_found[TIERCE_N_KEYS] = { FALSE };

  for (guint i = 0; i < played->len; i++)
    is_played[g_array_index (played, TierceScaleNote, i).key] = TRUE;
  for (guint i = 0; i < found->len; i++)
    mark_note (played, &g_array_index (found, TierceScaleNote, i), rate, is_found, marks);
  for (int key = 0; key < TIERCE_N_KEYS; key++)
    {
      marks->n_played += is_played[key];
      marks->n_found += is_found[key];
    }
}

void
scale_try (const TiercePipework *pipework, const TierceStop *stop, const TiercePipeworkScale *scale,
           ScaleMarks *marks)
{
  g_autoptr (GArray) played = NULL;
  g_autoptr (TierceRecording) take =
      tierce_pipework_play_scale (pipework, stop, scale, &played, NULL);
  g_autoptr (GArray) found = tierce_scale_find_notes (take, stop, NULL, NULL);

  scale_mark (played, found, pipework->rate, marks);
}
