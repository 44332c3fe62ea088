#include "core/drums/dictionary.h"

#include "core/base/pitch.h"
#include "core/drums/drums.h"

/* A sine's spectrum is cut off after its first side lobes. */
#define LOBE_BINS 3

/* A bump on a scale of octaves, which never falls below its floor. */
typedef struct
{
  double centre_hz;
  double octaves_below;
  double octaves_above;
  double floor_below;
  double floor_above;
} Prior;

static const Prior priors[TIERCE_N_DRUMS] = {
  [TIERCE_PART_KICK] = { 65.0, 0.6, 0.6, 0.001, 0.001 },
  [TIERCE_PART_SNARE] = { 250.0, 0.35, 2.0, 0.001, 0.15 },
  [TIERCE_PART_CYMBALS] = { 9000.0, 0.7, 2.0, 0.001, 0.1 },
};

static double
get_hann_response (double bins)
{
  const double distance = fabs (bins);

  if (distance < 1e-6 || fabs (distance - 1.0) < 1e-6)
    return 1.0 - distance / 2.0;
  return fabs (sin (G_PI * distance) / (G_PI * distance * (1.0 - distance * distance)));
}

static void
add_harmonic (const TierceTensor *tensor, guint note, guint harmonic, GArray *teeth)
{
  const double bin_hz = tierce_bands_get_bin_hz (tensor->bands);
  const double centre =
      tierce_key_to_hz (tensor->settings.lowest_key + (int) note) * (harmonic + 1) / bin_hz;
  const int last_bin = (int) tierce_stft_get_n_bins (tensor->stft) - 1;

  if (centre >= last_bin)
    return;
  for (int bin = MAX ((int) centre - LOBE_BINS + 1, 0);
       bin <= MIN ((int) centre + LOBE_BINS, last_bin); bin++)
    {
      const guint band = (guint) tierce_bands_find (tensor->bands, bin * bin_hz);
      const TierceCombTooth tooth = { note, harmonic, band,
                                      (float) get_hann_response (bin - centre) };

      g_array_append_val (teeth, tooth);
    }
}

GArray *
tierce_dictionary_make_combs (const TierceTensor *tensor)
{
  GArray *teeth = g_array_new (FALSE, FALSE, sizeof (TierceCombTooth));

  for (guint note = 0; note < tensor->n_notes; note++)
    for (guint harmonic = 0; harmonic < (guint) tensor->settings.n_harmonics; harmonic++)
      add_harmonic (tensor, note, harmonic, teeth);
  for (gsize k = tensor->n_notes; k < tensor->n_components; k++)
    for (guint band = 0; band < tierce_bands_get_count (tensor->bands); band++)
      {
        const TierceCombTooth tooth = { (guint) k, 0, band, 1.0f };

        g_array_append_val (teeth, tooth);
      }
  return teeth;
}

gboolean
tierce_dictionary_get_prior (const TierceTensor *tensor, gsize drum, float *shape)
{
  const gboolean is_wanted[TIERCE_N_DRUMS] = { tensor->settings.kick_prior,
                                               tensor->settings.snare_prior,
                                               tensor->settings.cymbal_prior };

  if (drum >= TIERCE_N_DRUMS || !is_wanted[drum])
    return FALSE;

  const Prior *prior = &priors[drum];

  for (gsize band = 0; band < tierce_bands_get_count (tensor->bands); band++)
    {
      const double hz = MAX (tierce_bands_get_centre_hz (tensor->bands, band),
                             tierce_bands_get_bin_hz (tensor->bands) / 2.0);
      const gboolean is_below = hz < prior->centre_hz;
      const double distance =
          log2 (hz / prior->centre_hz) / (is_below ? prior->octaves_below : prior->octaves_above);

      shape[band] = (float) MAX (exp (-distance * distance / 2.0),
                                 is_below ? prior->floor_below : prior->floor_above);
    }
  return TRUE;
}
