/* Lets the user draw, move, resize and erase the spans in a lane, by pointer, keys and menu. */
#pragma once

#include "core/picture/colour.h"
#include "ui/timeline/lane.h"

/* Where a kind of lane keeps its spans, and the edits that change them. */
typedef struct
{
  const TierceSpans *(*get_spans) (TierceLane *lane); /* NULL if they have just been removed. */

  /* The spans of each lane of this kind in turn, and then NULL. A drag snaps to their edges. */
  const TierceSpans *(*get_sibling) (TierceLane *lane, guint index);

  void (*put) (TierceLane *lane, TierceSpan from, TierceSpan to); /* @from is empty to add. */
  void (*erase) (TierceLane *lane, TierceSpan span);
  void (*split) (TierceLane *lane, gint64 position);
  const char *hint; /* Untranslated: for the status bar, where there is no span. */

  /* May be NULL. Adds to the menu of the span that is @chosen. */
  void (*extend_menu) (TierceLane *lane, GMenu *items, TierceSpan chosen);
} TierceSpanOwner;

/* Paints inside a span that runs from @left to @right, in the colour that @cairo has. */
typedef void (*TierceSpanFillFunc) (TierceLane *lane, cairo_t *cairo, double left, double right);

/* For the lane's class_init() and init(). @owner is static. */
void tierce_span_editor_install (TierceLaneClass *lane_class);
void tierce_span_editor_attach (TierceLane *lane, const TierceSpanOwner *owner);

/* Draws the spans as they will be if the gesture ends now, @margin from the lane's top and bottom.
 * Returns: whether there are any. */
gboolean tierce_span_editor_draw (TierceLane *lane, GtkSnapshot *snapshot, TierceColour colour,
                                  double margin, TierceSpanFillFunc fill);

/* Marking by ear: a span grows with the playhead from the first call to the second. */
void tierce_span_editor_begin_listening (TierceLane *lane);
void tierce_span_editor_end_listening (TierceLane *lane);
