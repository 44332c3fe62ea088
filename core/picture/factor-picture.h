/* The pictures of a scene that has a decomposition. */
#pragma once

#include <math.h>

#include "core/picture/picture.h"

#define TIERCE_SPECTRUM_RANGE_DB 50.0f

/* What tierce_picture_new() does for such a scene: it draws the model or the residual, or tints the
 * recording's @picture, which has been drawn already. */
void tierce_picture_draw_factors (TiercePicture *picture, const TierceScene *scene, double start,
                                  double column_frames);

/* Likewise, for a scene with rows. Each is scaled to its own peak in the whole recording. */
void tierce_picture_draw_activations (TiercePicture *picture, const TierceScene *scene,
                                      double start, double column_frames);

/* The spectra of the scene's rows from left to right, along its frequency axis. Each shows the
 * TIERCE_SPECTRUM_RANGE_DB below its own peak. */
TiercePicture *tierce_picture_new_spectra (const TierceScene *scene, guint width, guint height);

/* The bands of the decomposition that each of @height rows of pixels shows, from the top down. */
TierceSpan *tierce_scene_dup_row_bands (const TierceScene *self, guint height);

/* The colour of what is at @level, from -1 to 1, and is not lit. */
TierceColour tierce_scene_get_dim_colour (const TierceScene *self, float level);

/* The same for what belongs to a group whose colour is @tint. */
TierceColour tierce_scene_get_group_colour (const TierceScene *self, TierceColour tint,
                                            float level);

static inline float
tierce_pick_extreme (float a, float b)
{
  return fabsf (b) > fabsf (a) ? b : a;
}

/* The one of the @values in @range that is furthest from zero. */
static inline float
tierce_find_extreme (const float *values, TierceSpan range)
{
  float extreme = 0.0f;

  for (gint64 i = range.start; i < range.end; i++)
    extreme = tierce_pick_extreme (extreme, values[i]);
  return extreme;
}
