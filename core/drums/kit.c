#include "core/drums/kit.h"

#include "core/drums/split.h"
#include "core/drums/wave.h"
#include "core/dsp/median.h"

/* Part of the stored form. */
#define RESOLUTION 4
#define N_ROUNDS 20

/* In frames of about 6 ms: what a rise is measured over, and the least gap between two hits. */
#define RISE_FRAMES 4
#define GAP_FRAMES 9
#define LOUD_QUANTILE 0.95

/* The beater lies within these frames from a kick's steepest rise. It is what even the kicks with
 * little of the snare have, with a margin. */
#define BEATER_LEAD 5
#define BEATER_FRAMES 21
#define BEATER_QUANTILE 0.33
#define BEATER_GAIN 1.4f
#define MIN_KICKS 3

typedef struct
{
  gsize component;
  gint64 smooth_frames; /* To each side. A kick's period is as long as a window, so it ripples. */
  float min_rise;       /* In amplitude, relative to the mix's RMS. */
  float min_strength;
  double lag_frames; /* How much later than the onset is the number of the frame that rises most. */
} Drum;

static const Drum drums[TIERCE_N_DRUMS] = {
  { TIERCE_KIT_KICK, 2, 0.1f, 0.33f, 3.3 },
  { TIERCE_KIT_SNARE, 1, 0.05f, 0.22f, 2.6 },
  { TIERCE_KIT_CYMBALS, 1, 0.008f, 0.17f, 2.5 },
};

static TierceTensor *
make_kit (const TierceRecording *recording, int n_components)
{
  TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);

  settings.n_pitched = 0;
  settings.n_unpitched = n_components;
  settings.n_rounds = N_ROUNDS;
  return tierce_tensor_new (recording, &settings,
                            tierce_split_choose_window (tierce_recording_get_rate (recording)),
                            RESOLUTION);
}

TierceTensor *
tierce_kit_model_new (const TierceRecording *recording)
{
  return make_kit (recording, TIERCE_KIT_COMPONENTS);
}

/* Returns: an array of hits whose onsets are still frames, and whose strengths may pass 1. */
static GArray *
pick_hits (const TierceTensor *self, TiercePart part)
{
  const Drum *drum = &drums[part];
  const float amplitude = tierce_tensor_get_amplitude (self, drum->component);
  g_autoptr (TierceMatrix) column =
      tierce_matrix_cut (self->activations, 0, drum->component, self->n_frames, 1);
  g_autoptr (TierceMatrix) rises = tierce_rows_smooth (column, drum->smooth_frames);
  g_autofree float *peaks = g_new (float, self->n_frames);
  gsize n_peaks = 0;
  GArray *hits = g_array_new (FALSE, FALSE, sizeof (TierceHit));

  for (gsize frame = self->n_frames; frame-- > RISE_FRAMES;)
    rises->values[frame] -= rises->values[frame - RISE_FRAMES];
  for (gsize frame = 0; frame < self->n_frames; frame++)
    if (amplitude * rises->values[frame] > drum->min_rise
        && tierce_is_peak (rises->values, self->n_frames, frame, GAP_FRAMES))
      {
        const TierceHit hit = { (gint64) frame, part, rises->values[frame] };

        peaks[n_peaks++] = hit.strength;
        g_array_append_val (hits, hit);
      }

  const float loud = tierce_quantile (peaks, n_peaks, LOUD_QUANTILE);
  guint n_kept = 0;

  for (guint i = 0; i < hits->len; i++)
    {
      TierceHit hit = g_array_index (hits, TierceHit, i);

      hit.strength /= loud;
      if (hit.strength > drum->min_strength)
        g_array_index (hits, TierceHit, n_kept++) = hit;
    }
  return g_array_set_size (hits, n_kept);
}

/* Moves from the snare's activations to the beater's what comes with every kick. */
static void
split_off_beater (TierceTensor *self)
{
  g_autoptr (GArray) hits = pick_hits (self, TIERCE_PART_KICK);
  const TierceHit *kicks = (const TierceHit *) (gconstpointer) hits->data;
  g_autofree float *rises = g_new (float, hits->len);

  for (gint64 offset = 1; hits->len >= MIN_KICKS && offset < BEATER_FRAMES; offset++)
    {
      for (guint i = 0; i < hits->len; i++)
        {
          const float *before = tierce_row_near (self->activations, kicks[i].onset - BEATER_LEAD);
          const float *row =
              tierce_row_near (self->activations, kicks[i].onset - BEATER_LEAD + offset);

          rises[i] = (row[TIERCE_KIT_SNARE] - before[TIERCE_KIT_SNARE]) / kicks[i].strength;
        }

      const float shape = BEATER_GAIN * tierce_quantile (rises, hits->len, BEATER_QUANTILE);

      for (guint i = 0; i < hits->len; i++)
        {
          float *row = tierce_row_near (self->activations, kicks[i].onset - BEATER_LEAD + offset);

          row[TIERCE_KIT_BEATER] =
              CLAMP (shape * kicks[i].strength, row[TIERCE_KIT_BEATER], row[TIERCE_KIT_SNARE]);
        }
    }
  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      float *row = tierce_matrix_row (self->activations, frame);

      row[TIERCE_KIT_SNARE] -= row[TIERCE_KIT_BEATER];
    }
}

/* From a row for each drum to a row for each component, with the snare's for the beater. */
static TierceMatrix *
add_beater (const TierceMatrix *matrix)
{
  TierceMatrix *wider = tierce_matrix_new (TIERCE_KIT_COMPONENTS, matrix->n_columns);

  for (gsize k = 0; k < TIERCE_KIT_COMPONENTS; k++)
    memcpy (tierce_matrix_row (wider, k), tierce_matrix_row (matrix, k - (k > TIERCE_KIT_BEATER)),
            matrix->n_columns * sizeof (float));
  return wider;
}

gboolean
tierce_kit_model_learn (TierceTensor *self, const TierceSound *sound,
                        const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceTensor) plain = make_kit (sound->recording, TIERCE_N_DRUMS);

  if (!tierce_tensor_learn (plain, sound, progress, error))
    return FALSE;
  self->gains = add_beater (plain->gains);
  self->spectra = add_beater (plain->spectra);
  self->activations = tierce_matrix_new (self->n_frames, TIERCE_KIT_COMPONENTS);
  for (gsize frame = 0; frame < self->n_frames; frame++)
    for (gsize part = 0; part < TIERCE_N_DRUMS; part++)
      tierce_matrix_row (self->activations, frame)[drums[part].component] =
          tierce_matrix_row (plain->activations, frame)[part];
  split_off_beater (self);
  return TRUE;
}

TierceMatrix *
tierce_kit_model_draw (const TierceTensor *self, TierceSpan span, gsize n_columns)
{
  g_autoptr (TierceMatrix) all =
      tierce_tensor_draw (self, tierce_tensor_get_unpitched (self), span, n_columns);
  TierceMatrix *picture = tierce_matrix_cut (all, TIERCE_KIT_BEATER, 0, TIERCE_N_DRUMS, n_columns);

  for (gsize column = 0; column < n_columns; column++)
    picture->values[column] = hypotf (picture->values[column], all->values[column]);
  return picture;
}

static int
compare_onsets (gconstpointer a, gconstpointer b)
{
  const TierceHit *first = a;
  const TierceHit *second = b;

  return (first->onset > second->onset) - (first->onset < second->onset);
}

GArray *
tierce_kit_model_find_hits (const TierceTensor *self, const TierceRecording *recording)
{
  const double hop = (double) tierce_stft_get_hop (self->stft);
  GArray *all = g_array_new (FALSE, FALSE, sizeof (TierceHit));

  for (TiercePart part = 0; part < TIERCE_N_DRUMS; part++)
    {
      g_autoptr (GArray) hits = pick_hits (self, part);

      for (guint i = 0; i < hits->len; i++)
        {
          TierceHit hit = g_array_index (hits, TierceHit, i);
          const gint64 onset = llround (((double) hit.onset - drums[part].lag_frames) * hop);

          hit.onset = CLAMP (onset, 0, tierce_recording_get_n_frames (recording) - 1);
          hit.strength = MIN (hit.strength, 1.0f);
          g_array_append_val (all, hit);
        }
    }
  g_array_sort (all, compare_onsets);
  return all;
}
