#include "core/organ/ear.h"

#include <math.h>

#include "core/dsp/median.h"
#include "core/dsp/stft.h"

#define N_BANDS TIERCE_N_STOP_BANDS
#define HOPS 2
#define LEAST_POWER 1e-15f

#define LOWEST_VOTE_HZ 100.0
#define HIGHEST_VOTE_HZ 5000.0
#define PITCH_MEMORY 0.995

struct _TierceEar
{
  const TierceVoicing *voicing;
  guint rate;
  TierceStft *stft;
  TierceStftFrame *frame;
  float *samples;
  gsize n_samples;
  float *power;
  gint64 n_moments;

  TiercePitchVotes votes;
  TierceSpectrum earlier[HOPS]; /* The newest first. */
  TierceSpectrum quietest;
};

TierceEar *
tierce_ear_new (const TierceVoicing *voicing, guint rate)
{
  TierceEar *self = g_new0 (TierceEar, 1);
  const gsize window = tierce_stft_choose_window (TIERCE_STOP_WINDOW_SECONDS, rate);

  self->voicing = voicing;
  self->rate = rate;
  self->stft = tierce_stft_new (window, window / HOPS);
  self->frame = tierce_stft_frame_new (self->stft);
  self->samples = g_new0 (float, window);
  self->power = g_new (float, tierce_stft_get_n_bins (self->stft));
  tierce_pitch_votes_add (&self->votes, 440.0 * exp2 (voicing->cents / 1200.0), 0.1);
  return self;
}

void
tierce_ear_free (TierceEar *self)
{
  tierce_stft_frame_free (self->frame);
  tierce_stft_free (self->stft);
  g_free (self->samples);
  g_free (self->power);
  g_free (self);
}

double
tierce_ear_get_hop_seconds (const TierceEar *self)
{
  return (double) tierce_stft_get_hop (self->stft) / self->rate;
}

static double
get_bin_hz (const TierceEar *self)
{
  return self->rate / (double) tierce_stft_get_window (self->stft);
}

/* A steady partial stands well above the bins just outside the window's main lobe. Such peaks vote
 * for the pitch. Returns: their part of all the peaks, by amplitude. */
static float
survey_peaks (TierceEar *self)
{
  const float *power = self->power;
  const gsize end =
      MIN ((gsize) (HIGHEST_VOTE_HZ / get_bin_hz (self)), tierce_stft_get_n_bins (self->stft) - 5);
  TiercePitchVotes votes = { 0 };
  double steady = 0.0;
  double all = 1e-12;

  for (gsize bin = 8; bin < end; bin++)
    {
      if (power[bin] <= power[bin - 1] || power[bin] < power[bin + 1])
        continue;

      const float around =
          (fminf (power[bin - 3], power[bin - 4]) + fminf (power[bin + 3], power[bin + 4])) / 2;
      const double weight = pow (power[bin], 0.75);

      all += weight;
      if (power[bin] < 30 * around)
        continue;

      const double left = log (power[bin - 1] + LEAST_POWER);
      const double right = log (power[bin + 1] + LEAST_POWER);
      const double curve = fmin (left + right - 2 * log (power[bin] + LEAST_POWER), -1e-6);
      const double hz = ((double) bin + (left - right) / (2 * curve)) * get_bin_hz (self);

      steady += weight;
      if (hz > LOWEST_VOTE_HZ)
        tierce_pitch_votes_add (&votes, hz, weight);
    }

  const double tonality = steady / all;

  self->votes.cosine = PITCH_MEMORY * self->votes.cosine + tonality * tonality * votes.cosine / all;
  self->votes.sine = PITCH_MEMORY * self->votes.sine + tonality * tonality * votes.sine / all;
  return (float) tonality;
}

static void
smooth (const TierceSpectrum *spectrum, int reach, TierceSpectrum *smoothed)
{
  for (int band = 0; band < N_BANDS; band++)
    {
      float sum = 0.0f;

      for (int other = MAX (band - reach, 0); other <= MIN (band + reach, N_BANDS - 1); other++)
        sum += spectrum->bands[other];
      smoothed->bands[band] = sum / (float) (2 * reach + 1);
    }
}

static void
make_moment (TierceEar *self, TierceMoment *moment)
{
  const TierceVoicing *voicing = self->voicing;
  TierceSpectrum now;
  TierceSpectrum half_smooth;
  TierceSpectrum envelope;
  float peak = 0.0f;

  tierce_stft_frame_measure (self->frame, self->samples, 1, self->power);
  moment->centre_seconds =
      ((double) self->n_moments + HOPS / 2.0) * tierce_ear_get_hop_seconds (self);
  moment->tonality = survey_peaks (self);

  const double cents = tierce_pitch_votes_get_cents (&self->votes, voicing->cents);
  const TierceFilterbank bank =
      tierce_filterbank_make (cents, voicing->top_hz * exp2 ((cents - voicing->cents) / 1200.0));

  tierce_filterbank_pool (&bank, self->power, tierce_stft_get_n_bins (self->stft),
                          get_bin_hz (self), &now);
  smooth (&now, (int) 6, &half_smooth);
  smooth (&half_smooth, (int) 6, &envelope);
  for (int band = 0; band < N_BANDS; band++)
    peak = fmaxf (peak, now.bands[band]);

  for (int band = 0; band < N_BANDS; band++)
    {
      const float noise = voicing->noise.bands[band];
      const float floor = 0.03 * envelope.bands[band] + 4 * noise + 1e-5 * peak + LEAST_POWER;

      moment->sound.bands[band] = now.bands[band] + floor;
      moment->background.bands[band] = floor + noise + 0.08 * self->earlier[HOPS - 1].bands[band]
                                       + 0.0 * self->earlier[0].bands[band];
    }
  memmove (self->earlier + 1, self->earlier, (HOPS - 1) * sizeof now);
  self->earlier[0] = now;
  self->n_moments++;
}

gboolean
tierce_ear_hear (TierceEar *self, const float **samples, gsize *n_samples, TierceMoment *moment)
{
  const gsize window = tierce_stft_get_window (self->stft);
  const gsize hop = tierce_stft_get_hop (self->stft);
  const gsize count = MIN (*n_samples, window - self->n_samples);

  memcpy (self->samples + self->n_samples, *samples, count * sizeof (float));
  self->n_samples += count;
  *samples += count;
  *n_samples -= count;
  if (self->n_samples < window)
    return FALSE;
  make_moment (self, moment);
  self->n_samples -= hop;
  memmove (self->samples, self->samples + hop, self->n_samples * sizeof (float));
  return TRUE;
}
