/* Keeps a project's separation in step with its paint and hints, by separating again whenever they
 * come to differ, be it by an edit or by undoing one. The result joins the step that is current.
 *
 * It emits "started" with each job. One that fails or is cancelled is not tried again until the
 * document changes. */
#pragma once

#include "core/project/project.h"
#include "core/project/view.h"

#define TIERCE_TYPE_PAINT_FOLLOWER (tierce_paint_follower_get_type ())
G_DECLARE_FINAL_TYPE (TiercePaintFollower, tierce_paint_follower, TIERCE, PAINT_FOLLOWER, GObject)

/* What is visible in @view is refreshed first. @view must outlive the follower. */
TiercePaintFollower *tierce_paint_follower_new (TierceProject *project, const TierceView *view);
