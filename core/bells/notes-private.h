/* The formats behind notes-file.h. Titles are clean names. */
#pragma once

#include "core/bells/notes-file.h"

/* Later times are taken for mistakes. */
#define MAX_ONSET_SECONDS (24.0 * 3600.0)

/* The General MIDI program, from 0. */
#define TUBULAR_BELLS 14

GBytes *tierce_notes_encode_csv (const TierceScore *score);
GBytes *tierce_notes_encode_midi (const TierceScore *score, const char *title);
GBytes *tierce_notes_encode_musicxml (const TierceScore *score, const char *title);

/* These add to an empty @score. Their errors name @path. */
gboolean tierce_notes_read_csv (TierceScore *score, const char *path, GPtrArray *warnings,
                                GError **error);
gboolean tierce_notes_read_midi (TierceScore *score, GBytes *bytes, const char *path,
                                 GPtrArray *warnings, GError **error);

/* The index in score->bells of the bell that @note strikes. */
static inline guint
tierce_note_get_bell_index (const TierceScore *score, const TierceNote *note)
{
  return (guint) (tierce_score_find_bell (score, note->bell_id) - tierce_score_bell (score, 0));
}
