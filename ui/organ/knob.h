/* A stop's drawknob, which lights up. Where it is given a flat space, it is a tablet. */
#pragma once

#include <gtk/gtk.h>

#include "core/organ/organ.h"

#define TIERCE_LAMP_COLOUR 0xffb52e

#define TIERCE_TYPE_KNOB (tierce_knob_get_type ())
G_DECLARE_FINAL_TYPE (TierceKnob, tierce_knob, TIERCE, KNOB, GtkWidget)

GtkWidget *tierce_knob_new (const TierceOrgan *organ, guint stop);
void tierce_knob_light (TierceKnob *self, gboolean sounding, gboolean unsure);
