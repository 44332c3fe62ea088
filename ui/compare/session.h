/* What the widgets of the Compare page share: the run under way, and the stem that is chosen.
 *
 * It emits "changed" whenever that or the project may differ, and "chosen" at each choice. */
#pragma once

#include "core/project/study-audition.h"
#include "ui/workspace.h"

#define TIERCE_TYPE_COMPARE_SESSION (tierce_compare_session_get_type ())
G_DECLARE_FINAL_TYPE (TierceCompareSession, tierce_compare_session, TIERCE, COMPARE_SESSION,
                      GObject)

TierceCompareSession *tierce_compare_session_new (TierceWorkspace *workspace);

TierceWorkspace *tierce_compare_session_get_workspace (TierceCompareSession *self);

/* The document's study; and the one whose results to show, which during a run is the run's. */
const TierceStudy *tierce_compare_session_get_study (TierceCompareSession *self);
const TierceStudy *tierce_compare_session_get_shown (TierceCompareSession *self);

const TierceStudyView *tierce_compare_session_get_view (TierceCompareSession *self);
void tierce_compare_session_set_view (TierceCompareSession *self, TierceStudyView view);

/* Returns: the job, without a reference. */
TierceJob *tierce_compare_session_start (TierceCompareSession *self);
gboolean tierce_compare_session_is_running (TierceCompareSession *self);

typedef struct
{
  const TierceResult *result; /* One of those shown, or NULL. */
  guint source;
  TierceAuditionSound sound;
  gboolean is_ready; /* Its sounds are what the timeline shows and plays. */
  char *problem;     /* Why they cannot be made, or NULL. */
} TierceCompareChoice;

const TierceCompareChoice *tierce_compare_session_get_choice (TierceCompareSession *self);

/* @result did not fail. */
void tierce_compare_session_choose (TierceCompareSession *self, const TierceResult *result,
                                    guint source);
void tierce_compare_session_set_sound (TierceCompareSession *self, TierceAuditionSound sound);
