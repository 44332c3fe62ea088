/* Cuts a line of placed chords into the note values, rests, ties and beams of each bar. */
#pragma once

#include "core/bells/rhythm.h"

#define TIERCE_DIVISIONS_PER_CROTCHET 12
#define TIERCE_N_BEAMS 2

/* One note, chord or rest as it is drawn. Times are in divisions. */
typedef struct
{
  int start; /* From the bar line. */
  int length;
  const TierceChord *chord; /* NULL for a rest. */
  const char *type;         /* MusicXML's name for the value; NULL for a whole bar's rest. */
  gboolean is_dotted;
  gboolean is_triplet;
  gboolean is_tied_back;
  gboolean is_tied_on;
  const char *beams[TIERCE_N_BEAMS]; /* MusicXML's words, or NULL. */
} TierceSymbol;

typedef struct
{
  GPtrArray *chords; /* Those of one staff, in order, without grace notes. */
  int pulse;         /* Lengths in divisions. */
  int bar;
  guint next; /* The first chord that has not yet begun. */
} TierceLine;

/* @chords stays the caller's. */
TierceLine tierce_line_start (GPtrArray *chords, TierceMetre metre);

/* Where @chord lies, in divisions from the first bar line. */
gint64 tierce_line_locate (const TierceLine *self, const TierceChord *chord);

/* The TierceSymbols from @start to the next bar line. Bars must be taken in order. */
GArray *tierce_line_take_bar (TierceLine *self, gint64 start);
