/* A spectrogram as a figure, with a title, axes and a colour bar. */
#pragma once

#include "core/picture/canvas.h"
#include "core/picture/picture.h"

#define TIERCE_MIN_FIGURE_PIXELS 240
#define TIERCE_MAX_FIGURE_PIXELS 8192

/* The bytes of the file @path, @width by @height pixels in all; see tierce_canvas_encode(). */
GBytes *tierce_figure_encode (const char *path, const TierceScene *scene, TierceSpan span,
                              const char *title, guint width, guint height, GError **error);

/* The parts of a figure follow. Each is drawn outside @plot, and needs this much room there. */
#define TIERCE_FIGURE_LEFT 58
#define TIERCE_FIGURE_RIGHT 84
#define TIERCE_FIGURE_TOP 36
#define TIERCE_FIGURE_BOTTOM 32

void tierce_figure_draw_title (const TierceCanvas *plot, const char *title);
void tierce_figure_draw_frequencies (const TierceCanvas *plot, const TierceFrequencyAxis *axis);
void tierce_figure_draw_times (const TierceCanvas *plot, TierceSpan span, guint rate);
void tierce_figure_draw_colour_bar (const TierceCanvas *plot, const TierceScene *scene);

/* A tick with its label, at @place from 0 to 1: rightwards on the foot, upwards on the sides. */
void tierce_figure_tick_foot (const TierceCanvas *plot, double place, const char *label);
void tierce_figure_tick_left (const TierceCanvas *plot, double place, const char *label);
void tierce_figure_tick_right (const TierceCanvas *plot, double place, const char *label);
