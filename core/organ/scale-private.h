/* The stages of scale.h: attacks are found, given keys by their pitch and order, and then ends. */
#pragma once

#include "core/base/matrix.h"
#include "core/organ/scale.h"

#define TIERCE_SCALE_HOP_SECONDS 0.025
#define TIERCE_ATTACK_MAX_PARTIALS 12
#define TIERCE_PEAK_BINS                                                                           \
  3 /* Half a semitone. No partial lies nearer to an end of the spectrum.                          \
     */

typedef struct
{
  gsize bin;
  double pitch; /* As a key, with a fraction. */
  float noise;  /* The room's magnitude in this bin. */
  float weight; /* Those of an attack add up to 1. */
} TierceAttackPartial;

/* A moment after which steady partials sound that did not before. */
typedef struct
{
  gint64 frame;
  float rise_db;        /* Of the clearest partial, over the noise and what came before. */
  double loudest_pitch; /* Of all that sounds then, whether it is new or not. */
  guint n_partials;
  TierceAttackPartial partials[TIERCE_ATTACK_MAX_PARTIALS];
} TierceAttack;

typedef struct
{
  const TierceAttack *attack;
  int key;     /* It may lie outside the compass, and outside MIDI's range. */
  float score; /* How clear the attack is, and how well it fits the key. */
} TierceKeyedAttack;

/* An attack that was heard to its end. */
typedef struct
{
  int key;
  TierceSpan frames;
  double mean_hz; /* Of its partials. */
  float level_db;
} TierceHeldNote;

static inline TierceHeldNote *
tierce_held_note (const GArray *notes, guint index)
{
  return &g_array_index (notes, TierceHeldNote, index);
}

/* How many semitones above its keys @stop sounds. */
double tierce_stop_get_interval (const TierceStop *stop);

/* Returns: the TierceAttacks in order of time. @magnitudes gets the frames x bins that they refer
 * to. */
GArray *tierce_scale_find_attacks (const TierceRecording *scale, const TierceStop *stop,
                                   TierceMatrix **magnitudes, const TierceProgress *progress,
                                   GError **error);

/* Returns: the TierceKeyedAttacks for those of @attacks that make the likeliest scale, as though
 * the organ were within half a semitone of A440. Sets the pitch and the clarity of @fit. */
GArray *tierce_scale_follow_keys (const GArray *attacks, const TierceStop *stop,
                                  TierceScaleFit *fit, const TierceProgress *progress,
                                  GError **error);

/* Returns: the TierceHeldNotes of the TierceKeyedAttacks in @path, without those that are too brief
 * or too faint to learn from. */
GArray *tierce_scale_hold_notes (const TierceMatrix *magnitudes, const GArray *path);
