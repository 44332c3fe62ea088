/* The spectrogram of the visible span, and the layers that pages put on it. */
#pragma once

#include "ui/timeline/lane.h"

#define TIERCE_TYPE_SPECTROGRAM_LANE (tierce_spectrogram_lane_get_type ())
G_DECLARE_FINAL_TYPE (TierceSpectrogramLane, tierce_spectrogram_lane, TIERCE, SPECTROGRAM_LANE,
                      TierceLane)

/* What a page draws on the spectrogram, and does with the pointer there. Any member may be NULL.
 * Points are in the lane's pixels. */
typedef struct
{
  /* Whether it draws a whole picture just now, so that the recording's is not made. */
  gboolean (*covers) (gpointer owner);

  /* Kept until the project or the view changes, or tierce_lane_invalidate() is called. */
  void (*draw) (gpointer owner, GtkSnapshot *snapshot, int width, int height);

  /* Drawn afresh in every frame, for what follows the pointer; see gtk_widget_queue_draw(). */
  void (*draw_live) (gpointer owner, GtkSnapshot *snapshot, int width, int height);

  /* Returns: whether it takes this press of the first button, which then selects nothing. If so,
   * drag() follows for each move, and release() once. */
  gboolean (*press) (gpointer owner, double x, double y, GdkModifierType keys);
  void (*drag) (gpointer owner, double x, double y);
  void (*release) (gpointer owner, gboolean is_cancelled);

  /* A click that no layer took, after it has moved the playhead. */
  void (*click) (gpointer owner, double x, double y);

  /* Returns: text for the status bar, to follow the time and the frequency; or NULL. */
  char *(*describe) (gpointer owner, double x, double y);
} TierceLayer;

/* Later layers lie on top, and are offered a press first. @layer is static. @owner is a GObject,
 * which is not kept alive: the layer goes when it does. */
void tierce_spectrogram_lane_add_layer (TierceSpectrogramLane *self, const TierceLayer *layer,
                                        gpointer owner);
