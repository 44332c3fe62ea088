/* The Explore page's part of a document, and its part of a view. */
#pragma once

#include "core/audio/tracks.h"
#include "core/picture/factor-scene.h"

typedef struct
{
  TierceDecompositionSettings settings;
  TierceDecomposition *decomposition; /* NULL until there is one. */
  TierceGrouping *grouping;           /* Likewise. */
  char *names[TIERCE_MAX_GROUPS];     /* Of the groups; the rest are NULL. */
  TierceColour colours[TIERCE_MAX_GROUPS];
} TierceExploration;

/* All zeros is the usual one. */
typedef struct
{
  TierceFactorLayer layer;
  TierceComponentOrder order;
  gboolean ignores_groups; /* In that order. */
  gboolean tall_rows;
  TierceComponentSet lit; /* This and the next are not saved. */
  gboolean hears_all;     /* Although some components are lit. */
} TierceExploreView;

TierceExploration tierce_exploration_default (void);
TierceExploration tierce_exploration_copy (const TierceExploration *self);
void tierce_exploration_clear (TierceExploration *self);

/* Takes over @grouping, which may be NULL. The groups are "Group 1" and so on. */
void tierce_exploration_set_grouping (TierceExploration *self, TierceGrouping *grouping);

/* Gives the last group a name and a colour that no other has. */
void tierce_exploration_name_new_group (TierceExploration *self);

guint tierce_exploration_get_n_groups (const TierceExploration *self);

/* The group called @name, in any letter case; or -1. */
int tierce_exploration_find_group (const TierceExploration *self, const char *name);

/* Whether the settings have changed since the decomposition was made. */
gboolean tierce_exploration_is_outdated (const TierceExploration *self);

/* Its pointer is good for as long as @self is. */
TierceFactorScene tierce_exploration_get_scene (const TierceExploration *self,
                                                const TierceExploreView *view);

/* What @view has the user hear, which is track @track of those returned; NULL for the recording.
 * A whole group sounds as its stem will. */
TierceTracks *tierce_exploration_make_tracks (const TierceExploration *self,
                                              const TierceExploreView *view, guint *track);

gboolean tierce_explore_view_equal (const TierceExploreView *a, const TierceExploreView *b);

/* As the member "explore" of @manifest, which is left out if there is nothing to keep. */
void tierce_exploration_write (const TierceExploration *self, const TierceExploreView *view,
                               TierceContainer *container, JsonObject *manifest);

/* Fills in a default @self and @view. With no @recording, which is for one that has changed, only
 * the settings are read. */
void tierce_exploration_read (TierceExploration *self, TierceExploreView *view,
                              TierceContainer *container, JsonObject *manifest,
                              const TierceRecording *recording);
