#include "core/explore/critic.h"

#include <cblas.h>
#include <float.h>
#include <math.h>

#include "core/explore/grouping.h"

/* What each sign of a good grouping is worth. Tuned; docs/explore-methods.md has the figures. */
static const double cue_worths[TIERCE_N_CUES] = {
  [TIERCE_CUE_PITCHED_ENVELOPE] = 4.0,
  [TIERCE_CUE_TIMBRE] = 3.0,
  [TIERCE_CUE_PULSE] = 5.0,
  [TIERCE_CUE_PLACE] = 3.0,
};
#define DRUMS_APART_WORTH 3.5
#define RHYTHM_TOGETHER_WORTH 1.0
#define STEADINESS_WORTH 13.0
#define INDEPENDENCE_WORTH 8.0

/* These keep a trace of drums or bass from counting as much as the real thing. */
#define FAINT_DRUMS 0.03
#define FAINT_RHYTHM 0.003
#define BASS_HZ 170.0f
#define FAINT_LEVEL 0.05f

TierceCritic
tierce_critic_make (const TiercePortraits *portraits, guint n_groups)
{
  TierceCritic self = { portraits, .n_groups = n_groups };

  for (TierceCue cue = 0; cue < TIERCE_N_CUES; cue++)
    self.distances[cue] = tierce_cue_measure (cue, portraits);
  return self;
}

void
tierce_critic_clear (TierceCritic *self)
{
  for (TierceCue cue = 0; cue < TIERCE_N_CUES; cue++)
    tierce_matrix_unref (self->distances[cue]);
}

TierceMatrix *
tierce_critic_measure_groups (const TierceCritic *self, const TierceMatrix *distances,
                              const guint8 *groups)
{
  const gsize rank = self->portraits->rank;
  const float *weights = self->portraits->weights;
  TierceMatrix *gaps = tierce_matrix_new (self->n_groups, rank);
  float masses[TIERCE_MAX_GROUPS] = { 0 };
  float spreads[TIERCE_MAX_GROUPS] = { 0 };

  for (gsize k = 0; k < rank; k++)
    masses[groups[k]] += weights[k];
  for (gsize k = 0; k < rank; k++)
    cblas_saxpy ((int) rank, weights[k] / masses[groups[k]], tierce_matrix_row (distances, k), 1,
                 tierce_matrix_row (gaps, groups[k]), 1);
  for (gsize k = 0; k < rank; k++)
    spreads[groups[k]] +=
        0.5f * weights[k] / masses[groups[k]] * tierce_matrix_row (gaps, groups[k])[k];
  for (guint group = 0; group < self->n_groups; group++)
    for (gsize k = 0; k < rank; k++)
      tierce_matrix_row (gaps, group)[k] += masses[group] > 0.0f ? -spreads[group] : INFINITY;
  return gaps;
}

static double
measure_spread (const TierceCritic *self, TierceCue cue, const guint8 *groups)
{
  g_autoptr (TierceMatrix) gaps = tierce_critic_measure_groups (self, self->distances[cue], groups);
  double spread = 0.0;

  for (gsize k = 0; k < self->portraits->rank; k++)
    spread += self->portraits->weights[k] * tierce_matrix_row (gaps, groups[k])[k];
  return spread;
}

/* From 0 to 1: how well the groups tell drums from other sound. */
static double
measure_drums_apart (const TierceCritic *self, const guint8 *groups)
{
  const TiercePortraits *portraits = self->portraits;
  double energies[TIERCE_MAX_GROUPS] = { 0 };
  double drums[TIERCE_MAX_GROUPS] = { 0 };
  double total = 0.0;
  double explained = 0.0;

  for (gsize k = 0; k < portraits->rank; k++)
    {
      energies[groups[k]] += portraits->energies[k];
      drums[groups[k]] += portraits->energies[k] * portraits->drum_shares[k];
    }
  for (guint group = 0; group < self->n_groups; group++)
    {
      total += drums[group];
      explained += drums[group] * drums[group] / energies[group];
    }
  return (explained - total * total) / (total * (1.0 - total) + FAINT_DRUMS);
}

/* From 0 to 1: how much of the drums and the bass is in one group. Few stems seldom part them. */
static double
measure_rhythm_together (const TierceCritic *self, const guint8 *groups)
{
  const TiercePortraits *portraits = self->portraits;
  const int n_groups = (int) self->n_groups;
  double parts[TIERCE_MAX_GROUPS] = { 0 };

  for (gsize k = 0; k < portraits->rank; k++)
    parts[groups[k]] +=
        portraits->energies[k]
        * (portraits->octaves[k] < log2f (BASS_HZ) ? 1.0f : portraits->drum_shares[k]);
  return cblas_ddot (n_groups, parts, 1, parts, 1)
         / (pow (cblas_dasum (n_groups, parts, 1), 2.0) + FAINT_RHYTHM);
}

/* Groups x frames. */
static TierceMatrix *
sum_levels (const TierceCritic *self, const guint8 *groups)
{
  const TierceMatrix *levels = self->portraits->levels;
  TierceMatrix *sums = tierce_matrix_new (self->n_groups, levels->n_columns);

  for (gsize k = 0; k < levels->n_rows; k++)
    {
      const float *level = tierce_matrix_row (levels, k);
      float *sum = tierce_matrix_row (sums, groups[k]);

      for (gsize i = 0; i < levels->n_columns; i++)
        sum[i] += level[i] * level[i];
    }
  for (gsize i = 0; i < tierce_matrix_get_size (sums); i++)
    sums->values[i] = sqrtf (sums->values[i]);
  return sums;
}

/* The notes of one instrument fill each other's gaps, so its level varies less than that of a
 * chance handful of notes. Returns: the groups' mean coefficient of variation. */
static double
measure_unsteadiness (const TierceCritic *self, const TierceMatrix *levels)
{
  g_autoptr (TierceMatrix) smooth = tierce_portraits_smooth (self->portraits, levels);
  const int count = (int) smooth->n_columns;
  double sum = 0.0;

  for (guint group = 0; group < self->n_groups; group++)
    {
      const float *row = tierce_matrix_row (smooth, group);
      const double ratio =
          cblas_snrm2 (count, row, 1) / (cblas_sasum (count, row, 1) + FLT_EPSILON);

      sum += sqrt (fmax (count * ratio * ratio - 1.0, 0.0));
    }
  return sum / self->n_groups;
}

/* Two halves of one instrument rise together, or one rises as the other falls. Returns: the mean
 * size of the correlation between two groups' changes of level. */
static double
measure_dependence (const TierceCritic *self, const TierceMatrix *levels)
{
  const int count = (int) levels->n_columns;
  g_autoptr (TierceMatrix) changes = tierce_matrix_new (self->n_groups, levels->n_columns);
  g_autofree float *usual = g_new (float, count);
  double sum = 0.0;

  for (guint group = 0; group < self->n_groups; group++)
    {
      const float *level = tierce_matrix_row (levels, group);
      const float faint = FAINT_LEVEL * cblas_sasum (count, level, 1) / (float) count + FLT_EPSILON;
      float *change = tierce_matrix_row (changes, group);

      tierce_running_mean (level, levels->n_columns,
                           tierce_portraits_get_phrase_frames (self->portraits), usual);
      for (int i = 1; i < count; i++)
        change[i] = level[i] / (usual[i] + faint) - level[i - 1] / (usual[i - 1] + faint);
      cblas_sscal (count, 1.0f / (cblas_snrm2 (count, change, 1) + FLT_EPSILON), change, 1);
      for (guint other = 0; other < group; other++)
        sum += fabsf (cblas_sdot (count, change, 1, tierce_matrix_row (changes, other), 1));
    }
  return 2.0 * sum / MAX (self->n_groups * (self->n_groups - 1), 1);
}

double
tierce_critic_score (const TierceCritic *self, const guint8 *groups)
{
  g_autoptr (TierceMatrix) levels = sum_levels (self, groups);
  double score = DRUMS_APART_WORTH * measure_drums_apart (self, groups)
                 + RHYTHM_TOGETHER_WORTH * measure_rhythm_together (self, groups)
                 - STEADINESS_WORTH * measure_unsteadiness (self, levels)
                 - INDEPENDENCE_WORTH * measure_dependence (self, levels);

  for (TierceCue cue = 0; cue < TIERCE_N_CUES; cue++)
    if (cue_worths[cue] > 0.0)
      score -= cue_worths[cue] * measure_spread (self, cue, groups);
  return score;
}
