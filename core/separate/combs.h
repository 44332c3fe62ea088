/* A dictionary for pitched sound. Each source has a comb of partials on every third of a semitone
 * and a few broad templates for noise. Only their weights are learnt, so a comb stays a note. */
#pragma once

#include "core/dsp/bands.h"

#define TIERCE_LOWEST_COMB_KEY 31
#define TIERCE_STEPS_PER_SEMITONE 3
#define TIERCE_N_PITCHES (60 * TIERCE_STEPS_PER_SEMITONE + 1)
#define TIERCE_N_NOISES 4
/* A source's components: the combs from the lowest up, and then the noises. */
#define TIERCE_COMB_RANK ((gsize) TIERCE_N_PITCHES + TIERCE_N_NOISES)

typedef struct _TierceCombs TierceCombs;

TierceCombs *tierce_combs_new (const TierceBands *bands, guint n_sources);
void tierce_combs_free (TierceCombs *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceCombs, tierce_combs_free)

/* Components x bands. Each row sums to 1, unless its pitch is above the highest band. */
TierceMatrix *tierce_combs_dup_bases (const TierceCombs *self);

/* Update the weights from tierce_nmf_dup_basis_evidence(). Neighbouring pitches of a source pool
 * their evidence, so a note that is seldom played borrows its timbre. */
void tierce_combs_learn_partials (TierceCombs *self, const TierceMatrix *evidence);
void tierce_combs_learn_noises (TierceCombs *self, const TierceMatrix *evidence);

/* Lets each source claim the registers in which it is the more active. @usage has each component's
 * mean activation. The noises are reweighted in place; the combs' factors go to @claims. */
void tierce_combs_claim_registers (TierceCombs *self, const float *usage, float *claims);
