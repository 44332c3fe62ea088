/* What the grouping knows of each component, measured on a bounded sample of the recording. Private
 * to explore/. */
#pragma once

#include "core/explore/decomposition.h"

typedef struct
{
  gsize rank;
  const TierceBands *bands; /* Borrowed from the decomposition. */
  double frame_seconds;
  TierceMatrix *spectra; /* Rank x bands, each of length 1. */
  TierceMatrix *levels;  /* Rank x the sample's frames. */
  TierceMatrix *places;  /* Rank x 2: left against right, and their correlation. 0 for mono. */
  float *energies;       /* They sum to 1. */
  float *weights;        /* How much each counts: they sum to 1, and are far more even. */
  float *drum_shares;    /* How much of each is drums, from 0 to 1. */
  float *octaves;        /* The middle of each spectrum, as the binary logarithm of hertz. */
} TiercePortraits;

TiercePortraits *tierce_portraits_new (const TierceDecomposition *decomposition,
                                       const TierceProgress *progress, GError **error);
void tierce_portraits_free (TiercePortraits *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePortraits, tierce_portraits_free)

/* Each row of @levels as a root mean square over two seconds, at every third of that. */
TierceMatrix *tierce_portraits_smooth (const TiercePortraits *self, const TierceMatrix *levels);

/* The frames in those two seconds. */
gsize tierce_portraits_get_phrase_frames (const TiercePortraits *self);

/* Writes the mean of the @width of @values around each of them to @means. */
void tierce_running_mean (const float *values, gsize count, gsize width, float *means);
