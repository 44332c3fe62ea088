/* Made-up clock tunes, and how well a catalogue of them is searched. */
#pragma once

#include "core/bells/catalogue.h"

/* A score of @n_notes MIDI keys, which may have fractions, at even steps from 1 s on. */
TierceScore *tune_from_keys (const double *keys, guint n_notes, double step_seconds);

typedef struct _Tunes Tunes;

/* Composes @n_tunes and stores them in a new catalogue at @path. */
Tunes *tunes_new (const char *path, guint n_tunes, guint32 seed);
void tunes_free (Tunes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tunes, tunes_free)

double tunes_get_mean_notes (const Tunes *self);

typedef enum
{
  SLIP_NONE,
  SLIP_NEAR, /* One note is a semitone or a tone out. */
  SLIP_FAR,  /* One note is up to a fifth out. */
  SLIP_MISSING,
  SLIP_EXTRA,
} Slip;

typedef struct
{
  const char *name;
  guint n_notes;
  Slip slip;
  gboolean has_octaves;
  gboolean is_opening; /* Else the passage starts at any note. */
} TuneTrial;

typedef struct
{
  double first; /* Shares of the queries. */
  double first_five;
  double mean_seconds; /* To open the catalogue and search it. */
  double worst_seconds;
} TuneResult;

/* Searches for transposed passages of random tunes, without their ornaments. */
TuneResult tunes_try (Tunes *self, const TuneTrial *trial, guint n_queries);
