#include "core/drums/hits.h"

#include "core/dsp/median.h"

/* In frames of about 6 ms. */
#define RISE_FRAMES 4
#define GAP_FRAMES 8
/* A hit has at least this part of the rise of its drum's loud hits, and of the mix's RMS. */
#define MIN_STRENGTH 0.2f
#define MIN_RISE 0.02f
#define LOUD_QUANTILE 0.95

/* Drums x frames: how far each amplitude is above what it was just before. */
static TierceMatrix *
measure_rises (const TierceTensor *kit)
{
  TierceMatrix *rises = tierce_matrix_new (TIERCE_N_DRUMS, kit->n_frames);

  for (gsize drum = 0; drum < TIERCE_N_DRUMS; drum++)
    {
      const float amplitude = tierce_tensor_get_amplitude (kit, drum);

      for (gsize frame = 0; frame < kit->n_frames; frame++)
        {
          const float before =
              frame < RISE_FRAMES ? 0.0f
                                  : tierce_matrix_row (kit->activations, frame - RISE_FRAMES)[drum];

          tierce_matrix_row (rises, drum)[frame] =
              amplitude * (tierce_matrix_row (kit->activations, frame)[drum] - before);
        }
    }
  return rises;
}

static gboolean
is_peak (const TierceMatrix *rises, gsize drum, gsize frame)
{
  const float *rise = tierce_matrix_row (rises, drum);

  if (rise[frame] < MIN_RISE)
    return FALSE;
  for (gsize i = frame - MIN (frame, GAP_FRAMES); i <= frame + GAP_FRAMES && i < rises->n_columns;
       i++)
    if (rise[i] > rise[frame] || (rise[i] == rise[frame] && i < frame))
      return FALSE;
  return TRUE;
}

static float
measure_loud_hits (const TierceMatrix *rises, gsize drum)
{
  g_autoptr (GArray) peaks = g_array_new (FALSE, FALSE, sizeof (float));

  for (gsize frame = 0; frame < rises->n_columns; frame++)
    if (is_peak (rises, drum, frame))
      g_array_append_val (peaks, tierce_matrix_row (rises, drum)[frame]);
  return tierce_quantile ((float *) (gpointer) peaks->data, peaks->len, LOUD_QUANTILE);
}

GArray *
tierce_hits_find (const TierceTensor *kit, const TierceRecording *recording)
{
  g_autoptr (TierceMatrix) rises = measure_rises (kit);
  GArray *hits = g_array_new (FALSE, FALSE, sizeof (TierceHit));
  float loud[TIERCE_N_DRUMS];

  for (gsize drum = 0; drum < TIERCE_N_DRUMS; drum++)
    loud[drum] = measure_loud_hits (rises, drum);
  for (gsize frame = 0; frame < kit->n_frames; frame++)
    for (gsize drum = 0; drum < TIERCE_N_DRUMS; drum++)
      {
        const float rise = tierce_matrix_row (rises, drum)[frame];

        if (!is_peak (rises, drum, frame) || rise < MIN_STRENGTH * loud[drum])
          continue;

        const gint64 onset = ((gint64) frame - 2) * (gint64) tierce_stft_get_hop (kit->stft);
        const TierceHit hit = { CLAMP (onset, 0, tierce_recording_get_n_frames (recording) - 1),
                                (TiercePart) drum, MIN (rise / loud[drum], 1.0f) };

        g_array_append_val (hits, hit);
      }
  return hits;
}
