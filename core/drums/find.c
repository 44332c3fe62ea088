#include "core/base/parallel.h"
#include "core/drums/block.h"
#include <cblas.h>

#define BLOCK_FRAMES 5000
#define MARGIN 128

static void
blend (TierceMatrix *a, float wa, const TierceMatrix *b, float wb)
{
  for (gsize i = 0; i < tierce_matrix_get_size (a); i++)
    a->values[i] = wa * a->values[i] + wb * b->values[i];
}

void
tierce_block_solve (TierceBlock *block, TierceMatrix **low, TierceMatrix **shares)
{
  tierce_block_find_attacks (block);
  g_autoptr (TierceMatrix) first = tierce_low_guess (block, block->mid, 1);
  TierceMatrix *estimate = tierce_matrix_copy (first);
  for (int round = 0; round < (int) 2; round++)
    {
      TierceMatrix *hits = tierce_low_average (block, estimate);
      g_autoptr (TierceMatrix) rest = tierce_matrix_copy (block->mid);
      blend (rest, 1, hits, -1);
      g_autoptr (TierceMatrix) more = tierce_low_guess (block, rest, 0.5);
      blend (hits, 1, more, 1);
      blend (hits, 1 - 0.2, first, 0.2);
      tierce_matrix_unref (estimate);
      estimate = hits;
    }
  *low = estimate;
  *shares = tierce_high_guess (block);
}

gboolean
tierce_split_find (TierceSplit *split, const TierceRecording *recording, const TierceTensor *model,
                   const TierceProgress *progress, GError **error)
{
  const gsize n_blocks = tierce_divide_up (split->n_frames, BLOCK_FRAMES);
  const float rms = (float) tierce_recording_get_rms (recording);

  split->low =
      tierce_matrix_new (split->n_channels, tierce_split_count_low_samples (split->n_frames));
  split->shares = tierce_matrix_new (split->n_frames, tierce_bands_get_count (split->bands));
  for (gsize i = 0; i < n_blocks; i++)
    {
      if (!tierce_progress_step (progress, (double) i / (double) n_blocks, error))
        return FALSE;
      const gsize start = split->n_frames * i / n_blocks,
                  end = split->n_frames * (i + 1) / n_blocks, first = start - MIN (start, MARGIN);
      g_autoptr (TierceBlock) block = tierce_block_new (
          split, recording, model, (TierceSpan){ first, MIN (end + MARGIN, split->n_frames) });
      g_autoptr (TierceMatrix) low = NULL;
      g_autoptr (TierceMatrix) shares = NULL;
      tierce_block_solve (block, &low, &shares);
      memcpy (tierce_matrix_row (split->shares, start), tierce_matrix_row (shares, start - first),
              (end - start) * shares->n_columns * sizeof (float));
      for (gsize c = 0; c < split->n_channels; c++)
        for (gsize s = start * TIERCE_LOW_HOP; s < tierce_split_count_low_samples (end); s++)
          tierce_matrix_row (split->low, c)[s] =
              rms * block->direction[c] * low->values[s - first * TIERCE_LOW_HOP];
    }
  return TRUE;
}
