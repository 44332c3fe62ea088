/* The stages of the default method, a block at a time. Like hits and repeats are sought only within
 * a block, so time and memory grow in step with the length. */
#include "core/drums/find.h"

#include "core/base/parallel.h"
#include "core/drums/block.h"

/* At most 29 s, with 2.3 s more on each side. */
#define BLOCK_FRAMES 5000
#define MARGIN_FRAMES 400
/* A block's wave takes over from the last one's within this many samples. */
#define SEAM_SAMPLES 128
/* Up to 150 Hz, the only drum is the kick. */
#define KICK_BINS 4
#define N_ROUNDS 3
/* What the averages leave is less likely to be a drum. */
#define LEFTOVER_BOLDNESS 0.4f
/* The shares count for more against the wave as the frequency rises. */
#define SHARE_WEIGHT_PER_BIN 0.06f
#define MAX_SHARE_WEIGHT 0.6f

static float
get_weight_of_shares (gsize bin)
{
  return CLAMP (SHARE_WEIGHT_PER_BIN * ((float) bin - 1.0f), 0.0f, MAX_SHARE_WEIGHT);
}

/* Blends the wave @drums with the shares of the mix. Returns: the wave of @channel. */
static TierceMatrix *
blend_channel (const TierceBlock *block, const TierceMatrix *drums, const TierceMatrix *shares,
               const TiercePresence *presence, guint channel)
{
  const TierceSplit *split = block->split;
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (split->low_stft, drums);
  g_autofree float *gains = g_new (float, tierce_stft_get_n_bins (split->stft));

  for (gsize frame = 0; frame < block->n_frames; frame++)
    {
      const float complex *mix =
          tierce_spectra_row (block->low_spectra, channel * block->n_frames + frame);
      float complex *spectrum = tierce_spectra_row (spectra, frame);

      tierce_bands_spread (split->bands, tierce_matrix_row (shares, frame), gains);
      for (gsize bin = 0; bin < TIERCE_LOW_BINS; bin++)
        {
          const float weight = get_weight_of_shares (bin);

          spectrum[bin] = (bin < KICK_BINS ? presence[frame].kick : presence[frame].drums)
                          * ((1.0f - weight) * block->direction[channel] * spectrum[bin]
                             + weight * gains[bin] * mix[bin]);
        }
    }
  return tierce_wave_synthesise (split->low_stft, spectra, drums->n_columns);
}

/* Returns: a better wave than @drums, which it takes. */
static TierceMatrix *
improve_wave (const TierceBlock *block, TierceMatrix *drums)
{
  g_autoptr (TierceMatrix) hits = tierce_block_average_hits (block, drums);
  g_autoptr (TierceMatrix) leftover = tierce_wave_add (block->wave, -1.0f, hits);
  g_autoptr (TierceMatrix) more = tierce_block_guess_wave (block, leftover, LEFTOVER_BOLDNESS);

  tierce_matrix_unref (drums);
  return tierce_wave_add (hits, 1.0f, more);
}

/* Copies the block's result into @split from the frame @from on; the next block overwrites its end.
 */
static void
keep_result (TierceSplit *split, const TierceBlock *block, const TierceMatrix *drums,
             const TierceMatrix *shares, gsize from, float rms)
{
  g_autofree TiercePresence *presence = tierce_block_judge_presence (block);
  const gsize start = from - block->first_frame;
  const gsize seam = start * TIERCE_LOW_HOP;

  for (gsize frame = start; frame < block->n_frames; frame++)
    for (gsize band = 0; band < shares->n_columns; band++)
      tierce_matrix_row (split->shares, block->first_frame + frame)[band] =
          presence[frame].drums * tierce_matrix_row (shares, frame)[band];
  for (guint channel = 0; channel < split->n_channels; channel++)
    {
      g_autoptr (TierceMatrix) wave = blend_channel (block, drums, shares, presence, channel);
      float *kept = tierce_matrix_row (split->low, channel) + block->first_frame * TIERCE_LOW_HOP;

      for (gsize i = seam; i < wave->n_columns; i++)
        {
          const float weight = start == 0 ? 1.0f : MIN ((float) (i - seam) / SEAM_SAMPLES, 1.0f);

          kept[i] = (1.0f - weight) * kept[i] + weight * rms * wave->values[i];
        }
    }
}

static gboolean
solve_block (TierceSplit *split, TierceBlock *block, gsize from, float rms,
             const TierceProgress *progress, GError **error)
{
  tierce_block_find_attacks (block);

  g_autoptr (TierceMatrix) drums = tierce_block_guess_wave (block, block->wave, 1.0f);

  for (int round = 0; round < N_ROUNDS; round++)
    {
      if (!tierce_progress_step (progress, (double) round / (N_ROUNDS + 1), error))
        return FALSE;
      drums = improve_wave (block, drums);
    }
  if (!tierce_progress_step (progress, (double) N_ROUNDS / (N_ROUNDS + 1), error))
    return FALSE;

  g_autoptr (TierceMatrix) guess = tierce_block_guess_shares (block);
  g_autoptr (TierceMatrix) shares = tierce_block_weigh_cues (block, drums, guess);

  keep_result (split, block, drums, shares, from, rms);
  return TRUE;
}

gboolean
tierce_split_find (TierceSplit *split, const TierceRecording *recording, const TierceTensor *model,
                   const TierceProgress *progress, GError **error)
{
  const gint64 n_frames = (gint64) split->n_frames;
  const gint64 n_blocks = (gint64) tierce_divide_up (split->n_frames, BLOCK_FRAMES);

  split->low =
      tierce_matrix_new (split->n_channels, tierce_split_count_low_samples (split->n_frames));
  split->shares = tierce_matrix_new (split->n_frames, tierce_bands_get_count (split->bands));
  for (gint64 i = 0; i < n_blocks; i++)
    {
      const TierceSpan own = { n_frames * i / n_blocks, n_frames * (i + 1) / n_blocks };
      const TierceSpan frames = { MAX (own.start - MARGIN_FRAMES, 0),
                                  MIN (own.end + MARGIN_FRAMES, n_frames) };
      const TierceProgress slice = tierce_progress_slice (progress, (double) i / (double) n_blocks,
                                                          (double) (i + 1) / (double) n_blocks);
      const TierceProgress measuring = tierce_progress_slice (&slice, 0.0, 0.3);
      const TierceProgress solving = tierce_progress_slice (&slice, 0.3, 1.0);
      g_autoptr (TierceBlock) block =
          tierce_block_new (split, recording, model, frames, &measuring, error);

      if (block == NULL
          || !solve_block (split, block, (gsize) own.start,
                           (float) tierce_recording_get_rms (recording), &solving, error))
        return FALSE;
    }
  return TRUE;
}
