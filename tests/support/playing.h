/* Traditional tunes with known rhythms, played as unevenly as a clock plays. */
#pragma once

#include "core/bells/score.h"

typedef struct
{
  const char *name;
  TierceMetre metre;
  guint first_tick;  /* From the bar line before it, at 12 to the pulse. */
  const char *notes; /* Semitones above the tonic, each with ":ticks" if its length is a new one. */
} KnownTune;

/* Ends with { 0 }. */
extern const KnownTune known_tunes[];

typedef struct
{
  double speed;          /* 1 is the tune's own tempo. */
  double slowing;        /* How much longer the last pulse is than the first, as a part of it. */
  double jitter_seconds; /* A standard deviation. */
  guint32 seed;
} Playing;

/* Adds the true place of each note to @ticks, an array of gint64. */
TierceScore *known_tune_play (const KnownTune *self, const Playing *playing, GArray *ticks);
