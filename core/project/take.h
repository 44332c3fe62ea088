/* Keeping what was recorded while Tierce listened to an organ. */
#pragma once

#include "core/base/output.h"
#include "core/organ/organ.h"

#define TIERCE_TAKE_EXTENSION ".flac"

/* The project that belongs to the sound in @sound_path. */
char *tierce_take_get_project_path (const char *sound_path);

/* A free name among the user's music, with the date and time. @extension has no dot. */
char *tierce_take_choose_path (const char *extension);

/* As FLAC. This comes first, so that the sound stays if the rest fails. */
gboolean tierce_take_write_sound (const TierceRecording *take, const char *sound_path,
                                  GError **error);

/* A project of that sound, with its stops identified. */
gboolean tierce_take_write_project (const char *sound_path, const TierceOrgan *organ,
                                    const char *project_path, const TierceProgress *progress,
                                    GError **error);
