#include "core/drums/matches.h"

#include <cblas.h>

#include "core/base/parallel.h"

/* Onsets, in frames. They are at least 93 ms apart. */
#define RISE_FRAMES 3
#define GAP_FRAMES 16
#define ATTACK_WEIGHT 0.75f
#define STRONG_QUANTILE 0.99
#define MIN_RISE 0.4f

/* Matches, in samples of 0.36 ms. Two hits are compared in two ways: by 90 ms of the estimate, and
 * by 60 ms of a wave in which each frequency counts by how clear of the rest it is. */
#define LEAD 47
#define REACH 47
#define N_LAGS (2 * REACH + 1)
#define PLAIN_LENGTH 248
#define CLEAR_LENGTH 165
#define LENGTH (PLAIN_LENGTH + CLEAR_LENGTH)
#define CLEAR_WEIGHT 0.35f
/* The clear wave keeps this much of the rest, which still holds what the estimate has missed. */
#define CLEAR_REST 0.4f
#define CLEAR_FRAMES 5
#define QUIETEST_REST 0.05f
/* What a factor of e in level takes off a correlation, and the least that is then a match. */
#define LEVEL_PENALTY 0.4f
#define MIN_SCORE 0.4f

static TierceMatrix *
measure_rises (const TierceBlock *block, const TierceMatrix *drums)
{
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (block->split->low_stft, drums);
  g_autoptr (TierceMatrix) magnitudes = tierce_spectra_get_magnitudes (spectra);
  TierceMatrix *rises = tierce_matrix_new (block->n_frames, 1);

  for (gsize frame = 0; frame < block->n_frames; frame++)
    {
      const float *before = tierce_row_near (magnitudes, (gint64) frame - RISE_FRAMES);

      for (gsize bin = 0; bin < magnitudes->n_columns; bin++)
        rises->values[frame] +=
            MAX (tierce_matrix_row (magnitudes, frame)[bin] - before[bin], 0.0f);
    }

  const float strong = tierce_entries_quantile (rises, STRONG_QUANTILE) + TIERCE_TINY;

  for (gsize frame = 0; frame < block->n_frames; frame++)
    rises->values[frame] =
        rises->values[frame] / strong + ATTACK_WEIGHT * block->attacks->values[frame];
  return rises;
}

static GArray *
pick_onsets (const TierceBlock *block, const TierceMatrix *drums)
{
  g_autoptr (TierceMatrix) rises = measure_rises (block, drums);
  const float least = MIN_RISE * tierce_entries_quantile (rises, STRONG_QUANTILE);
  GArray *hits = g_array_new (FALSE, FALSE, sizeof (TierceMatchedHit));

  for (gsize frame = 0; frame < block->n_frames; frame++)
    if (rises->values[frame] > least
        && tierce_is_peak (rises->values, block->n_frames, frame, GAP_FRAMES))
      {
        /* A frame is centred a hop before its number says, and rises most just after the onset. */
        const TierceMatchedHit hit = { ((gint64) frame - 2) * TIERCE_LOW_HOP + TIERCE_LOW_HOP / 2 };

        g_array_append_val (hits, hit);
      }
  return hits;
}

static TierceMatrix *
make_clear_wave (const TierceBlock *block, const TierceMatrix *drums, const TierceMatrix *rest)
{
  g_autoptr (TierceMatrix) wave = tierce_wave_add (drums, CLEAR_REST, rest);
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (block->long_stft, wave);
  g_autoptr (TierceMatrix) rest_spectra = tierce_wave_analyse (block->long_stft, rest);
  g_autoptr (TierceMatrix) magnitudes = tierce_spectra_get_magnitudes (rest_spectra);
  g_autoptr (TierceMatrix) levels = tierce_rows_smooth (magnitudes, CLEAR_FRAMES);

  for (gsize i = 0; i < tierce_matrix_get_size (levels); i++)
    tierce_spectra_row (spectra, 0)[i] /= levels->values[i] + QUIETEST_REST;
  return tierce_wave_synthesise (block->long_stft, spectra, wave->n_columns);
}

typedef struct
{
  GArray *hits;
  const TierceMatrix *plain;
  const TierceMatrix *clear;
  TierceMatrix *prints; /* A row for each hit. */
  float *levels;
  TierceMatch *pairs; /* For each hit, every hit as a match for it. */
} Matching;

/* Returns: the length that the piece had, before it was scaled to the root of @weight. */
static float
cut_piece (const TierceMatrix *wave, gint64 onset, int length, float weight, float *piece)
{
  tierce_wave_cut (wave->values, wave->n_columns, onset - LEAD, (gsize) length, piece);

  const float norm = sqrtf (cblas_sdot (length, piece, 1, piece, 1)) + TIERCE_TINY;

  cblas_sscal (length, sqrtf (weight) / norm, piece, 1);
  return norm;
}

/* The product of two prints is the mean of both correlations. Returns: the hit's level. */
static float
take_print (const Matching *self, gint64 onset, float *print)
{
  cut_piece (self->clear, onset, CLEAR_LENGTH, CLEAR_WEIGHT, print + PLAIN_LENGTH);
  return cut_piece (self->plain, onset, PLAIN_LENGTH, 1.0f - CLEAR_WEIGHT, print);
}

/* Slides the hit numbered @other along every hit. */
static void
slide_hit (gsize other, gpointer user_data)
{
  const Matching *self = user_data;
  const gint64 first = g_array_index (self->hits, TierceMatchedHit, other).onset - REACH;
  g_autoptr (TierceMatrix) slid = tierce_matrix_new (N_LAGS, LENGTH);
  g_autoptr (TierceMatrix) products = tierce_matrix_new (self->hits->len, N_LAGS);
  float levels[N_LAGS];

  for (gsize lag = 0; lag < N_LAGS; lag++)
    levels[lag] = take_print (self, first + (gint64) lag, tierce_matrix_row (slid, lag));
  cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, (int) self->hits->len, N_LAGS, LENGTH, 1.0f,
               self->prints->values, LENGTH, slid->values, LENGTH, 0.0f, products->values, N_LAGS);
  for (gsize hit = 0; hit < self->hits->len; hit++)
    {
      const float *product = tierce_matrix_row (products, hit);
      int best = 1;

      for (int lag = 2; lag + 1 < N_LAGS; lag++)
        best = product[lag] > product[best] ? lag : best;

      const float bend = 2.0f * product[best] - product[best - 1] - product[best + 1];
      const float fraction = (product[best + 1] - product[best - 1]) / (2.0f * MAX (bend, 1e-9f));
      const float level = levels[best] / self->levels[hit];
      const float score = product[best] - LEVEL_PENALTY * fabsf (logf (level));

      self->pairs[hit * self->hits->len + other] =
          (TierceMatch){ first + best, CLAMP (fraction, -0.5f, 0.5f),
                         (score - MIN_SCORE) / (1.0f - MIN_SCORE), level };
    }
}

static int
compare_matches (const void *a, const void *b)
{
  const TierceMatch *first = a;
  const TierceMatch *second = b;

  if (first->likeness != second->likeness)
    return first->likeness > second->likeness ? -1 : 1;
  return (first->onset > second->onset) - (first->onset < second->onset);
}

GArray *
tierce_block_match_hits (const TierceBlock *self, const TierceMatrix *drums,
                         const TierceMatrix *rest)
{
  GArray *hits = pick_onsets (self, drums);
  const gsize n_hits = hits->len;
  g_autoptr (TierceMatrix) clear = make_clear_wave (self, drums, rest);
  g_autoptr (TierceMatrix) prints = tierce_matrix_new (n_hits, LENGTH);
  g_autofree float *levels = g_new (float, n_hits);
  g_autofree TierceMatch *pairs = g_new (TierceMatch, n_hits * n_hits);
  Matching matching = { hits, drums, clear, prints, levels, pairs };

  for (gsize i = 0; i < n_hits; i++)
    levels[i] = take_print (&matching, g_array_index (hits, TierceMatchedHit, i).onset,
                            tierce_matrix_row (prints, i));
  tierce_parallel_for (n_hits, slide_hit, &matching);
  for (gsize i = 0; i < n_hits; i++)
    {
      TierceMatchedHit *hit = &g_array_index (hits, TierceMatchedHit, i);
      TierceMatch *others = pairs + i * n_hits;

      qsort (others, n_hits, sizeof (TierceMatch), compare_matches);
      for (gsize k = 0; k < MIN (n_hits, TIERCE_MAX_MATCHES) && others[k].likeness > 0.0f; k++)
        hit->matches[hit->n_matches++] = others[k];
    }
  return hits;
}
