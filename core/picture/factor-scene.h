/* What a picture of a decomposition shows: which layer, which components, and in whose colours. */
#pragma once

#include "core/explore/grouping.h"
#include "core/picture/colour.h"

/* A plain value; all zeros is the empty set. */
typedef struct
{
  guint32 words[(TIERCE_MAX_DECOMPOSITION_RANK + 31) / 32];
} TierceComponentSet;

static inline gboolean
tierce_component_set_has (const TierceComponentSet *self, guint component)
{
  return (self->words[component / 32] >> component % 32 & 1) != 0;
}

void tierce_component_set_put (TierceComponentSet *self, guint component, gboolean is_member);
guint tierce_component_set_get_count (const TierceComponentSet *self);
gboolean tierce_component_set_equal (const TierceComponentSet *a, const TierceComponentSet *b);

/* The lowest member, which is the loudest component; -1 if there is none. */
int tierce_component_set_get_first (const TierceComponentSet *self);

/* A flag for each component, as core/explore takes them. */
gboolean *tierce_component_set_dup_flags (const TierceComponentSet *self);

typedef enum
{
  TIERCE_FACTOR_LAYER_RECORDING,
  TIERCE_FACTOR_LAYER_MODEL,
  TIERCE_FACTOR_LAYER_RESIDUAL,
} TierceFactorLayer;

extern const TierceChoice tierce_factor_layers[];

/* A plain value, but for the decomposition, to which it has no reference. */
typedef struct
{
  const TierceDecomposition *decomposition; /* With NULL, all the rest is zero. */
  TierceFactorLayer layer;
  TierceComponentOrder order;
  gboolean by_group;      /* The order holds within each group. */
  TierceComponentSet lit; /* Unless it is empty, the others are dimmed. */

  guint n_groups;
  guint8 groups[TIERCE_MAX_DECOMPOSITION_RANK]; /* Of each component. */
  TierceColour colours[TIERCE_MAX_GROUPS];

  /* Unless it is empty, the picture is no spectrogram but the activations at these places of the
   * order. */
  TierceSpan rows;
} TierceFactorScene;

/* Shows the components in the @colours of their groups. */
void tierce_factor_scene_set_groups (TierceFactorScene *self, const TierceGrouping *grouping,
                                     const TierceColour *colours);
gboolean tierce_factor_scene_equal (const TierceFactorScene *a, const TierceFactorScene *b);

/* 0 with no decomposition. */
guint tierce_factor_scene_get_rank (const TierceFactorScene *self);
TierceComponentSet tierce_factor_scene_get_members (const TierceFactorScene *self, guint group);

/* Whether its picture has values of both signs. */
gboolean tierce_factor_scene_is_signed (const TierceFactorScene *self);

/* Returns: the components from the top row down, so that high pitches come first. */
guint *tierce_factor_scene_sort (const TierceFactorScene *self);

/* As in "12 · A4 · 3.1 %". Components are counted from 1, as in exported files. */
char *tierce_factor_scene_name_component (const TierceFactorScene *self, guint component);

/* The level of a magnitude, relative to a full-scale sine. */
float tierce_factor_scene_get_db (const TierceFactorScene *self, float magnitude);

/* The components that make up most of the model at @position, where it is strongest between two
 * frequencies. There are none where it is below @floor_db. */
TierceComponentSet tierce_factor_scene_find_at (const TierceFactorScene *self, gint64 position,
                                                double low_hz, double high_hz, double floor_db);

/* Those that stand out at @position, whatever their frequencies. */
TierceComponentSet tierce_factor_scene_find_playing (const TierceFactorScene *self,
                                                     gint64 position);

/* Where the lit components are at their loudest: in @span, unless they hardly sound there. */
gint64 tierce_factor_scene_find_climax (const TierceFactorScene *self, TierceSpan span);
