/* Tunes, as they are searched for and searched in. */
#pragma once

#include "core/bells/score.h"

#define TIERCE_MIN_QUERY_NOTES 3
#define TIERCE_MAX_QUERY_NOTES 64
#define TIERCE_MAX_KEY 143 /* Keys are numbered as in MIDI, and go on up to the highest bell. */

typedef struct
{
  double seconds;
  double pitch_hz;
} TierceTone;

typedef enum
{
  TIERCE_ROLE_TUNE,
  TIERCE_ROLE_PASSING,  /* Quick, or a bass note between two of the tune's. */
  TIERCE_ROLE_ORNAMENT, /* Or a lower note of a chord. */
} TierceRole;

typedef struct
{
  double seconds;
  guint8 key;    /* In the instrument's own tuning. */
  gint8 leaning; /* 1 or -1 if it could as well be the key above or below. */
  guint8 role;   /* A TierceRole. */
} TierceMelodyNote;

/* Returns: the TierceTone of each note of the sorted @score. */
GArray *tierce_score_dup_tones (const TierceScore *score);

/* Reads @tones, which are in order of time, as music. Returns: as many TierceMelodyNote, with each
 * chord from the bottom up. */
GArray *tierce_melody_new (const TierceTone *tones, guint n_tones);

/* The notes with these guint ids as text to search for, such as "G4 F#4 Bb4". Ornaments and the
 * lower notes of chords are left out, unless too little would be left. */
char *tierce_melody_spell (const TierceScore *score, const GArray *note_ids);

/* What is searched for. A plain value. */
typedef struct
{
  guint n_keys;
  guint8 keys[TIERCE_MAX_QUERY_NOTES];
  gboolean has_octaves;
} TierceQuery;

/* Reads note names, such as "C D E C" or "g4 f#4 Bb4", or pitches, such as "440Hz 494Hz 523Hz".
 * Octaves count only if every note has one. */
gboolean tierce_query_parse (TierceQuery *self, const char *text, GError **error);

gboolean tierce_query_set_pitches (TierceQuery *self, const double *pitches_hz, guint n_pitches,
                                   GError **error);
