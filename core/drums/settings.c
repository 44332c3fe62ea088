#include "core/drums/settings.h"

#include <glib/gi18n.h>

#define AT(member) offsetof (TierceDrumSettings, member)

const TierceChoice tierce_drum_methods[] = {
  { "best", N_ ("Best") },
  { "paper", N_ ("FitzGerald et al.") },
  { 0 },
};

const TierceDrumOption tierce_drum_options[] = {
  { "channel-gains", N_ ("Channel Gains"), N_ ("Learn how loud each source is in each channel"),
    AT (channel_gains), 0, 1 },
  { "formant-filter", N_ ("Formant Filter"), N_ ("Learn a filter for each pitched source"),
    AT (formant_filter), 0, 1 },
  { "harmonic-weights", N_ ("Harmonic Weights"), N_ ("Learn the strength of each harmonic"),
    AT (harmonic_weights), 0, 1 },
  { "harmonics", N_ ("Harmonics"), N_ ("Harmonics of each note in the dictionary"),
    AT (n_harmonics), 1, 40 },
  { "lowest-note", N_ ("Lowest Note"), N_ ("As a MIDI key; 33 is the A at 55 Hz"), AT (lowest_key),
    21, 60 },
  { "pitched-sources", N_ ("Pitched Sources"),
    N_ ("Each takes the next range of notes; the lowest is the bass"), AT (n_pitched), 1, 4 },
  { "notes", N_ ("Notes per Source"), N_ ("Semitones in each pitched source’s range"), AT (n_notes),
    6, 36 },
  { "unpitched-sources", N_ ("Unpitched Sources"), N_ ("Drum spectra to learn"), AT (n_unpitched),
    1, 12 },
  { "chain", N_ ("Gamma Chain"), N_ ("How firmly notes are held from frame to frame; 0 is off"),
    AT (chain), 0, 10000 },
  { "kick-prior", N_ ("Kick Prior"), N_ ("Draw the first drum spectrum towards a kick drum’s"),
    AT (kick_prior), 0, 1 },
  { "snare-prior", N_ ("Snare Prior"), N_ ("Draw the second drum spectrum towards a snare drum’s"),
    AT (snare_prior), 0, 1 },
  { "cymbal-prior", N_ ("Cymbal Prior"), N_ ("Draw the third drum spectrum towards a cymbal’s"),
    AT (cymbal_prior), 0, 1 },
  { "wiener", N_ ("Wiener Resynthesis"),
    N_ ("Filter the mix; if off, the drums are the model with the mix’s phase"), AT (wiener), 0, 1,
    TRUE },
  { "fft-size", N_ ("FFT Size"), N_ ("The model’s window in samples at 44.1 kHz"), AT (fft_size),
    1024, 16384 },
  { "rounds", N_ ("Rounds"), N_ ("How often every part of the model is updated"), AT (n_rounds), 1,
    1000 },
  { 0 },
};

TierceDrumSettings
tierce_drum_settings_default (TierceDrumMethod method)
{
  const gboolean is_paper = method == TIERCE_DRUM_METHOD_PAPER;

  return (TierceDrumSettings){
    .method = method,
    .channel_gains = TRUE,
    .formant_filter = TRUE,
    .harmonic_weights = TRUE,
    .n_harmonics = 15,
    .lowest_key = is_paper ? 33 : 28,
    .n_pitched = 3,
    .n_notes = 24,
    .n_unpitched = 3,
    .chain = 100,
    .kick_prior = TRUE,
    .snare_prior = !is_paper,
    .cymbal_prior = !is_paper,
    .wiener = TRUE,
    .fft_size = 4096,
    .n_rounds = is_paper ? 50 : 30,
  };
}

int
tierce_drum_settings_get (const TierceDrumSettings *self, const TierceDrumOption *option)
{
  return G_STRUCT_MEMBER (int, self, option->offset);
}

void
tierce_drum_settings_set (TierceDrumSettings *self, const TierceDrumOption *option, int value)
{
  g_return_if_fail (value >= option->low && value <= option->high);

  G_STRUCT_MEMBER (int, self, option->offset) = value;
}

gboolean
tierce_drum_settings_equal (const TierceDrumSettings *a, const TierceDrumSettings *b)
{
  for (const TierceDrumOption *option = tierce_drum_options; option->name != NULL; option++)
    if (tierce_drum_settings_get (a, option) != tierce_drum_settings_get (b, option))
      return FALSE;
  return a->method == b->method && a->seed == b->seed;
}

void
tierce_drum_settings_write (const TierceDrumSettings *self, JsonObject *parent)
{
  JsonObject *object = tierce_json_add_object (parent, "settings");

  json_object_set_string_member (object, "method", tierce_drum_methods[self->method].name);
  json_object_set_int_member (object, "seed", self->seed);
  for (const TierceDrumOption *option = tierce_drum_options; option->name != NULL; option++)
    json_object_set_int_member (object, option->name, tierce_drum_settings_get (self, option));
}

TierceDrumSettings
tierce_drum_settings_read (TierceContainer *container, JsonObject *parent)
{
  JsonObject *object = tierce_container_read_object (container, parent, "settings");
  TierceDrumSettings self = {
    .method = tierce_container_read_choice (container, object, "method", tierce_drum_methods),
    .seed = (guint32) tierce_container_read_int (container, object, "seed", 0, G_MAXUINT32),
  };

  for (const TierceDrumOption *option = tierce_drum_options; option->name != NULL; option++)
    tierce_drum_settings_set (&self, option,
                              (int) tierce_container_read_int (container, object, option->name,
                                                               option->low, option->high));
  return self;
}
