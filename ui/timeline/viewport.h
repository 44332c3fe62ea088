/* The one view that all lanes share, kept within its recording. It does all the arithmetic
 * between time and pixels.
 *
 * It emits "changed" when pictures must be drawn anew, and "moved" for the rest of the view: the
 * playhead, the selection and what is heard. */
#pragma once

#include "core/base/patch.h"
#include "core/project/view.h"

#define TIERCE_TYPE_VIEWPORT (tierce_viewport_get_type ())
G_DECLARE_FINAL_TYPE (TierceViewport, tierce_viewport, TIERCE, VIEWPORT, GObject)

TierceViewport *tierce_viewport_new (const TierceRecording *recording, const TierceView *view);

/* The pointer is good for the viewport's life. */
const TierceView *tierce_viewport_get_view (TierceViewport *self);
void tierce_viewport_set_view (TierceViewport *self, const TierceView *view);

TierceSpan tierce_viewport_get_whole (TierceViewport *self);
guint tierce_viewport_get_rate (TierceViewport *self);
double tierce_viewport_to_seconds (TierceViewport *self, gint64 n_frames);

/* In a lane that is @width wide. Far to either side x stops growing, and a position stays within
 * the recording. */
double tierce_viewport_get_x (TierceViewport *self, gint64 position, double width);
gint64 tierce_viewport_get_position (TierceViewport *self, double x, double width);

/* Amounts and anchors are parts of the visible range; a @factor above 1 zooms in. */
void tierce_viewport_zoom_time (TierceViewport *self, double factor, double anchor);
void tierce_viewport_pan_time (TierceViewport *self, double amount);
void tierce_viewport_zoom_frequency (TierceViewport *self, double factor, double anchor);
void tierce_viewport_pan_frequency (TierceViewport *self, double amount);
void tierce_viewport_show_all (TierceViewport *self);

/* Scrolls, if it must, to bring @position into view. */
void tierce_viewport_reveal (TierceViewport *self, gint64 position);

/* The view follows a playhead that leaves it, but not one that the user has scrolled away from. */
void tierce_viewport_move_playhead (TierceViewport *self, gint64 position);
void tierce_viewport_select (TierceViewport *self, TierceSpan span);

/* The selection, with a band if it has one. It loses that when it is set in any other way. */
TiercePatch tierce_viewport_get_region (TierceViewport *self);
void tierce_viewport_select_region (TierceViewport *self, TiercePatch region);

/* As in "0:01.50 to 0:07.25 · 220 to 440 Hz", or without the band if there is none. */
char *tierce_viewport_name_region (TierceViewport *self, TiercePatch region);
