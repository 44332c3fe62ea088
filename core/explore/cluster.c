/* Grouping components with no true stems to lean on.
 *
 * No one cue tells the instruments of every recording apart. So k-means proposes many groupings,
 * each under its own blend of the cues, and they vote with the weight that the critic gives them.
 */
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/explore/critic.h"
#include "core/explore/grouping-private.h"

#define N_PROPOSALS 256
#define PROPOSALS_PER_STEP 16
#define K_MEANS_ROUNDS 6
/* A uniform number to this power is seldom large, so one or two cues lead in each blend. */
#define BLEND_POWER 6.0
#define PORTRAITS_PART 0.9

typedef struct
{
  guint8 groups[TIERCE_MAX_DECOMPOSITION_RANK]; /* Numbered in order of their first members. */
  double score;
} Proposal;

typedef struct
{
  const TierceCritic *critic;
  guint32 seed;
  Proposal *proposals;
  gsize first; /* Of those in hand. */
} Election;

static TierceMatrix *
blend_cues (const TierceCritic *critic, GRand *generator)
{
  TierceMatrix *blend = tierce_matrix_new (critic->portraits->rank, critic->portraits->rank);

  for (TierceCue cue = 0; cue < TIERCE_N_CUES; cue++)
    {
      const float part = (float) pow (g_rand_double (generator), BLEND_POWER);
      const float *distances = critic->distances[cue]->values;

      for (gsize i = 0; i < tierce_matrix_get_size (blend); i++)
        blend->values[i] += part * distances[i];
    }
  return blend;
}

/* Draws a different component for each group by weight, and gathers the others around them. */
static void
seed_groups (const TierceCritic *critic, const TierceMatrix *distances, GRand *generator,
             guint8 *groups)
{
  const gsize rank = critic->portraits->rank;
  g_autofree float *nearest = g_new (float, rank);

  for (gsize k = 0; k < rank; k++)
    nearest[k] = INFINITY;
  for (guint group = 0; group < critic->n_groups; group++)
    {
      gsize drawn = 0;
      double total = 0.0;

      for (gsize k = 0; k < rank; k++)
        if (nearest[k] >= 0.0f)
          {
            total += critic->portraits->weights[k];
            if (g_rand_double (generator) * total < critic->portraits->weights[k])
              drawn = k;
          }
      for (gsize k = 0; k < rank; k++)
        {
          const float distance = k == drawn ? -1.0f : tierce_matrix_row (distances, drawn)[k];

          if (distance < nearest[k])
            {
              nearest[k] = distance;
              groups[k] = (guint8) group;
            }
        }
    }
}

/* A round of k-means, in which the last member of a group stays. */
static void
regroup (const TierceCritic *critic, const TierceMatrix *distances, guint8 *groups)
{
  g_autoptr (TierceMatrix) gaps = tierce_critic_measure_groups (critic, distances, groups);
  guint sizes[TIERCE_MAX_GROUPS] = { 0 };

  for (gsize k = 0; k < gaps->n_columns; k++)
    sizes[groups[k]]++;
  for (gsize k = 0; k < gaps->n_columns; k++)
    {
      if (sizes[groups[k]] == 1)
        continue;
      sizes[groups[k]]--;
      for (guint group = 0; group < critic->n_groups; group++)
        if (tierce_matrix_row (gaps, group)[k] < tierce_matrix_row (gaps, groups[k])[k])
          groups[k] = (guint8) group;
      sizes[groups[k]]++;
    }
}

static void
propose (gsize item, gpointer user_data)
{
  const Election *election = user_data;
  const TierceCritic *critic = election->critic;
  const guint32 seeds[] = { election->seed, (guint32) (election->first + item) };
  g_autoptr (GRand) generator = g_rand_new_with_seed_array (seeds, G_N_ELEMENTS (seeds));
  g_autoptr (TierceMatrix) distances = blend_cues (critic, generator);
  Proposal *proposal = &election->proposals[election->first + item];
  guint8 numbers[TIERCE_MAX_GROUPS] = { 0 };
  guint8 n_numbered = 0;

  seed_groups (critic, distances, generator, proposal->groups);
  for (guint round = 0; round < K_MEANS_ROUNDS; round++)
    regroup (critic, distances, proposal->groups);
  for (gsize k = 0; k < critic->portraits->rank; k++)
    {
      if (numbers[proposal->groups[k]] == 0)
        numbers[proposal->groups[k]] = ++n_numbered;
      proposal->groups[k] = numbers[proposal->groups[k]] - 1;
    }
  proposal->score = tierce_critic_score (critic, proposal->groups);
}

/* Sets @matches to the group of @leader that each group of @proposal stands for: the pair that has
 * the most sound in common first. */
static void
match_groups (const TierceCritic *critic, const Proposal *proposal, const Proposal *leader,
              guint *matches)
{
  const guint n_groups = critic->n_groups;
  g_autoptr (TierceMatrix) common = tierce_matrix_new (n_groups, n_groups);

  for (gsize k = 0; k < critic->portraits->rank; k++)
    tierce_matrix_row (common, proposal->groups[k])[leader->groups[k]] +=
        sqrtf (critic->portraits->energies[k]);
  for (guint n_matched = 0; n_matched < n_groups; n_matched++)
    {
      guint best = 0;

      for (guint i = 1; i < n_groups * n_groups; i++)
        if (common->values[i] > common->values[best])
          best = i;
      matches[best / n_groups] = best % n_groups;
      for (guint i = 0; i < n_groups; i++)
        tierce_matrix_row (common, best / n_groups)[i] =
            tierce_matrix_row (common, i)[best % n_groups] = -1.0f;
    }
}

static gboolean
is_repeat (const Proposal *proposals, gsize index)
{
  for (gsize earlier = 0; earlier < index; earlier++)
    if (memcmp (proposals[earlier].groups, proposals[index].groups, sizeof proposals->groups) == 0)
      return TRUE;
  return FALSE;
}

/* Sets @places to the position of each of the groups of @leader, from the lowest in pitch up. */
static void
order_groups (const TierceCritic *critic, const Proposal *leader, guint *places)
{
  const TiercePortraits *portraits = critic->portraits;
  double octaves[TIERCE_MAX_GROUPS] = { 0 };
  double energies[TIERCE_MAX_GROUPS] = { 0 };

  for (gsize k = 0; k < portraits->rank; k++)
    {
      octaves[leader->groups[k]] += portraits->energies[k] * portraits->octaves[k];
      energies[leader->groups[k]] += portraits->energies[k];
    }
  for (guint group = 0; group < critic->n_groups; group++)
    for (guint other = 0; other < group; other++)
      places[octaves[other] / energies[other] > octaves[group] / energies[group] ? other : group]++;
}

static TierceGrouping *
count_votes (const TierceCritic *critic, const Proposal *proposals)
{
  const guint rank = (guint) critic->portraits->rank;
  const Proposal *leader = proposals;
  g_autoptr (TierceMatrix) votes = tierce_matrix_new (critic->n_groups, rank);
  guint places[TIERCE_MAX_GROUPS] = { 0 };
  double total = 0.0;

  for (gsize i = 1; i < N_PROPOSALS; i++)
    if (proposals[i].score > leader->score)
      leader = &proposals[i];
  order_groups (critic, leader, places);
  for (gsize i = 0; i < N_PROPOSALS; i++)
    {
      const double weight =
          is_repeat (proposals, i) ? 0.0 : exp (proposals[i].score - leader->score);
      guint matches[TIERCE_MAX_GROUPS] = { 0 };

      match_groups (critic, &proposals[i], leader, matches);
      for (guint k = 0; k < rank; k++)
        tierce_matrix_row (votes, places[matches[proposals[i].groups[k]]])[k] += (float) weight;
      total += weight;
    }
  tierce_matrix_scale (votes, 1.0 / total);
  return tierce_grouping_new_from_votes (votes);
}

TierceGrouping *
tierce_grouping_find (const TierceDecomposition *decomposition, guint n_groups,
                      const TierceProgress *progress, GError **error)
{
  g_return_val_if_fail (n_groups >= 1 && n_groups <= TIERCE_MAX_GROUPS, NULL);

  if (tierce_decomposition_get_rank (decomposition) < n_groups)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("There are fewer components than the %u stems. Choose a higher rank."),
                   n_groups);
      return NULL;
    }

  const TierceProgress portraying = tierce_progress_slice (progress, 0.0, PORTRAITS_PART);
  const TierceProgress proposing = tierce_progress_slice (progress, PORTRAITS_PART, 1.0);
  g_autoptr (TiercePortraits) portraits = tierce_portraits_new (decomposition, &portraying, error);

  if (portraits == NULL)
    return NULL;

  g_auto (TierceCritic) critic = tierce_critic_make (portraits, n_groups);
  g_autofree Proposal *proposals = g_new0 (Proposal, N_PROPOSALS);
  Election election = { &critic, tierce_decomposition_get_settings (decomposition)->seed,
                        proposals };

  for (; election.first < N_PROPOSALS; election.first += PROPOSALS_PER_STEP)
    {
      if (!tierce_progress_step (&proposing, (double) election.first / N_PROPOSALS, error))
        return NULL;
      tierce_parallel_for (PROPOSALS_PER_STEP, propose, &election);
    }
  return count_votes (&critic, proposals);
}
