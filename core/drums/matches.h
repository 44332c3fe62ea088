/* The hits of a block, and the others that are like each. Private to drums/. */
#pragma once

#include "core/drums/block.h"

#define TIERCE_MAX_MATCHES 24

typedef struct
{
  gint64 onset;   /* The sample of the low wave that lines up with the hit's own onset. */
  float fraction; /* Of a sample, to add to that. */
  float likeness; /* Above 0, and up to 1. */
  float level;    /* As a part of the hit's own. */
} TierceMatch;

typedef struct
{
  gint64 onset;
  gsize n_matches;
  TierceMatch matches[TIERCE_MAX_MATCHES]; /* The most alike first, which is the hit itself. */
} TierceMatchedHit;

/* @drums and @rest sum to the block's wave. Returns: an array of TierceMatchedHit, in order. */
GArray *tierce_block_match_hits (const TierceBlock *self, const TierceMatrix *drums,
                                 const TierceMatrix *rest);
