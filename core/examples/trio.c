#include "core/audio/encode.h"
#include "core/base/parallel.h"
#include "core/examples/examples-private.h"
#include "core/examples/synth.h"
#include "core/formats/labels.h"

#define SECONDS 30
#define BEAT_SECONDS 0.6
#define BAR_SECONDS (4 * BEAT_SECONDS)
/* A mark goes on for this long after its last note, and the sound has died away by then. */
#define RING_SECONDS 0.5
#define N_PARTS 3

typedef struct
{
  int bar; /* From 0. */
  const char *notes;
} Phrase;

typedef struct
{
  const char *name;
  TierceVoice voice;
  Phrase phrases[3];
} Part;

/* Twelve bars in D major. Nobody plays alone, so no source can be learnt from a solo. */
static const Part trio[N_PARTS] = {
  { "Flute",
    { { 0.15f, 0.055f, 0.028f, 0.008f, 0.005f, 0.002f, 0.001f }, 0.035, 0.04, 0.0, 11.0, 0.9, 0.3 },
    { { 0, "F#5:1.5 G5:0.5 A5:1 D6 B5:1.5 A5:0.5 F#5:2 G5:1 B5:0.5 G5 E5:1.5 -:0.5" },
      { 6, "D6:1 C#6:0.5 B5 F#5:2 G5:0.5 A5 B5:1 D6 B5 A5:1.5 G5:0.5 E5:2 "
           "F#5:1.5 G5:0.5 A5:1 D6 B5:1 G5 E5:1.5 C#5:0.5 D5:4" } } },
  { "Cello",
    { { 0.085f, 0.075f, 0.04f,  0.032f, 0.024f, 0.012f, 0.016f, 0.012f,  0.007f, 0.008f,
        0.006f, 0.005f, 0.004f, 0.004f, 0.003f, 0.002f, 0.002f, 0.0015f, 0.001f, 0.001f },
      0.05,
      0.06,
      0.0,
      14.0,
      0.5,
      0.7 },
    { { 3, "D3:1.5 E3:0.5 F#3:1 D3 G2:1.5 B2:0.5 D3:1 B2 A2:1.5 C#3:0.5 E3:1 A2 "
           "B2:2 D3:1 B2 G2:2 B2:1 G2 A2:2 C#3:1 A2 D3:2 F#2 G2 A2 D2:4" } } },
  { "Harp",
    { { 0.17f, 0.07f, 0.035f, 0.02f, 0.008f, 0.007f, 0.004f, 0.002f, 0.002f, 0.001f },
      0.002,
      0.22,
      0.7,
      0.0,
      0.1,
      0.5 },
    { { 0, "D4:0.5 F#4 A4 F#4 D4 F#4 A4 F#4 B3 D4 F#4 D4 B3 D4 F#4 B4 B3 D4 G4 D4 C#4 E4 A4 E4 "
           "D4 F#4 A4 F#4 D4 F#4 A4 F#4 B3 D4 G4 B4 G4 D4 G4 B4 C#4 E4 A4 E4 C#4 E4 A4:1" },
      { 9, "D4:0.5 F#4 A4 F#4 D4 F#4 A4 F#4 B3 D4 G4 D4 C#4 E4 A4 G4 A3:0.25 D4 F#4 A4:3.25" } } },
};

typedef struct
{
  TierceMatrix *sounds[N_PARTS];
  double ends_seconds[N_PARTS][G_N_ELEMENTS (trio[0].phrases)];
} Performance;

static void
perform_part (gsize index, gpointer user_data)
{
  Performance *performance = user_data;
  const Part *part = &trio[index];
  g_autoptr (GRand) generator = g_rand_new_with_seed ((guint32) index);
  TierceMatrix *sound = performance->sounds[index] =
      tierce_matrix_new ((gsize) SECONDS * TIERCE_SYNTH_RATE, 2);

  for (gsize i = 0; part->phrases[i].notes != NULL; i++)
    {
      g_autoptr (TierceMatrix) phrase = tierce_matrix_new (sound->n_rows, 2);
      const double stop =
          tierce_synth_play (phrase, &part->voice, part->phrases[i].notes,
                             part->phrases[i].bar * BAR_SECONDS, BEAT_SECONDS, generator);
      const double end = stop + BAR_SECONDS > SECONDS ? SECONDS : stop + RING_SECONDS;

      tierce_synth_reverberate (phrase);
      for (gsize frame = 0; frame < (gsize) (end * TIERCE_SYNTH_RATE); frame++)
        {
          const double fade = MIN ((end - (double) frame / TIERCE_SYNTH_RATE) / RING_SECONDS, 1.0);

          for (gsize channel = 0; channel < 2; channel++)
            tierce_matrix_row (sound, frame)[channel] +=
                (float) fade * tierce_matrix_row (phrase, frame)[channel];
        }
      performance->ends_seconds[index][i] = end;
    }
}

static gboolean
write_sound (const TierceMatrix *sound, TierceOutput *output, const char *folder, const char *name,
             GError **error)
{
  g_autoptr (TierceRecording) recording = tierce_recording_new (TIERCE_SYNTH_RATE, 2);
  g_autofree char *path = g_strdup_printf ("%s/%s.wav", folder, name);

  return tierce_recording_append (recording, sound->values, sound->n_rows, error)
         && tierce_encode (recording, output, path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, error);
}

gboolean
tierce_example_write_trio (TierceOutput *output, const char *folder, GError **error)
{
  g_autofree char *sources_folder = g_build_filename (folder, "sources", NULL);
  g_autofree char *marks_path = g_build_filename (folder, "marks.txt", NULL);
  g_autoptr (TierceMatrix) mix = tierce_matrix_new ((gsize) SECONDS * TIERCE_SYNTH_RATE, 2);
  g_autoptr (GArray) labels = tierce_labels_new ();
  Performance performance = { 0 };
  gboolean written = TRUE;

  tierce_parallel_for (N_PARTS, perform_part, &performance);
  for (gsize part = 0; part < N_PARTS; part++)
    {
      g_autoptr (TierceMatrix) sound = performance.sounds[part];

      for (gsize i = 0; i < tierce_matrix_get_size (mix); i++)
        mix->values[i] += sound->values[i];
      for (gsize i = 0; trio[part].phrases[i].notes != NULL; i++)
        tierce_labels_add (labels, trio[part].phrases[i].bar * BAR_SECONDS,
                           performance.ends_seconds[part][i], trio[part].name);
      written = written && write_sound (sound, output, sources_folder, trio[part].name, error);
    }

  g_autoptr (GBytes) marks = tierce_labels_encode (labels);

  return written && write_sound (mix, output, folder, "mix", error)
         && tierce_output_add_bytes (output, marks_path, marks, error);
}
