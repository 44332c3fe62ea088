/* Edges of marks that were meant to coincide, and do not quite.
 *
 * If one source is marked as leaving a moment before another enters, the few frames between seem to
 * lack both. Learning trusts such frames the most, though both may well be playing in them. */
#pragma once

#include "core/separate/marks.h"

/* @structure has the sources of successive frames of the default method. Where it passes from one
 * lasting set to another through fleeting ones, the marked frames get all their sources. */
void tierce_slips_mend (TierceSourceSet *structure, gsize n_frames);
