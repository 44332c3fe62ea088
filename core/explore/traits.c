/* What can be said of each component: its pitch, its energy and its first entry. */
#include <math.h>

#include "core/base/pitch.h"
#include "core/explore/decomposition-private.h"

#define LOWEST_KEY 24
#define HIGHEST_KEY 103
#define STEPS_PER_SEMITONE 8
#define N_PARTIALS 10
#define MIN_SALIENCE 0.55
/* A component has entered when it first reaches this part of its peak. */
#define ENTRY_LEVEL 0.25f

/* @hz lies below the centre of the last band. */
static double
interpolate (const TierceBands *bands, const float *spectrum, double hz)
{
  const gsize near = tierce_bands_find (bands, hz);
  const gsize below = near - (tierce_bands_get_centre_hz (bands, near) > hz);
  const double low_hz = tierce_bands_get_centre_hz (bands, below);
  const double blend = (hz - low_hz) / (tierce_bands_get_centre_hz (bands, below + 1) - low_hz);

  return (1.0 - blend) * spectrum[below] + blend * spectrum[below + 1];
}

/* How far the partials of @pitch_hz stand above the valleys between them. @total is what that would
 * be if the valleys counted for them. */
static double
measure_comb (const TierceBands *bands, const float *spectrum, double pitch_hz, double *total)
{
  const double top_hz = tierce_bands_get_centre_hz (bands, tierce_bands_get_count (bands) - 1);
  double salience = 0.0;

  *total = 0.0;
  for (guint h = 1; h <= N_PARTIALS && (h + 0.5) * pitch_hz < top_hz; h++)
    {
      const double peak = interpolate (bands, spectrum, h * pitch_hz);
      const double valley = 0.5
                            * (interpolate (bands, spectrum, (h - 0.5) * pitch_hz)
                               + interpolate (bands, spectrum, (h + 0.5) * pitch_hz));

      salience += (peak - valley) / sqrt (h);
      *total += (peak + valley) / sqrt (h);
    }
  return salience;
}

static double
find_middle_hz (const TierceBands *bands, const float *spectrum)
{
  double sum = 0.0;
  double total = 0.0;

  for (gsize band = 1; band < tierce_bands_get_count (bands); band++)
    {
      const double power = (double) spectrum[band] * spectrum[band];

      sum += power * log (tierce_bands_get_centre_hz (bands, band));
      total += power;
    }
  return total > 0.0 ? exp (sum / total) : 0.0;
}

static void
find_pitch (const TierceBands *bands, const float *spectrum, TierceTraits *traits)
{
  const gsize n_bands = tierce_bands_get_count (bands);
  g_autofree float *roots = g_new (float, n_bands);
  double best = 0.0;

  /* Roots keep one strong partial from deciding alone. */
  for (gsize band = 0; band < n_bands; band++)
    roots[band] = sqrtf (spectrum[band]);
  for (int step = LOWEST_KEY * STEPS_PER_SEMITONE; step <= HIGHEST_KEY * STEPS_PER_SEMITONE; step++)
    {
      const double pitch_hz = tierce_key_to_hz ((double) step / STEPS_PER_SEMITONE);
      double total;
      const double salience = measure_comb (bands, roots, pitch_hz, &total);

      if (salience > best)
        {
          best = salience;
          traits->pitch_hz = pitch_hz;
          traits->is_pitched = salience > MIN_SALIENCE * total;
        }
    }
  if (!traits->is_pitched)
    traits->pitch_hz = find_middle_hz (bands, spectrum);
}

static gint64
get_position (const TierceDecomposition *self, gsize frame)
{
  const TierceSpan window =
      tierce_stft_get_samples (tierce_spectrogram_get_stft (self->spectrogram),
                               (TierceSpan){ (gint64) frame, (gint64) frame + 1 });

  return CLAMP ((window.start + window.end) / 2, 0,
                tierce_recording_get_n_frames (tierce_decomposition_get_recording (self)) - 1);
}

static void
follow_activations (const TierceDecomposition *self, TierceTraits *traits)
{
  const TierceMatrix *activations = self->components->activations;
  g_autofree gsize *peak_frames = g_new0 (gsize, activations->n_columns);
  double total = 0.0;

  for (gsize frame = 0; frame < activations->n_rows; frame++)
    for (gsize k = 0; k < activations->n_columns; k++)
      {
        const float level = fabsf (tierce_matrix_row (activations, frame)[k]);

        if (level > traits[k].peak)
          {
            traits[k].peak = level;
            peak_frames[k] = frame;
          }
        traits[k].energy += (double) level * level;
        total += (double) level * level;
      }
  for (gsize k = 0; k < activations->n_columns; k++)
    {
      gsize frame = 0;

      while (fabsf (tierce_matrix_row (activations, frame)[k]) < ENTRY_LEVEL * traits[k].peak)
        frame++;
      traits[k].entry_position = get_position (self, frame);
      traits[k].peak_position = get_position (self, peak_frames[k]);
      traits[k].energy = total > 0.0 ? traits[k].energy / total : 0.0;
    }
}

TierceTraits *
tierce_find_traits (const TierceDecomposition *self)
{
  g_autoptr (TierceMatrix) spectra = tierce_decomposition_dup_spectra (self);
  TierceTraits *traits = g_new0 (TierceTraits, spectra->n_rows);

  for (gsize k = 0; k < spectra->n_rows; k++)
    find_pitch (tierce_spectrogram_get_bands (self->spectrogram), tierce_matrix_row (spectra, k),
                &traits[k]);
  follow_activations (self, traits);
  return traits;
}
