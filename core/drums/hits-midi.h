/* Drum hits as a General MIDI drum track. */
#pragma once

#include "core/drums/drums.h"

/* Each hit keeps its time in seconds, on no grid. The track is named after @recording_path. */
GBytes *tierce_drums_encode_midi (const TierceDrums *drums, const char *recording_path);
