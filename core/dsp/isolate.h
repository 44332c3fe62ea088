/* Cuts a rectangle out of the spectrogram, so that it can be heard alone. */
#pragma once

#include "core/audio/tracks.h"
#include "core/base/patch.h"

/* Returns: the same tracks, each with all but @patch taken out. */
TierceTracks *tierce_isolate (const TierceTracks *tracks, TiercePatch patch);
