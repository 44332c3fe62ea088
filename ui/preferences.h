#pragma once

#include <gio/gio.h>

#include "core/audio/encode.h"

/* The program's GSettings, installed or not. Returns: (transfer none). */
GSettings *tierce_preferences_get (void);

TierceAudioFormat tierce_preferences_get_stem_format (void);
