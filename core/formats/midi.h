/* Standard MIDI Files, as far as struck notes go. */
#pragma once

#include <glib.h>

typedef struct
{
  double seconds;
  guint8 channel; /* From 0. */
  guint8 key;
  guint8 velocity; /* From 1 to 127. */
} TierceMidiNote;

#define TIERCE_MIDI_N_CHANNELS 16
#define TIERCE_MIDI_DRUM_CHANNEL 9

typedef struct
{
  GArray *notes;               /* TierceMidiNote, in order of time. */
  GPtrArray *texts;            /* Of its text events. */
  double crotchets_per_minute; /* 0 if a file gives none, or several. */
  guint numerator;             /* Of the first time signature; 0 if there is none. */
  guint denominator;
  double tuning[TIERCE_MIDI_N_CHANNELS]; /* Fine tuning, in semitones from -1 to 1. */
} TierceMidi;

TierceMidi *tierce_midi_new (void);
void tierce_midi_free (TierceMidi *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceMidi, tierce_midi_free)

/* Whether @bytes starts as a MIDI file does. */
gboolean tierce_midi_detect (GBytes *bytes);

/* Reads formats 0 and 1, and refuses a file of more than @max_notes. */
TierceMidi *tierce_midi_decode (GBytes *bytes, guint max_notes, GError **error);

/* Writes format 0, for the General MIDI @program (from 0). The notes share one channel, and only
 * the first channel is tuned. Tempo and time signature must be set. A note lasts for @hold_seconds,
 * or until its key is struck again. */
GBytes *tierce_midi_encode (const TierceMidi *self, const char *title, guint8 program,
                            double hold_seconds);
