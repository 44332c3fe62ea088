/* A spectrogram as a figure, with a title, axes and a colour bar. */
#pragma once

#include "core/picture/picture.h"

#define TIERCE_MIN_FIGURE_PIXELS 240
#define TIERCE_MAX_FIGURE_PIXELS 8192

/* A PNG file, @width by @height pixels in all. */
GBytes *tierce_figure_encode_png (const TierceScene *scene, TierceSpan span, const char *title,
                                  guint width, guint height, GError **error);
