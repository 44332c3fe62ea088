#include "core/drums/hits-midi.h"

#include <math.h>

#include "core/formats/midi.h"

#define STANDARD_KIT 0
#define HOLD_SECONDS 0.1
#define MAX_VELOCITY 127.0

/* Bass Drum 1, Acoustic Snare and Closed Hi-Hat. */
static const guint8 keys[TIERCE_N_DRUMS] = { 36, 38, 42 };

GBytes *
tierce_drums_encode_midi (const TierceDrums *drums, const char *recording_path)
{
  const double rate = tierce_recording_get_rate (tierce_drums_get_recording (drums));
  g_autofree char *name = g_filename_display_basename (recording_path);
  g_autofree char *title = tierce_path_get_stem (name);
  g_autoptr (TierceMidi) midi = tierce_midi_new ();
  guint n_hits = 0;
  const TierceHit *hits = tierce_drums_get_hits (drums, &n_hits);

  /* What a sequencer assumes of a file that says nothing. */
  midi->crotchets_per_minute = 120.0;
  midi->numerator = 4;
  midi->denominator = 4;
  for (guint i = 0; i < n_hits; i++)
    {
      /* Synthesisers make the amplitude follow the square of the velocity. */
      const double velocity = MAX_VELOCITY * sqrtf (hits[i].strength);
      const TierceMidiNote note = { (double) hits[i].onset / rate, TIERCE_MIDI_DRUM_CHANNEL,
                                    keys[hits[i].drum],
                                    (guint8) lround (CLAMP (velocity, 1.0, MAX_VELOCITY)) };

      g_array_append_val (midi->notes, note);
    }
  return tierce_midi_encode (midi, title, STANDARD_KIT, HOLD_SECONDS);
}
