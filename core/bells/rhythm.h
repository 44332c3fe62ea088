/* From times of strikes to places in bars. */
#pragma once

#include "core/bells/score.h"

/* The pulse is what a foot taps: a crotchet, or a dotted one in compound time. */
#define TIERCE_TICKS_PER_PULSE 12

/* Notes that are heard as one strike. */
typedef struct
{
  double seconds;
  guint first_note; /* An index into the score's notes. */
  guint n_notes;
  gint64 tick; /* A grace note has that of the note that it leads to. */
  gboolean is_grace;
  gboolean starts_section; /* It is the first, or follows a pause that no one would count. */
} TierceChord;

/* 6, 9 and 12 beats are quavers in threes; any other number counts crotchets. The tempo is always
 * in crotchets, as it is in MIDI. */
static inline gboolean
tierce_metre_is_compound (TierceMetre metre)
{
  return metre.beats_per_bar == 6 || metre.beats_per_bar == 9 || metre.beats_per_bar == 12;
}

static inline guint
tierce_metre_count_pulses (TierceMetre metre)
{
  return tierce_metre_is_compound (metre) ? metre.beats_per_bar / 3 : metre.beats_per_bar;
}

/* The TierceChords of the first @max_chords strikes of @score, yet to be placed. */
GArray *tierce_chords_new (const TierceScore *score, guint max_chords);

/* Places @chords, of which there is at least one, on a pulse that starts near @pulse_seconds and
 * may drift. Each section counts its ticks from a pulse of its own. Within a pulse, ticks are all
 * multiples of 3 or all of 4 in simple time, and even in compound time.
 * Returns: the negative log likelihood, which can be compared between pulses. */
double tierce_chords_place (GArray *chords, double pulse_seconds, gboolean is_compound);

/* The TierceChords of @score in @metre, with ticks counted from the first bar line. */
GArray *tierce_score_quantise (const TierceScore *score, TierceMetre metre);

static inline TierceChord *
tierce_chord_at (const GArray *chords, guint index)
{
  return &g_array_index (chords, TierceChord, index);
}
