/* Draws paint over the spectrogram. Each source has a hatching of its own, an outline and a name
 * tag, since its colour alone would be lost on the tinted mix. */
#pragma once

#include "ui/timeline/lane.h"

/* Paint that is not in the document yet. */
typedef struct
{
  guint id;        /* Or TIERCE_NO_SOURCE, to erase. */
  GArray *patches; /* TiercePatch. */
} TierceWetPaint;

/* The document's paint as it will be with @wet, and the bands of its marks. */
void tierce_draw_paint (TierceLane *lane, GtkSnapshot *snapshot, const TierceWetPaint *wet);
