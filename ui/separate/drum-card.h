/* What can be done with drums that have been extracted. It hides while there are none. */
#pragma once

#include "ui/workspace.h"

#define TIERCE_TYPE_DRUM_CARD (tierce_drum_card_get_type ())
G_DECLARE_FINAL_TYPE (TierceDrumCard, tierce_drum_card, TIERCE, DRUM_CARD, GtkBox)

GtkWidget *tierce_drum_card_new (TierceWorkspace *workspace);
