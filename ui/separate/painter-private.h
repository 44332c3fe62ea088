/* What painter.c, which has the actions, shares with paint-strokes.c, which takes the pointer. */
#pragma once

#include "core/separate/brushes.h"
#include "ui/separate/paint-picture.h"
#include "ui/separate/painter.h"

struct _TiercePainter
{
  GSimpleActionGroup parent_instance;
  TierceWorkspace *workspace;
  TierceProject *project;
  TierceLane *lane;
  TierceTool tool;
  guint source_id;
  gboolean shows_paint;
  GtkAdjustment *size;

  gboolean has_pointer;
  graphene_point_t pointer;

  /* A stroke shows as it goes on, and becomes one edit when it ends. */
  TierceTool stroke_tool;
  TierceWetPaint wet;
  GArray *dabs;          /* The places of the tip; for a box, its first corner. */
  graphene_point_t last; /* Of the last dab. */
};

/* painter.c */

/* Paints @patches, or with TIERCE_NO_SOURCE erases them. */
void tierce_painter_lay (TiercePainter *self, guint id, const TiercePatch *patches, gsize count);
void tierce_painter_lay_note (TiercePainter *self, guint id, const TierceDab *dabs, gsize count);
void tierce_painter_show_paint (TiercePainter *self);

/* paint-strokes.c */

void tierce_painter_add_pointer_input (TiercePainter *self);
