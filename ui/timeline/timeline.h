/* What every page starts with: the overview, the rulers and the spectrogram. */
#pragma once

#include "ui/workspace.h"

/* A page puts its own lanes underneath, TIERCE_HEADER_WIDTH from the left. Its focus goes to the
 * spectrogram, which is stored in @spectrogram. */
GtkWidget *tierce_timeline_new (TierceWorkspace *workspace, GtkWidget **spectrogram);
