/* How much a division of the components looks like one into instruments. Private to explore/. */
#pragma once

#include "core/explore/cues.h"

typedef struct
{
  const TiercePortraits *portraits;
  TierceMatrix *distances[TIERCE_N_CUES];
  guint n_groups;
} TierceCritic;

TierceCritic tierce_critic_make (const TiercePortraits *portraits, guint n_groups);
void tierce_critic_clear (TierceCritic *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TierceCritic, tierce_critic_clear)

/* @groups has one for each component, and leaves none empty. Returns: the logarithm of how likely
 * that is, but for a constant. */
double tierce_critic_score (const TierceCritic *self, const guint8 *groups);

/* Groups x components: how far each component is from the middle of each group under @distances,
 * as k-means measures it. An empty group is infinitely far. */
TierceMatrix *tierce_critic_measure_groups (const TierceCritic *self, const TierceMatrix *distances,
                                            const guint8 *groups);
