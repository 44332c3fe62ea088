#include "core/examples/ensemble.h"
#include "core/examples/examples-private.h"

#define SECONDS 30
#define BEAT_SECONDS 0.6

/* Twelve bars in D major. Nobody plays alone, so no source can be learnt from a solo. */
static const TierceEnsemblePart parts[TIERCE_ENSEMBLE_SIZE] = {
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

gboolean
tierce_example_write_trio (TierceOutput *output, const char *folder, GError **error)
{
  static const TierceEnsemble trio = { parts, BEAT_SECONDS };
  g_autoptr (TierceMatrix) mix = tierce_matrix_new ((gsize) SECONDS * TIERCE_SYNTH_RATE, 2);

  return tierce_ensemble_write (&trio, mix, output, folder, error);
}
