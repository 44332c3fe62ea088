/* Painting on the Separate page's spectrogram: the tool in hand, and the "paint" actions.
 *
 * It emits "changed" when the tool, the source or anything about the sources may differ. */
#pragma once

#include "ui/timeline/spectrogram-lane.h"

typedef enum
{
  TIERCE_TOOL_SELECT,
  TIERCE_TOOL_BOX,
  TIERCE_TOOL_BRUSH,
  TIERCE_TOOL_HARMONIC,
  TIERCE_TOOL_ERASER,
} TierceTool;

#define TIERCE_TYPE_PAINTER (tierce_painter_get_type ())
G_DECLARE_FINAL_TYPE (TiercePainter, tierce_painter, TIERCE, PAINTER, GSimpleActionGroup)

TiercePainter *tierce_painter_new (TierceSpectrogramLane *spectrogram);

const TierceDocument *tierce_painter_get_document (TiercePainter *self);
TierceTool tierce_painter_get_tool (TiercePainter *self);

/* Whether the tool has a round tip, and its width in pixels. */
gboolean tierce_painter_has_tip (TiercePainter *self);
GtkAdjustment *tierce_painter_get_size (TiercePainter *self);

/* The index of the source that is painted; -1 only if there are no sources. */
int tierce_painter_get_source (TiercePainter *self);

/* For the number key of the source at @index: chooses it, and with the Select tool gives it the
 * region. Returns: FALSE, having done nothing, if that tool has selected no region. */
gboolean tierce_painter_take_number (TiercePainter *self, guint index);
