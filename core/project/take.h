/* Keeping what was recorded while Tierce listened to an organ. */
#pragma once

#include "core/base/output.h"
#include "core/organ/organ.h"

#define TIERCE_TAKE_EXTENSION ".flac"

/* The project that belongs to the sound in @sound_path. */
char *tierce_take_get_project_path (const char *sound_path);

/* Writes @take to @sound_path as FLAC, and then a project with its stops beside it. The sound stays
 * even if the rest fails. */
gboolean tierce_take_keep (const TierceRecording *take, const TierceOrgan *organ,
                           const char *sound_path, const TierceProgress *progress, GError **error);
