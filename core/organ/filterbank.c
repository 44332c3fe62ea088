#include "core/organ/filterbank.h"

#include <math.h>

#include "core/base/pitch.h"

#define TOP_KEY 123.0 /* Near 10 kHz. */
#define MIN_STEP_HZ 7.0
#define FAINT_LINE 3e-4f /* Most lines are fainter, and their shape does not show. */

TierceFilterbank
tierce_filterbank_make (double cents, double top_hz)
{
  TierceFilterbank self = { 0 };
  double hz = tierce_key_to_hz (TOP_KEY + 0.5);

  for (int i = TIERCE_N_STOP_BANDS + 1; i >= 0; i--)
    {
      self.centres_hz[i] = hz * exp2 (cents / 1200.0);
      hz = fmin (hz * exp2 (-1.0 / 24.0), hz - MIN_STEP_HZ);
    }
  while (self.n_heard < TIERCE_N_STOP_BANDS && self.centres_hz[self.n_heard + 2] <= top_hz)
    self.n_heard++;
  return self;
}

/* Shares @power between the two bands around @hz. @below is the last centre that was under a
 * frequency, which saves searching while they come in order. */
static void
add_power (const TierceFilterbank *self, double hz, float power, guint *below,
           TierceSpectrum *spectrum)
{
  const double *centres = self->centres_hz;

  if (hz < centres[0] || hz >= centres[self->n_heard + 1])
    return;
  while (hz >= centres[*below + 1])
    ++*below;
  while (hz < centres[*below])
    --*below;

  const float part = (float) ((hz - centres[*below]) / (centres[*below + 1] - centres[*below]));

  if (*below > 0)
    spectrum->bands[*below - 1] += power * (1.0f - part);
  if (*below < self->n_heard)
    spectrum->bands[*below] += power * part;
}

void
tierce_filterbank_pool (const TierceFilterbank *self, const float *power, gsize n_bins,
                        double bin_hz, TierceSpectrum *spectrum)
{
  guint below = 0;

  *spectrum = (TierceSpectrum){ 0 };
  for (gsize bin = 0; bin < n_bins; bin++)
    add_power (self, (double) bin * bin_hz, power[bin] / TIERCE_HANN_POWER, &below, spectrum);
}

void
tierce_filterbank_add_lines (const TierceFilterbank *self, const TierceLine *lines, guint n_lines,
                             double ratio, float weight, TierceSpectrum *spectrum)
{
  /* The window's main lobe in half bins, a little widened by a pipe's unsteadiness. */
  static const float lobe[] = { 0.002f, 0.014f, 0.088f, 0.236f, 0.32f,
                                0.236f, 0.088f, 0.014f, 0.002f };
  float peak = 0.0f;
  guint below = 0;

  for (guint i = 0; i < n_lines; i++)
    peak = fmaxf (peak, lines[i].power);
  for (guint i = 0; i < n_lines; i++)
    if (lines[i].power < FAINT_LINE * peak)
      add_power (self, lines[i].hz * ratio, weight * lines[i].power, &below, spectrum);
    else
      for (int tap = 0; tap < (int) G_N_ELEMENTS (lobe); tap++)
        add_power (self, lines[i].hz * ratio + (tap - 4) / (2 * TIERCE_STOP_WINDOW_SECONDS),
                   weight * lobe[tap] * lines[i].power, &below, spectrum);
}

void
tierce_pitch_votes_add (TiercePitchVotes *self, double hz, double weight)
{
  const double angle = 2 * G_PI * tierce_hz_to_key (hz);

  self->cosine += weight * cos (angle);
  self->sine += weight * sin (angle);
}

double
tierce_pitch_votes_get_cents (const TiercePitchVotes *self, double near_cents)
{
  return near_cents
         + remainder (100.0 * atan2 (self->sine, self->cosine) / (2 * G_PI) - near_cents, 100.0);
}
