/* The method of extracting drums, and a control for each setting of the tensor model. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_DRUM_FORM (tierce_drum_form_get_type ())
G_DECLARE_FINAL_TYPE (TierceDrumForm, tierce_drum_form, TIERCE, DRUM_FORM, GtkBox)

GtkWidget *tierce_drum_form_new (TierceProject *project);
