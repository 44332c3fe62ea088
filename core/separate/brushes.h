/* From a gesture to the patches that it paints, for tierce_marks_paint(). A box is one patch. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/patch.h"
#include "core/base/progress.h"

/* One place of the brush's tip: the ellipse inside a patch. Thus the tip can be round on screen,
 * whatever the zoom and the axis. It may reach beyond the recording. */
typedef TiercePatch TierceDab;

/* What the tip covers on its way through @dabs, within @whole. Quick enough for every motion.
 * Returns: an array of TiercePatch. */
GArray *tierce_brush_sweep (const TierceDab *dabs, gsize count, TierceSpan whole);

/* The same stroke taken as a rough tracing of the fundamental of a note or a phrase: follows that
 * in @recording, and covers each partial that it has. Blocks, for a few milliseconds a second of
 * stroke. Fails if no note is there. Returns: an array of TiercePatch. */
GArray *tierce_brush_follow_note (const TierceDab *dabs, gsize count,
                                  const TierceRecording *recording, const TierceProgress *progress,
                                  GError **error);
