/* How the user was looking at a document. It is saved, but changing it is not an edit. */
#pragma once

#include "core/formats/container.h"
#include "core/picture/picture.h"
#include "core/project/exploration.h"
#include "core/project/study.h"

/* What the spectrogram shows; a positive number is the id of a stem. */
#define TIERCE_SHOW_TINTED 0
#define TIERCE_SHOW_MIX (-1)

typedef enum
{
  TIERCE_PAGE_SEPARATE,
  TIERCE_PAGE_EXPLORE,
  TIERCE_PAGE_BELLS,
  TIERCE_PAGE_ORGAN,
  TIERCE_PAGE_COMPARE,
} TiercePage;

extern const TierceChoice tierce_pages[];

/* What the Bells page plays. */
typedef enum
{
  TIERCE_HEAR_RECORDING,
  TIERCE_HEAR_NOTES,
  TIERCE_HEAR_BOTH,
} TierceHearing;

typedef struct
{
  TiercePage page;
  TierceHearing hearing;
  gboolean half_speed;
  TierceSpan visible;
  TierceFrequencyAxis axis;
  TierceLook look;
  int shown;
  gint64 playhead;
  TierceSpan selection; /* Empty if there is none. */
  gboolean looping;
  gboolean hears_mix;                     /* In place of the stems. */
  guint unfolded_ids[TIERCE_MAX_SOURCES]; /* The stems whose activations show; 0 is no stem. */
  TierceExploreView explore;              /* It is saved with the exploration. */
  TierceStudyView study;
} TierceView;

/* All of @recording. */
TierceView tierce_view_default (const TierceRecording *recording);

gboolean tierce_view_is_unfolded (const TierceView *self, guint id);
void tierce_view_toggle_unfolded (TierceView *self, guint id);

/* As the member "view" of @parent, in the manner of container.h. */
void tierce_view_write (const TierceView *self, JsonObject *parent);
TierceView tierce_view_read (TierceContainer *container, JsonObject *parent);
