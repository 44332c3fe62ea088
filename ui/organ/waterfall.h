/* The spectrogram of the last half minute, which scrolls as sound arrives. */
#pragma once

#include <gtk/gtk.h>

#define TIERCE_TYPE_WATERFALL (tierce_waterfall_get_type ())
G_DECLARE_FINAL_TYPE (TierceWaterfall, tierce_waterfall, TIERCE, WATERFALL, GtkWidget)

void tierce_waterfall_add (TierceWaterfall *self, const float *samples, gsize n_samples,
                           guint rate);
