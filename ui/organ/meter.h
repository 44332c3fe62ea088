/* The microphone in a window: a choice of input, a level meter and a warning of clipping. It
 * listens while it is on the screen.
 *
 * Signals: "sound", with a GArray of the floats that have just come; and "interrupted" when the
 * sound stops or starts anew, perhaps at another rate. */
#pragma once

#include <gtk/gtk.h>

#define TIERCE_TYPE_METER (tierce_meter_get_type ())
G_DECLARE_FINAL_TYPE (TierceMeter, tierce_meter, TIERCE, METER, GtkBox)

/* During "sound". */
guint tierce_meter_get_rate (TierceMeter *self);

/* Of clipping or of no signal; else "". */
const char *tierce_meter_get_warning (TierceMeter *self);

/* Why the microphone has stopped; NULL unless it has failed. */
const char *tierce_meter_get_failure (TierceMeter *self);

void tierce_meter_retry (TierceMeter *self);
