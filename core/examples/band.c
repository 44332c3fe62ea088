#include "core/examples/ensemble.h"
#include "core/examples/examples-private.h"
#include "core/examples/kit.h"
#include "core/formats/labels.h"

#define SECONDS 20
#define BEAT_SECONDS 0.55
#define STEPS_PER_BEAT 4

/* Eight bars of rock and a last stroke, with a fill in the fourth bar and in the eighth. */
static const struct
{
  const char *name;
  gboolean is_dry;
  const char *pattern;
} drums[] = {
  { "Kick", TRUE,
    "K.....K.K....... K.....K.K.....k. K.....K.K....... K.....K.K....... "
    "K.......K.K..... K.......K.K..... K.....K.K.....k. K.....K......... K" },
  { "Snare", FALSE,
    "....S.......S... ....S.......S..s ....S.......S... ....S.....s.SsSS "
    "....S.......S... ....S....s..S... ....S.......S... ....S...S.ssSSSS ." },
  { "Cymbals", FALSE,
    "H.h.H.h.H.h.H.h. H.h.H.h.H.h.H.O. H.h.H.h.H.h.H.h. H.h.H.h.H....... "
    "C...H.h.H.h.H.h. H.h.H.h.H.h.H.O. H.h.H.h.H.h.H.h. H.h.H.h......... C" },
};

/* In A minor. The melody waits for two bars, then the chords rest for two, and then the bass. */
static const TierceEnsemblePart parts[TIERCE_ENSEMBLE_SIZE] = {
  { "Bass",
    { { 0.15f, 0.1f, 0.055f, 0.03f, 0.02f, 0.012f, 0.008f, 0.005f, 0.003f, 0.002f },
      0.006,
      0.03,
      1.6,
      0.0,
      0.0,
      0.5 },
    { { 0, "A1:1.5 A1:0.5 E2:1 A2:0.5 G2 F2:1.5 F2:0.5 C2:1 F2:0.5 D2 "
           "C2:1.5 C2:0.5 G2:1 E2:0.5 C2 G2:1.5 G2:0.5 D2:1 B1:0.5 -" },
      { 6, "F2:1.5 F2:0.5 C2:1 F2:0.5 A2 G2:1.5 G2:0.5 D2:1 B1 A1:3" } } },
  { "Chords",
    { { 0.055f, 0.026f, 0.012f, 0.011f, 0.004f, 0.004f, 0.002f, 0.0015f, 0.001f, 0.001f },
      0.005,
      0.07,
      2.2,
      0.0,
      0.0,
      0.28 },
    { { 0, "A3:1.5 A3:2.5 A3:1.5 A3:2|C4:1.5 C4:2.5 C4:1.5 C4:2|E4:1.5 E4:2.5 F4:1.5 F4:2" },
      { 4, "A3:1.5 A3:2.5 G3:1.5 G3:2.5 A3:1.5 A3:2.5 B3:1.5 B3:2.5 A3:3|"
           "C4:1.5 C4:2.5 B3:1.5 B3:2.5 C4:1.5 C4:2.5 D4:1.5 D4:2.5 C4:3|"
           "E4:1.5 E4:2.5 E4:1.5 E4:2.5 F4:1.5 F4:2.5 G4:1.5 G4:2.5 E4:3" } } },
  { "Melody",
    { { 0.085f, 0.03f, 0.04f, 0.012f, 0.016f, 0.005f, 0.006f, 0.002f, 0.002f, 0.001f },
      0.025,
      0.045,
      0.0,
      12.0,
      0.4,
      0.68 },
    { { 2, "E5:1.5 G5:0.5 E5:1 D5:0.5 C5 D5:1.5 B4:0.5 G4:1 B4 C5:1.5 E5:0.5 A5:2 "
           "G5:1 E5:0.5 D5 E5:2 F5:1 A5 G5:0.5 F5 E5:1 D5:1.5 E5:0.5 D5:1 B4 A4:3" } } },
};

gboolean
tierce_example_write_band (TierceOutput *output, const char *folder, GError **error)
{
  static const TierceEnsemble band = { parts, BEAT_SECONDS };
  g_autofree char *hits_path = g_build_filename (folder, "hits.txt", NULL);
  g_autoptr (TierceMatrix) mix = tierce_matrix_new ((gsize) SECONDS * TIERCE_SYNTH_RATE, 2);
  g_autoptr (GRand) generator = g_rand_new_with_seed (0);
  g_autoptr (GArray) hits = tierce_labels_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (drums); i++)
    {
      g_autoptr (TierceMatrix) sound = tierce_matrix_new (mix->n_rows, 2);

      tierce_kit_play (sound, drums[i].pattern, BEAT_SECONDS / STEPS_PER_BEAT, drums[i].name, hits,
                       generator);
      if (!drums[i].is_dry)
        tierce_synth_reverberate (sound);
      if (!tierce_ensemble_add_source (mix, sound, drums[i].name, output, folder, error))
        return FALSE;
    }

  g_autoptr (GBytes) labels = tierce_labels_encode (hits);

  return tierce_ensemble_write (&band, mix, output, folder, error)
         && tierce_output_add_bytes (output, hits_path, labels, error);
}
