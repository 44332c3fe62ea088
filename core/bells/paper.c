#include "core/bells/paper.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/bells/paper-private.h"
#include "core/dsp/median.h"

/* A partial is measured once the longest window has passed the strike, and again a while later. */
#define SETTLED_FRAMES 2
#define DECAY_FRAMES 6
#define MIN_DECAY_SECONDS 0.05
#define MAX_DECAY_SECONDS 5.0
#define MAX_STRENGTH 4.0f
/* True notes this close share an onset. */
#define CHORD_SECONDS 0.02

static GPtrArray *
get_bells (const TiercePaperSpectrogram *spectrogram, TierceBellPaperVariant variant,
           const TierceScore *truth, const TierceProgress *progress, GError **error)
{
  if (variant == TIERCE_BELL_PAPER_TRUE_BELLS)
    return tierce_paper_measure_bells (spectrogram, truth);
  if (variant == TIERCE_BELL_PAPER_SPARSE_NMF)
    return tierce_paper_factorise_bells (spectrogram, truth->bells->len, progress, error);
  return tierce_paper_find_bells (spectrogram, progress, error);
}

static GArray *
list_true_onsets (const TierceScore *truth)
{
  GArray *onsets = g_array_new (FALSE, FALSE, sizeof (TiercePaperOnset));
  gint64 free_from = 0;

  for (guint i = 0; i < truth->notes->len; i++)
    {
      const TiercePaperOnset onset = { tierce_score_note (truth, i)->onset, 1.0 };

      if (onset.position >= free_from)
        {
          g_array_append_val (onsets, onset);
          free_from = onset.position + llround (CHORD_SECONDS * truth->rate);
        }
    }
  return onsets;
}

/* The medians over the bell's strikes, so that other bells' ringing counts for little. */
static TiercePartial
measure_partial (const TiercePaperSpectrogram *spectrogram, const TierceScore *score, guint bell_id,
                 double place)
{
  const TierceMatrix *magnitudes = spectrogram->magnitudes;
  const gsize last = magnitudes->n_rows - 1;
  const gsize bin = MIN ((gsize) lround (place), magnitudes->n_columns - 1);
  g_autoptr (GArray) levels = g_array_new (FALSE, FALSE, sizeof (float));
  g_autoptr (GArray) falls = g_array_new (FALSE, FALSE, sizeof (float));

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);

      if (note->bell_id != bell_id)
        continue;

      const gsize frame =
          tierce_paper_spectrogram_find_frame (spectrogram, note->onset) + SETTLED_FRAMES;
      const float level = tierce_matrix_row (magnitudes, MIN (frame, last))[bin];
      const float later = tierce_matrix_row (magnitudes, MIN (frame + DECAY_FRAMES, last))[bin];
      const float fall = logf (level + G_MINFLOAT) - logf (later + G_MINFLOAT);

      g_array_append_val (levels, level);
      g_array_append_val (falls, fall);
    }

  const double fall_per_second =
      tierce_median ((float *) falls->data, falls->len) / (DECAY_FRAMES * PAPER_HOP_SECONDS);
  const double decay_seconds =
      1.0 / CLAMP (fall_per_second, 1.0 / MAX_DECAY_SECONDS, 1.0 / MIN_DECAY_SECONDS);
  const double amplitude = tierce_median ((float *) levels->data, levels->len)
                           * exp (SETTLED_FRAMES * PAPER_HOP_SECONDS / decay_seconds);

  return (TiercePartial){ tierce_constant_q_get_hz (spectrogram->transform, place),
                          (float) MIN (amplitude, 1.0), (float) decay_seconds };
}

/* Makes the bell's median blow 1. */
static void
scale_strengths (TierceScore *score, guint bell_id)
{
  g_autoptr (GArray) strengths = g_array_new (FALSE, FALSE, sizeof (float));

  for (guint i = 0; i < score->notes->len; i++)
    if (tierce_score_note (score, i)->bell_id == bell_id)
      g_array_append_val (strengths, tierce_score_note (score, i)->strength);

  const float usual = tierce_median ((float *) strengths->data, strengths->len);

  for (guint i = 0; i < score->notes->len; i++)
    {
      TierceNote *note = tierce_score_note (score, i);

      if (note->bell_id == bell_id)
        note->strength = usual > 0.0f ? MIN (note->strength / usual, MAX_STRENGTH) : 1.0f;
    }
}

static TierceScore *
make_score (const TiercePaperSpectrogram *spectrogram, const GPtrArray *bells, const GArray *onsets,
            TierceBellPaperVariant variant, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceScore) score = tierce_score_new (spectrogram->rate);

  for (guint i = 0; i < bells->len; i++)
    {
      const TiercePaperBell *found = bells->pdata[i];

      tierce_score_add_bell (
          score, MIN (tierce_constant_q_get_hz (spectrogram->transform, found->partial_bins[0]),
                      TIERCE_MAX_BELL_HZ));
    }
  if (!tierce_paper_choose_notes (spectrogram, bells, onsets, variant, score, progress, error))
    return NULL;
  for (guint i = 0; i < bells->len; i++)
    {
      const TiercePaperBell *found = bells->pdata[i];
      TierceBell *bell = tierce_score_bell (score, i);

      bell->n_partials = found->n_partials;
      for (guint k = 0; k < found->n_partials; k++)
        bell->partials[k] = measure_partial (spectrogram, score, bell->id, found->partial_bins[k]);
      scale_strengths (score, bell->id);
    }
  for (guint i = 0; i < onsets->len; i++)
    g_array_append_val (score->strikes, g_array_index (onsets, TiercePaperOnset, i).position);
  if (score->notes->len > 0)
    score->profile = TIERCE_PROFILE_CLOCK;
  tierce_score_sort (score);
  return g_steal_pointer (&score);
}

TierceScore *
tierce_bell_paper_run (const TierceRecording *recording, TierceBellPaperVariant variant,
                       const TierceScore *truth, const TierceProgress *progress, GError **error)
{
  g_return_val_if_fail (truth != NULL || variant < TIERCE_BELL_PAPER_TRUE_ONSETS, NULL);

  if (tierce_recording_get_seconds (recording) > 60.0 * TIERCE_BELL_PAPER_MAX_MINUTES)
    {
      tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                   _ ("The published method takes recordings of up to %d minutes. Use the default "
                      "method, or cut the recording."),
                   TIERCE_BELL_PAPER_MAX_MINUTES);
      return NULL;
    }

  const TierceProgress analysing = tierce_progress_slice (progress, 0.0, 0.3);
  const TierceProgress finding = tierce_progress_slice (progress, 0.3, 0.45);
  const TierceProgress detecting = tierce_progress_slice (progress, 0.45, 0.95);
  const TierceProgress choosing = tierce_progress_slice (progress, 0.95, 1.0);
  g_autoptr (TiercePaperSpectrogram) spectrogram =
      tierce_paper_spectrogram_new (recording, &analysing, error);
  g_autoptr (GPtrArray) bells =
      spectrogram != NULL ? get_bells (spectrogram, variant, truth, &finding, error) : NULL;

  if (bells == NULL)
    return NULL;

  g_autoptr (GArray) onsets = variant == TIERCE_BELL_PAPER_TRUE_ONSETS
                                  ? list_true_onsets (truth)
                                  : tierce_paper_find_onsets (recording, &detecting, error);

  return onsets != NULL ? make_score (spectrogram, bells, onsets, variant, &choosing, error) : NULL;
}

static void
forget_alternative (TierceNote *note, guint bell_id)
{
  guint n_kept = 0;

  for (guint i = 0; i < TIERCE_N_ALTERNATIVES; i++)
    if (note->alternatives[i] != bell_id)
      note->alternatives[n_kept++] = note->alternatives[i];
  while (n_kept < TIERCE_N_ALTERNATIVES)
    note->alternatives[n_kept++] = 0;
}

TierceScore *
tierce_bell_paper_transcribe (const TierceRecording *recording, const TierceProgress *progress,
                              GError **error)
{
  TierceScore *score =
      tierce_bell_paper_run (recording, TIERCE_BELL_PAPER_PROPOSED, NULL, progress, error);

  /* A bell that is never struck would be an empty row with no sound. */
  for (guint i = score != NULL ? score->bells->len : 0; i-- > 0;)
    {
      const guint id = tierce_score_bell (score, i)->id;

      if (tierce_score_count_strikes (score, id) > 0)
        continue;
      g_array_remove_index (score->bells, i);
      for (guint j = 0; j < score->notes->len; j++)
        forget_alternative (tierce_score_note (score, j), id);
    }
  return score;
}
